"""Short-time ratings, temperature over time, the radial model and the sphere sensor."""
