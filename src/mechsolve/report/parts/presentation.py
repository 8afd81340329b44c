"""The parts of a report that describe the mechanism: data, figures, joints and mobility."""

from __future__ import annotations

import math
from collections.abc import Iterator

from mechsolve.algebra.expr import symbol
from mechsolve.algebra.trig import is_zero
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.analysis.mechanics.info import (
    counting,
    joint_table,
    joint_torsors,
    loops_of,
    ranks_of,
    suitable_inputs,
    variable_roles,
    variables_of,
)
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message, joined
from mechsolve.model.mechanism import Mass
from mechsolve.pictures.drawing.plates import plate_of
from mechsolve.pictures.figures.joint_graph import graph_figure
from mechsolve.pictures.figures.plane_figures import angles_figure, plane_figures
from mechsolve.report.blocks import (
    Gallery,
    Line,
    Picture,
    ReportBlock,
    ReportTable,
    Tex,
)
from mechsolve.report.setting import captioned, cell
from mechsolve.report.subject import ReportSubject
from mechsolve.report.wording import label, line_of, paragraph, subtitle
from mechsolve.report.writers.math_lines import equals, formula, listed, measure, names
from mechsolve.results.answer import Capitalised
from mechsolve.symbolic.forms.tree_writer import basis_of

_SHORT = 9  # names and numbers, for half a line


def solids(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The table of the solids and their points."""
    model = subject.model
    yield subtitle(Message("Solids"))
    yield ReportTable(
        [label(head) for head in (Message("solid"), Message("name"), Message("points"))],
        [[[solid], [name], names(model.fixed[solid])] for solid, name in model.solids.items()],
    )


def parameters(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The parameters as written, and the values of those that derive from others."""
    known, scope = subject.model.parameters, subject.problem.scope
    entries: list[Line] = []
    for name, tree in known.written.items():
        line: list[str | Tex] = [formula(Relation(t.Name(name), tree) if tree else t.Name(name))]
        if tree is None:
            line += [" ", *line_of(Message("(no value)"))]
        elif name in known.derived and name in known.values:
            line += [" ", equals(measure(known.values[name], scope.dimension(t.Name(name))))]
        entries.append(line)
    if entries:
        yield subtitle(Message("Parameters"))
        yield from _columns(entries, 2 if known.derived else 4)


def _columns(entries: list[Line], across: int) -> Iterator[ReportTable]:
    """A table with no heads, filled column by column."""
    if rows := math.ceil(len(entries) / across):
        filled = [*entries, *[()] * (-len(entries) % rows)]
        yield ReportTable([], [filled[row::rows] for row in range(rows)])


def points(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The vectors that place the points: the short ones in a table, the others displayed."""
    model, scope = subject.model, subject.problem.scope
    yield subtitle(Message("Points"))
    yield paragraph(Message("The origin is {point}.", point=t.Name(model.origin)))
    closing = [leg.edge for loop in (*model.loops, *model.restated) for leg in loop.legs]
    relations = [
        Relation(scope.chord(edge.start, edge.end), _as_defined(subject, edge.vector))
        for edge in dict.fromkeys([*model.points.edges, *closing])
        if edge.start != edge.end
    ]
    short = [each for each in relations if t.length(each.right) <= _SHORT]
    yield from _columns([[formula(each)] for each in short], 2)
    for relation in relations:
        if relation not in short:
            yield from subject.typeset.equation(relation)


def _as_defined(subject: ReportSubject, vector: Vec) -> t.Tree:
    """In its own bases, unless one has no name, as that of an oblique slide."""
    simplifier = subject.problem.simplifier
    is_named = all(basis_of(direction) for direction, _ in vector)
    return simplifier.write(vector) if is_named else simplifier.tree(vector)


def drive(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The imposed motion and the constraints."""
    model = subject.model
    relations = [
        Relation(t.Name(name), subject.problem.simplifier.write(symbol(name) - constraint.expr))
        for name, constraint in model.motion.items()
    ] + [each.relation for each in model.constraints]
    if relations:
        yield subtitle(Message("Imposed motion and constraints"))
    for relation in relations:
        yield from subject.typeset.equation(relation)


def _inertia_as_given(terms: list[t.Tree]) -> list[object]:
    """One moment alone; or else the terms of the matrix, after their usual letters."""
    if len(terms) == 1:
        return [formula(terms[0])]
    letters = "A, -F, -E, -F, B, -D, -E, -D, C"
    if len(terms) < 9:
        letters = ", ".join("ABCDEF"[: len(terms)])
    return [Tex(f"({letters}) ="), " (", *listed(terms), ")"]


def _shape_as_given(subject: ReportSubject, mass: Mass) -> list[Message]:
    """The mass of a shape, its centre, and its moments there about the solid's axes."""
    tree, frame = subject.problem.simplifier.tree, subject.model.frames[mass.solid]
    axes = [unit(frame, index) for index in range(3)]
    terms = [mass.inertia.times(u).dot(u) for u in axes]
    products = [-mass.inertia.times(axes[i]).dot(axes[j]) for i, j in ((1, 2), (0, 2), (0, 1))]
    terms += [] if all(map(is_zero, products)) else products
    centre = t.summed([t.Name(mass.point), *([tree(mass.offset)] if mass.offset else [])])
    return [
        Message("mass {mass}", mass=formula(tree(mass.mass))),
        Message("centred at {point}", point=formula(centre)),
        Message("inertia {tensor}", tensor=_inertia_as_given([tree(each) for each in terms])),
    ]


def loading(subject: ReportSubject) -> Iterator[ReportBlock]:
    """Gravity, the masses and the loads, as the file gives them."""
    model, scope = subject.model, subject.problem.scope
    if model.masses or model.loads:
        yield subtitle(Message("Masses and loads"))
    if model.gravity:
        yield paragraph(Message("Gravity: {vector}", vector=formula(model.gravity)), "bullet")
    for record, mass in zip(subject.problem.file.masses, model.masses, strict=True):
        clauses = [Message("Solid {solid}", solid=mass.solid)]
        if record.mass and not record.shape:
            clauses.append(Message("mass {mass}", mass=formula(scope.scalar(record.mass))))
        if record.hole:
            clauses.append(Message("a hole"))
        if record.shape:
            clauses += _shape_as_given(subject, mass)
        elif record.rod:
            clauses.append(Message("a thin rod between {ends}", ends=names(record.rod)))
        elif record.at:
            clauses.append(Message("centred at {point}", point=t.Name(record.at)))
        if record.inertia:
            tensor = _inertia_as_given([scope.scalar(each) for each in record.inertia])
            if record.about:
                clauses.append(
                    Message(
                        "inertia {tensor} at {point}", tensor=tensor, point=t.Name(record.about)
                    )
                )
            else:
                clauses.append(Message("inertia {tensor}", tensor=tensor))
        yield paragraph(joined(", ", clauses), "bullet")
    for load in model.loads:
        clauses = [load.labelled(Message("On solid {solid}", solid=load.solid))]
        if load.by:
            clauses.append(Message("from {exerting_solid}", exerting_solid=load.by))
        if spread := load.distribution:
            clauses.append(
                Message(
                    "{density} per unit length from {start} to {end}",
                    density=formula(spread.per_length),
                    start=t.Name(load.point),
                    end=t.Name(spread.end),
                )
            )
        elif load.force != t.ZERO:
            clauses.append(
                Message(
                    "force {force} at {point}", force=formula(load.force), point=t.Name(load.point)
                )
            )
        if load.torque != t.ZERO and not spread:
            clauses.append(Message("torque {torque}", torque=formula(load.torque)))
        yield paragraph(joined(", ", clauses), "bullet")


def scheme(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The kinematic diagram."""
    figure = plate_of(subject.diagram.scheme())
    yield Picture("scheme", figure, line_of(Message("Kinematic diagram")))


def graph(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The joint graph."""
    figure = graph_figure(subject.problem, title=False)
    yield Picture("graph", figure, line_of(Message("Joint graph")))


def joints(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The table of `info`, with its points, axes and variables typeset."""
    model = subject.model
    heads, rows = joint_table(model)
    lines: list[list[Line]] = []
    for joint, row in zip(model.joints, rows, strict=True):
        solids, kind, _, _, freedoms, _ = ([cell(each)] for each in row)
        points, variables = names(dict.fromkeys(joint.points)), names(variables_of(model, joint))
        lines.append([solids, kind, points, listed(joint.axes), freedoms, variables])
    if lines:
        yield ReportTable(list(map(label, heads)), lines)


def torsors_and_variables(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The two torsors of each joint, and what each variable measures."""
    problem = subject.problem
    inputs = suitable_inputs(problem)
    if torsors := list(map(captioned, joint_torsors(problem))):
        yield subtitle(Message("Torsors of the joints"))
        yield from (Gallery(torsors[at : at + 4]) for at in range(0, len(torsors), 4))
    if variables := variable_roles(subject.model, problem.simplifier, inputs):
        yield subtitle(Message("Variables"))
        heads = Message("Variable"), Message("Measures"), Message("Role")
        yield ReportTable(
            list(map(str, heads)),
            [[names([name]), *map(line_of, cells)] for name, cells in variables.items()],
        )


def angles(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The plane figures of the changes of basis."""
    if not plane_figures(subject.problem):
        yield paragraph(Message("All the bases are parallel."))
        return
    caption = Message("Changes of basis, each angle drawn small and positive")
    yield Picture("angles", angles_figure(subject.problem, title=False), line_of(caption))


def mobility(subject: ReportSubject) -> Iterator[ReportBlock]:
    """The independent loops, and the count of mobility and hyperstatism."""
    ranks = ranks_of(subject.problem)
    if loops := ", ".join("–".join([*loop, loop[0]]) for loop in loops_of(subject.model)):
        yield paragraph(Message("Independent loops: {loops}.", loops=loops))
    else:
        yield paragraph(Message("The chain is open: it has no loop."))
    for count in counting(subject.model, ranks):
        yield paragraph(Capitalised(count), "bullet")
