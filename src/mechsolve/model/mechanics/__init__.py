"""The laws of rigid-body mechanics, written once for exact and numeric arithmetic."""
