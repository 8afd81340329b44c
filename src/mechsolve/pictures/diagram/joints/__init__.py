"""The symbols of the joints and transmissions, and where they go."""
