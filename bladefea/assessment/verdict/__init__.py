"""The components' demands, and what is derived from them: checks, compliance matrix, verdict, scope and pyramid."""
