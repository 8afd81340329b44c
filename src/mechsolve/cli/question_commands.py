"""The commands that give formulas and numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from mechsolve.cli.options import EXPLAIN, NUMERIC, on_mechanism
from mechsolve.cli.simulation_options import EFFORT
from mechsolve.cli.translation import (
    argument,
    option,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import Text
from mechsolve.questions import mechanical, searches
from mechsolve.questions.typed_options import (
    Options,
    named,
    named_if_given,
)

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer

_POINT = option("--point", metavar="P", required=True, help=Message("The point."))
_REF = option(
    "--ref", metavar="R", help=Message("The solid that it is seen from; the ground unless given.")
)
_OF_POINT = (
    _POINT,
    option(
        "--solid", metavar="S", help=Message("The solid whose point it is; its own unless given.")
    ),
    _REF,
    option("--norm", is_flag=True, help=Message("Give the norm.")),
    EXPLAIN,
    NUMERIC,
)
_METHOD = option(
    "--method",
    type=click.Choice(["direct", "composition"]),
    default="direct",
    help=Message("Of the working."),
)
_VARY = option(
    "--vary",
    metavar=Message("NAME=A:B"),
    multiple=True,
    help=Message("An input, t or a parameter, and its range."),
)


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

    names = named(point, "--point"), named_if_given(solid, "--solid"), named_if_given(ref, "--ref")
    return of_point(options.request(explain), kind, *names, norm, method)


@on_mechanism(
    Message("The position vector of a point."),
    *_OF_POINT,
    _METHOD,
    option(
        "--coordinates",
        type=click.Choice(["cartesian", "cylindrical", "spherical"]),
        help=Message("About the z axis of the basis."),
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
    from mechsolve.analysis.motion import points as motions

    if coordinates == "cartesian":
        options.basis = options.basis or ref or options.problem.model.ground
    elif coordinates:
        return motions.coordinates(
            options.request(), named(point, "--point"), named_if_given(ref, "--ref"), coordinates
        )
    return _of_point(options, "position", point, solid, ref, norm, explain, method)


@on_mechanism(Message("The velocity of a point, V(P,S/R)."), *_OF_POINT, _METHOD)
def velocity(options: Options, **given: Any) -> Answer:
    return _of_point(options, "V", **given)


@on_mechanism(Message("The acceleration of a point, A(P,S/R)."), *_OF_POINT, _METHOD)
def acceleration(options: Options, **given: Any) -> Answer:
    return _of_point(options, "A", **given)


@on_mechanism(
    Message("The kinematic torsor of a solid, and the nature of its motion."),
    option("--solid", metavar="S", required=True, help=Message("The solid that moves.")),
    _REF,
    option("--point", metavar="P", help=Message("Where the torsor is written.")),
    NUMERIC,
)
def twist(options: Options, solid: str, ref: str | None, point: str | None) -> Answer:
    from mechsolve.analysis.motion import twist

    return twist.twist(
        options.request(),
        named(solid, "--solid"),
        named_if_given(ref, "--ref"),
        named_if_given(point, "--point"),
    )


@on_mechanism(
    Message("Any formulas, with their values."),
    argument("formulas", Message("FORMULAS..."), nargs=-1, required=True),
    option(
        "--free",
        is_flag=True,
        help=Message("In the motion that the loads cause, with no acceleration imposed."),
    ),
    EFFORT,
    EXPLAIN,
    NUMERIC,
    formulas=True,
)
def eval_(options: Options, **given: Any) -> Answer:
    return mechanical.evaluation(options, **given)


@on_mechanism(
    Message("The input/output law."),
    option(
        "--output",
        "outputs",
        metavar=Message("FORMULA"),
        multiple=True,
        help=Message("What to give; every named variable unless given."),
    ),
    option("--all-branches", is_flag=True, help=Message("List the other assemblies too.")),
    EXPLAIN,
    NUMERIC,
)
def law(options: Options, outputs: tuple[str, ...], all_branches: bool, explain: bool) -> Answer:
    from mechsolve.analysis.motion.laws import laws

    trees = [options.problem.scope.formula(Text(each, "--output")) for each in outputs]
    return laws(options.request(explain), trees, all_branches)


@on_mechanism(
    Message("The variables that bring a point to a given place."),
    _POINT,
    option(
        "--target",
        metavar=Message("VECTOR"),
        help=Message("From the origin: `0.3*x0 + 0.6*y0`, or `0.3, 0.6, 0`."),
    ),
    option(
        "--orientation",
        metavar="ROTATION",
        help=Message(
            "Of the tool: an angle, `roll, pitch, yaw`, a matrix by rows, two axes, or `literal`."
        ),
    ),
    option(
        "--solid", metavar="S", help=Message("The tool to orient; the point's solid unless given.")
    ),
    NUMERIC,
)
def inverse(options: Options, **given: Any) -> Answer:
    return searches.inverse(options, **given)


@on_mechanism(
    Message("Solids, joints, variables, loops, mobility and hyperstatism."),
    option(
        "--between",
        metavar="A B",
        nargs=2,
        help=Message("Find the joint equivalent to what joins two solids."),
    ),
    EXPLAIN,
)
def info(options: Options, **given: Any) -> Answer:
    return mechanical.info(options, **given)


@on_mechanism(Message("Actuator efforts and joint actions at rest."), EXPLAIN, NUMERIC)
def statics(options: Options, **given: Any) -> Answer:
    return mechanical.statics(options, **given)


@on_mechanism(
    Message("Actuator efforts and joint actions in motion."),
    EXPLAIN,
    NUMERIC,
    option(
        "--equivalent-inertia",
        "variable",
        metavar=Message("VARIABLE"),
        help=Message("Give the inertia or mass seen from it."),
    ),
    option(
        "--method",
        type=click.Choice(mechanical.DYNAMICS_METHODS),
        help=Message("Of the working."),
    ),
)
def dynamics(options: Options, **given: Any) -> Answer:
    return mechanical.dynamics(options, **given)


@on_mechanism(
    Message("Whether a result of yours is right, and if not, where it goes wrong."),
    argument("equation", Message("EQUATION")),
    option("--static", is_flag=True, help=Message("At rest: leave the inertia out.")),
    formulas=True,
)
def verify(options: Options, **given: Any) -> Answer:
    return searches.verify(options, **given)


@on_mechanism(
    Message("The minima and maxima of a formula over a range."),
    argument("formula", Message("FORMULA")),
    _VARY,
    formulas=True,
)
def extrema(options: Options, **given: Any) -> Answer:
    return searches.extrema(options, **given)


@on_mechanism(
    Message("The values that meet some equations or inequalities, as formulas and numbers."),
    option(
        "--for",
        "unknowns",
        metavar=Message("NAME"),
        required=True,
        multiple=True,
        help=Message("A parameter, an input, one of its rates or t. Repeat it, or list several."),
    ),
    option(
        "--where",
        metavar=Message("EQUATION"),
        required=True,
        multiple=True,
        help=Message("An equation or an inequality to meet. Repeat it, or list several."),
    ),
    option(
        "--between",
        metavar="A:B",
        multiple=True,
        help=Message("Where to search; NAME=A:B for one of several unknowns."),
    ),
    option(
        "--let",
        metavar=Message("NAME"),
        multiple=True,
        help=Message("A parameter that the file lacks; NAME=VALUE gives it a value."),
    ),
    _VARY,
    EXPLAIN,
)
def solve(options: Options, **given: Any) -> Answer:
    return searches.solve(options, **given)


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
