"""What every picture is made of: a flat sheet of shapes, and its rendering."""
