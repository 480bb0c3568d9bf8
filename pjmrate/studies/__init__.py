"""What users ask for, one folder a subject. Nothing here reads or writes a file."""
