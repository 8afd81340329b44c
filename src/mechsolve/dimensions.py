"""Physical dimensions, as exponents of the SI units."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple


class Dimension(NamedTuple):
    """Exponents of the SI units. The radian is kept to label results; it has no dimension."""

    m: Fraction | int = 0
    kg: Fraction | int = 0
    s: Fraction | int = 0
    rad: Fraction | int = 0


PURE = Dimension()
ANGLE = Dimension(rad=1)
LENGTH = Dimension(m=1)
TIME = Dimension(s=1)
MASS = Dimension(kg=1)
SPEED = Dimension(m=1, s=-1)
ANGULAR_SPEED = Dimension(s=-1, rad=1)
ACCELERATION = Dimension(m=1, s=-2)
FORCE = Dimension(m=1, kg=1, s=-2)
TORQUE = ENERGY = Dimension(m=2, kg=1, s=-2)
POWER = Dimension(m=2, kg=1, s=-3)
INERTIA = Dimension(m=2, kg=1)
ANGULAR_MOMENTUM = Dimension(m=2, kg=1, s=-1)
