"""Settings and profiles, their one resolution, and the record of a run."""
