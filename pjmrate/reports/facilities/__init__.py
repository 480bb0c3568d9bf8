"""The documents and proposals of facility ratings."""
