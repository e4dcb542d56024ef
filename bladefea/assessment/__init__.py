"""The assessment: from a case to a verdict."""
