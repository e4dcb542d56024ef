"""Guards for the native libraries that could change or end the calling process."""
