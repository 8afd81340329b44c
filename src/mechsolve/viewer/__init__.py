"""The live page of `mechsolve view`: a local server, and the script that talks to it."""

from mechsolve.pictures.backend import survive_unknown_backend

survive_unknown_backend()
