"""The kinds of joint, one row each."""

from __future__ import annotations

from dataclasses import dataclass

from mechsolve.description.records import JointRecord
from mechsolve.language.spelling import fold
from mechsolve.messages.errors import InputError, Problems, place_of, suggestion


@dataclass(frozen=True)
class JointType:
    """In the joint's own basis, x is its axis or normal, and y its second axis if it has one."""

    names: tuple[str, ...]  # French first, English last
    keys: str  # those followed by `?` may be left out
    turns: int = 0
    slides: str = ""  # along which axes
    transmits: str = ""  # among the forces XYZ and the moments LMN
    tie: bool = False  # joins two solids that other joints hold

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def called(self) -> str:
        return f"{'an' if self.name[0] in 'ae' else 'a'} {self.name}"

    @property
    def english(self) -> str:
        return self.names[-1]

    @property
    def freedoms(self) -> int:
        return 6 - len(self.transmits)

    def takes(self, key: str) -> bool:
        return key in self.keys.replace("?", "").split()


_TURN = "angle? from? to?"
_SCREW = f"at axis pitch hand? offset? distance? actuator? {_TURN}"
_WHEELS = "teeth? radii? carrier?"

JOINT_TYPES = (
    JointType(("pivot", "revolute"), f"at axis actuator? {_TURN}", 1, "", "XYZMN"),
    JointType(("glissière", "prismatic"), "at axis distance? actuator? from? to?", 0, "x", "YZLMN"),
    JointType(("hélicoïdale", "helical"), _SCREW, 1, "x", "XYZMN"),
    JointType(("pivot glissant", "cylindrical"), f"at axis distance? {_TURN}", 1, "x", "YZMN"),
    JointType(
        ("cardan", "rotule à doigt", "universal"), "at axes angles? from? to?", 2, "", "XYZN"
    ),
    JointType(("rotule", "sphérique", "spherical"), "at angles? sequence? from? to?", 3, "", "XYZ"),
    JointType(("appui plan", "planar"), f"at normal distances? {_TURN}", 1, "yz", "XMN"),
    JointType(
        ("linéaire annulaire", "sphère-cylindre", "sphere-cylinder"),
        "at axis distance?", 3, "x", "YZ",
    ),
    JointType(
        ("linéaire rectiligne", "cylindre-plan", "cylinder-plane"),
        "at normal axis radius? distances?", 2, "yz", "XN",
    ),
    JointType(
        ("ponctuelle", "sphère-plan", "sphere-plane"), "at normal radius? distances?", 3, "yz", "X"
    ),
    JointType(("encastrement", "complète", "fixed"), "at from? to?", 0, "", "XYZLMN"),
    JointType(("engrenage", "gear"), f"{_WHEELS} internal? pressure_angle?", tie=True),
    JointType(("courroie", "chaîne", "belt"), f"{_WHEELS} crossed?", tie=True),
    JointType(("roulement", "rolling"), "at", tie=True),
    JointType(("biellette", "link"), "at length", tie=True),
    JointType(("croix de Malte", "geneva"), "slots carrier?", tie=True),
    JointType(("couplage", "coupling"), "law", tie=True),
)  # fmt: skip
_BY_NAME = {fold(name): kind for kind in JOINT_TYPES for name in kind.names}


def type_of(record: JointRecord) -> JointType:
    """The row for a joint of the file, once its keys are those that the row takes."""
    kind = _BY_NAME.get(fold(record.type).removeprefix("liaison "))
    if kind is None:
        known = [name for kind in JOINT_TYPES for name in kind.names]
        hint = suggestion(record.type, known) or f"; expected one of {', '.join(known)}"
        raise InputError(f"unknown joint type `{record.type}`{hint}", place_of(record.type))
    problems = Problems()
    for key, place in record.given.items():
        if key not in ("type", "solids") and not kind.takes(key):
            keys = kind.keys.replace("?", "").split()
            bevel = kind.takes("pressure_angle") and key == "at"
            hint = "; bevel gears and racks are a `roulement`, with `at` their pitch point" * bevel
            problems.add(
                f"{kind.called} takes no `{key}`; its keys are {', '.join(keys)}{hint}", place
            )
    for key in kind.keys.split():
        if not key.endswith("?") and not getattr(record, key):
            problems.add(f"{kind.called} needs `{key}`", record.place)
    problems.stop_if_any()
    return kind
