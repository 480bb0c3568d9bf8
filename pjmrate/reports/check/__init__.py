"""The results of a check: of one file, of many, and of filed facility ratings."""
