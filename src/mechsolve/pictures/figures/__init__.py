"""The joint graph, and the plane figures of the angles."""
