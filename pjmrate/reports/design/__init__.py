"""The sizing list and the design review."""
