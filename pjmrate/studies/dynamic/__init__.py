"""Short-time ratings, tracking, the radial model and the sphere sensor."""
