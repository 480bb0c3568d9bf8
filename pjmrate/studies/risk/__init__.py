"""How often a rating overheats a conductor, and what that costs in strength."""
