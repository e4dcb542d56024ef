"""The frozen records of a result, which every higher layer may read."""
