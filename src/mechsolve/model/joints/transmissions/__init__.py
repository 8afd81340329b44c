"""Transmissions, one class each: they tie two solids that other joints hold."""
