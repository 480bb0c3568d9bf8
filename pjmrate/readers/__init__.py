"""One tolerant table reader, and on it a reader for each kind of input."""
