"""The shapes that a mass may have, each with its spellings, without case or accents."""

from __future__ import annotations

from mechsolve.description.value_formats import choice

_NAMES = {
    "cylinder": ("cylindre", "cylindre plein"),
    "disc": ("disk", "disque"),
    "tube": ("hollow cylinder", "cylindre creux"),
    "ring": ("hoop", "anneau", "cerceau", "couronne"),
    "box": ("cuboid", "pave", "pave droit", "parallelepipede", "boite"),
    "plate": ("rectangle", "plaque"),
    "sphere": ("ball", "boule"),
    "hemisphere": ("demi sphere", "demi boule"),
    "cone": ("truncated cone", "tronc de cone", "cone tronque"),
    "shell": ("hollow sphere", "sphere creuse", "coque", "coquille"),
    "rod": ("bar", "tige", "barre"),
    "sector": ("secteur",),
    "half disc": ("half disk", "half cylinder", "demi disque", "demi cylindre"),
    "triangle": (),
    "torus": ("tore",),
}

SHAPE = choice(
    {shape: (shape, *others) for shape, others in _NAMES.items()},
    {"type": "string", "examples": list(_NAMES)},
)
