"""Where the tables of a legacy file stand, and which of their cells are ratings."""
