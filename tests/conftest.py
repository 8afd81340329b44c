"""Tests read English, whatever the language of the machine that runs them."""

import os

os.environ.pop("LANGUAGE", None)
os.environ["LC_ALL"] = "C.UTF-8"
