"""What the titles, labels and notes of a legacy file say."""
