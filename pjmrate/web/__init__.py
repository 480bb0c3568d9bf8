"""The local page. It parses a form, calls what the commands call, and shows the same documents."""
