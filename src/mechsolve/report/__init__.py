"""The whole study of a mechanism as a document."""
