"""Dry friction in numbers: sliding, jamming, and what holds at rest."""
