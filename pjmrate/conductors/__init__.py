"""What a conductor is: materials, shapes, resistance and skin effect."""
