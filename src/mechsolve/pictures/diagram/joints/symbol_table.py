"""How each kind of joint is drawn, one row each. A kind with no row gets a fallback symbol."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.joints.transmissions.wheels import Belt, Gear, GenevaWheel


class Glyph(Enum):
    """The main form of a joint's symbol."""

    ROUND_HOUSING = auto()
    SQUARE_HOUSING = auto()
    BALL_IN_CUP = auto()
    CROSS_IN_FORKS = auto()
    PLANE_ON_PLANE = auto()
    BALL_IN_GROOVE = auto()
    LINE_ON_PLANE = auto()
    POINT_ON_PLANE = auto()
    WELD = auto()
    LOZENGE = auto()  # the fallback, which no standard joint looks like


class SymbolStyle(NamedTuple):
    """All that the pictures know of one kind of joint."""

    glyph: Glyph
    shoulders: bool = False  # a stop on the shaft at each end of the housing
    threaded: bool = False
    has_centre: bool = True  # false if it is the same at every point: the graph then names none

    @property
    def has_housing(self) -> bool:
        """Whether it is a housing around a shaft, which may be drawn anywhere along its axis."""
        return self.glyph in (Glyph.ROUND_HOUSING, Glyph.SQUARE_HOUSING)

    @property
    def is_square(self) -> bool:
        return self.glyph is Glyph.SQUARE_HOUSING

    @property
    def slides_freely(self) -> bool:
        """Whether nothing holds the shaft lengthwise in its housing."""
        return self.has_housing and not (self.shoulders or self.threaded)

    @property
    def needs_side_view(self) -> bool:
        """Whether it only moves by advancing along its axis, which an end view would hide."""
        return self.is_square or self.threaded


# By the English name of the kind.
SYMBOL_STYLES = {
    "revolute": SymbolStyle(Glyph.ROUND_HOUSING, shoulders=True),
    "prismatic": SymbolStyle(Glyph.SQUARE_HOUSING, has_centre=False),
    "helical": SymbolStyle(Glyph.ROUND_HOUSING, threaded=True),
    "cylindrical": SymbolStyle(Glyph.ROUND_HOUSING),
    "universal": SymbolStyle(Glyph.CROSS_IN_FORKS),
    "spherical": SymbolStyle(Glyph.BALL_IN_CUP),
    "planar": SymbolStyle(Glyph.PLANE_ON_PLANE, has_centre=False),
    "sphere-cylinder": SymbolStyle(Glyph.BALL_IN_GROOVE),
    "cylinder-plane": SymbolStyle(Glyph.LINE_ON_PLANE),
    "sphere-plane": SymbolStyle(Glyph.POINT_ON_PLANE),
    "fixed": SymbolStyle(Glyph.WELD, has_centre=False),
}
_FALLBACK = SymbolStyle(Glyph.LOZENGE)


def style_of(joint: Connection) -> SymbolStyle:
    """The row of a joint's kind, or the fallback if it has none, as for every transmission."""
    return SYMBOL_STYLES.get(joint.kind.english, _FALLBACK)


def is_dashed_line(joint: Connection) -> bool:
    """Whether it is a transmission with no symbol, as a coupling is: a dashed line shows it."""
    return not isinstance(joint, Joint | Gear | Belt | GenevaWheel | Rolling | Link)
