"""The frozen mechanism: bases, points, joints, closure and loads."""
