"""Every threshold by which a number counts as zero, or two numbers as equal.

None is a length or a force: each is relative to the scale named beside it, so that a watch and a
crane are treated alike. *Scaled* equations and variables are those of the numeric solver, where
lengths are divided by the mechanism's size and each equation is weighted so that its Jacobian is
about 1.
"""

# Floating point

TINY = 1e-300
"""Absolute. Keeps a denominator from being zero, and is lost beside any other number."""

LAST_BITS = 4e-16
"""Of a number itself: two units in its last place. An iteration can get no closer."""

ROUNDING = 1e-14
"""Of the size of a formula's terms: what a few dozen operations leave of an exact zero."""

ACCUMULATED_ROUNDING = 1e-12
"""Of the size of a formula's terms: the same after a long computation, such as a linear solve."""

# Solutions

FIT = 1e-11
"""Of the values fitted or searched: above the rounding of a badly conditioned solve, and far
below the nine digits that results are shown with."""

CLOSED = 1e-10
"""Of scaled variables: the residual of a loop that is closed, and the error of one step of
integration. Newton's method gets there in one more iteration than to any visible gap."""

NEGLIGIBLE = 1e-9
"""Of the largest of several solved values, or of 1 for scaled ones: ten times `CLOSED`, so that
what is below it may be no more than the error of the pose."""

INTEGRATION = 1e-9
"""Of the mechanism's size and of its usual speed: the error allowed on one step of a simulation,
unless the user says otherwise. Ten seconds of a double pendulum then keep six digits."""

ENERGY_BALANCE = 1e-5
"""Of the largest kinetic energy or work of a simulation: a gap that would show in its rows."""

RANK = 1e-7
"""Of a scaled matrix: the largest singular value that counts as zero. Near a singular pose,
positions only keep half their digits, and so do the singular values."""

HALF_DIGITS = 1e-6
"""Of the values compared, when they may have lost half their digits: at a double root, beside a
dead centre, after an integration."""

CLAIM = 2e-8
"""Of the smaller side of a claimed equation: eight digits, which no slip in a formula keeps."""

# Distance from a singular pose, as the smallest singular value of the scaled Jacobian

REGULAR = 1e-4
"""A motion can start from such a pose, and an acceleration there keeps four digits. It is also how
far apart, in scaled variables, two poses have to be to count as two assemblies."""

WELL_CONDITIONED = 5e-3
"""A formula can be tested at such a pose to `CLAIM`, accelerations and efforts included."""

# Users' data and pictures

TYPED_DATA = 5e-3
"""Of the largest of several values that the user typed, perhaps with three digits only."""
