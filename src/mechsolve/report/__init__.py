"""The whole study of a mechanism as a document."""

from mechsolve.pictures.backend import survive_unknown_backend

survive_unknown_backend()
