"""One module for each provider of weather files."""
