"""The files that are typed as their statements go, changed and questioned."""

from pathlib import Path

from support.running import as_json, written

TYPED = Path(__file__).parents[1] / "data" / "typed"


def values(path, formulas, state=""):
    at = [word for each in state.split() for word in ("--at", each)]
    return [each["value"] for each in as_json("eval", path, *formulas, *at)["results"]]


def edited(folder, name, *changes):
    text = (TYPED / f"{name}.yaml").read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return written(folder, text)
