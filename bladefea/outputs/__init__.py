"""The files and texts that are made from results."""
