"""The commands that give formulas and numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from mechsolve.cli.options import EXPLAIN, Options, named, on_mechanism
from mechsolve.messages.errors import InputError, Text

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer

_POINT = click.option("--point", metavar="P", required=True, help="The point.")
_REF = click.option(
    "--ref", metavar="R", help="The solid that it is seen from; the ground unless given."
)
_OF_POINT = (
    _POINT,
    click.option("--solid", metavar="S", help="The solid whose point it is; its own unless given."),
    _REF,
    click.option("--norm", is_flag=True, help="Give the norm."),
    EXPLAIN,
)
_METHOD = click.option(
    "--method",
    type=click.Choice(["direct", "composition"]),
    default="direct",
    help="Of the working.",
)
_VARY = click.option(
    "--vary", metavar="NAME=A:B", multiple=True, help="An input, t or a parameter, and its range."
)


def _optional(typed: str | None, flag: str) -> Text | None:
    return None if typed is None else named(typed, flag)


def _of_point(
    options: Options,
    kind: str,
    point: str,
    solid: str | None,
    ref: str | None,
    norm: bool,
    explain: bool,
    method: str,
) -> Answer:
    from mechsolve.analysis.motion.points import of_point

    names = named(point, "--point"), _optional(solid, "--solid"), _optional(ref, "--ref")
    return of_point(options.request(explain), kind, *names, norm, method)


@on_mechanism(
    *_OF_POINT,
    _METHOD,
    click.option(
        "--coordinates",
        type=click.Choice(["cartesian", "cylindrical", "spherical"]),
        help="About the z axis of the basis.",
    ),
)
def position(
    options: Options,
    point: str,
    solid: str | None,
    ref: str | None,
    norm: bool,
    explain: bool,
    method: str,
    coordinates: str | None,
) -> Answer:
    """The position vector of a point."""
    from mechsolve.analysis.motion import points as motions

    if coordinates == "cartesian":
        options.basis = options.basis or ref or options.problem.model.ground
    elif coordinates:
        return motions.coordinates(
            options.request(), named(point, "--point"), _optional(ref, "--ref"), coordinates
        )
    return _of_point(options, "position", point, solid, ref, norm, explain, method)


@on_mechanism(*_OF_POINT, _METHOD)
def velocity(options: Options, **given: Any) -> Answer:
    """The velocity of a point, V(P,S/R)."""
    return _of_point(options, "V", **given)


@on_mechanism(*_OF_POINT, _METHOD)
def acceleration(options: Options, **given: Any) -> Answer:
    """The acceleration of a point, A(P,S/R)."""
    return _of_point(options, "A", **given)


@on_mechanism(
    click.option("--solid", metavar="S", required=True, help="The solid that moves."),
    _REF,
    click.option("--point", metavar="P", help="Where the torsor is written."),
)
def twist(options: Options, solid: str, ref: str | None, point: str | None) -> Answer:
    """The kinematic torsor of a solid, and the nature of its motion."""
    from mechsolve.analysis.motion import twist

    return twist.twist(
        options.request(),
        named(solid, "--solid"),
        _optional(ref, "--ref"),
        _optional(point, "--point"),
    )


@on_mechanism(click.argument("formulas", nargs=-1, required=True), EXPLAIN, formulas=True)
def eval_(options: Options, formulas: tuple[str, ...], explain: bool) -> Answer:
    """Any formulas, with their values."""
    from mechsolve.analysis.evaluation import evaluated

    return evaluated(
        options.request(explain), [options.problem.scope.formula(each) for each in formulas]
    )


@on_mechanism(
    click.option(
        "--output",
        "outputs",
        metavar="FORMULA",
        multiple=True,
        help="What to give; every named variable unless given.",
    ),
    click.option("--all-branches", is_flag=True, help="List the other assemblies too."),
    EXPLAIN,
)
def law(options: Options, outputs: tuple[str, ...], all_branches: bool, explain: bool) -> Answer:
    """The input/output law."""
    from mechsolve.analysis.motion.laws import laws

    trees = [options.problem.scope.formula(Text(each, "--output")) for each in outputs]
    return laws(options.request(explain), trees, all_branches)


@on_mechanism(
    _POINT,
    click.option(
        "--target", metavar="VECTOR", help="From the origin: `0.3*x0 + 0.6*y0`, or `0.3, 0.6, 0`."
    ),
)
def inverse(options: Options, point: str, target: str | None) -> Answer:
    """The variables that bring a point to a given place."""
    from mechsolve.analysis.motion import inverse

    return inverse.inverse(
        options.request(), named(point, "--point"), target and Text(target, "--target")
    )


@on_mechanism(
    click.option(
        "--between",
        metavar="A B",
        nargs=2,
        help="Find the joint equivalent to what joins two solids.",
    )
)
def info(options: Options, between: tuple[str, str] | None) -> Answer:
    """Solids, joints, variables, loops, mobility and hyperstatism."""
    from mechsolve.analysis.mechanics import info

    pair = between and (named(between[0], "--between"), named(between[1], "--between"))
    return info.info(options.unchecked, pair)


@on_mechanism(EXPLAIN)
def statics(options: Options, explain: bool) -> Answer:
    """Actuator efforts and joint actions at rest."""
    from mechsolve.analysis.mechanics.efforts import at_rest, efforts

    return efforts(at_rest(options.request(explain)))


@on_mechanism(
    EXPLAIN,
    click.option(
        "--equivalent-inertia",
        "variable",
        metavar="VARIABLE",
        help="Give the inertia or mass seen from it.",
    ),
)
def dynamics(options: Options, explain: bool, variable: str | None) -> Answer:
    """Actuator efforts and joint actions in motion."""
    from mechsolve.analysis.mechanics.efforts import efforts
    from mechsolve.analysis.mechanics.energy import equivalent_inertia

    request = options.request(explain)
    return (
        equivalent_inertia(request, named(variable, "--equivalent-inertia"))
        if variable
        else efforts(request)
    )


@on_mechanism(click.argument("equation"), formulas=True)
def verify(options: Options, equation: str) -> Answer:
    """Whether a result of yours is right, and if not, where it goes wrong."""
    from mechsolve.analysis.verification.verify import verified

    return verified(options.problem, equation)


@on_mechanism(click.argument("formula"), _VARY, formulas=True)
def extrema(options: Options, formula: str, vary: tuple[str, ...]) -> Answer:
    """The minima and maxima of a formula over a range."""
    from mechsolve.analysis.design import extrema
    from mechsolve.problem.ranges import usual_range

    if len(vary) > 1:
        raise InputError("extrema are found over one range", "--vary")
    varied = (options.ranges(vary) or [usual_range(options.problem)])[0]
    return extrema.extrema(options.request(), options.problem.scope.formula(formula), varied)


@on_mechanism(
    click.option(
        "--for", "unknown", metavar="NAME", required=True, help="A parameter, an input or t."
    ),
    click.option("--where", metavar="EQUATION", required=True, help="The requirement to meet."),
    click.option("--between", metavar="A:B", help="Where to search."),
    _VARY,
)
def solve(
    options: Options, unknown: str, where: str, between: str | None, vary: tuple[str, ...]
) -> Answer:
    """The values of a parameter or an input that meet an equation."""
    from mechsolve.analysis.design.solve import solutions

    if len(vary) > 1:
        raise InputError("`max` and `min` range over one variable", "--vary")
    varied = next(iter(options.ranges(vary)), None)
    limits = between and Text(between, "--between")
    return solutions(
        options.request(), named(unknown, "--for"), Text(where, "--where"), limits, varied
    )


COMMANDS = [
    position,
    velocity,
    acceleration,
    twist,
    eval_,
    law,
    inverse,
    info,
    statics,
    dynamics,
    verify,
    extrema,
    solve,
]
