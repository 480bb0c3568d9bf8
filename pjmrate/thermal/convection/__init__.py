"""The convection models, one module a source."""
