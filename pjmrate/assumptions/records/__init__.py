"""What a record holds, and how it is kept inside a document."""
