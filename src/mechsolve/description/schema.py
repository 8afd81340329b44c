"""The JSON schema of a mechanism file, with which an editor completes and checks it."""

from __future__ import annotations

from copy import deepcopy
from typing import Any

from mechsolve.description.records import FILE


def json_schema() -> dict[str, Any]:
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "mechsolve mechanism",
        "description": "Solids, the joints between them, and a few vector relations.",
        **deepcopy(FILE.schema),
    }
