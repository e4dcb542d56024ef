"""The blade's checks, with one module for each."""
