"""What a diagram is built from: the poses of the mechanism, and pieces that its solids carry."""
