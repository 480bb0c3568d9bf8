"""Weather and load over time: clocks, the sun at a site, and gaps."""
