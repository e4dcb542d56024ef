"""A reader for each geometry format. Each gives non-dimensional sections."""
