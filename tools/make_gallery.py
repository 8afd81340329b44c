"""Draw each bundled mechanism, and write the page that shows them: `make gallery`."""

from __future__ import annotations

import warnings
from pathlib import Path

import mechsolve

ROOT = Path(__file__).resolve().parents[1]
_COLUMNS = 3
_HEADING = """# Gallery

Each of these names serves as a FILE, as in `mechsolve view maxpid`, and `mechsolve examples NAME`
prints the file to start from. `make gallery` draws this page.

"""


def cell(path: Path) -> str:
    """Draw a mechanism, and give its entry in the table."""
    mechanism, picture = mechsolve.load(path), f"images/gallery/{path.stem}.svg"
    mechanism.draw().save(ROOT / "docs" / picture)
    return f"[`{path.stem}`](../mechanisms/{path.name})<br>![{mechanism.name}]({picture})"


if __name__ == "__main__":
    warnings.simplefilter("ignore", mechsolve.MechsolveWarning)
    (ROOT / "docs" / "images" / "gallery").mkdir(exist_ok=True)
    cells = [cell(path) for path in sorted((ROOT / "mechanisms").glob("*.yaml"))]
    cells += [""] * (-len(cells) % _COLUMNS)
    rows = [[""] * _COLUMNS, ["---"] * _COLUMNS]
    rows += [cells[first : first + _COLUMNS] for first in range(0, len(cells), _COLUMNS)]
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    (ROOT / "docs" / "gallery.md").write_text(_HEADING + table, encoding="utf-8")
