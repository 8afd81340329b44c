"""The parts of a report that describe the mechanism: data, figures, joints and mobility."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from mechsolve.algebra.expr import symbol
from mechsolve.analysis.mechanics.info import counting, info, joint_table, loops_of, ranks_of
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.notes import say
from mechsolve.pictures.diagram.still_figure import scheme_figure
from mechsolve.pictures.figures.joint_graph import graph_figure
from mechsolve.pictures.figures.plane_figures import angles_figure, plane_figures
from mechsolve.report.blocks import (
    Block,
    Equation,
    Gallery,
    Line,
    Paragraph,
    Picture,
    Subtitle,
    Table,
    Tex,
)
from mechsolve.report.setting import capital, captioned, cell
from mechsolve.report.subject import Subject
from mechsolve.report.writers.math_lines import equals, formula, listed, measure, names, pieces
from mechsolve.results.answer import Grid, Heading, Torsor

_SHORT = 9  # names and numbers, for half a line
_COUNT = re.compile(r"\b((?:gamma|Ic|Ec|rc|m|h) = [-+*=\w ()]*?\d(?=$|,| ?;| \([a-z]))")


def _heads(english: str, french: str) -> list[str]:
    return say(english, french).split("|")


def solids(subject: Subject) -> Iterator[Block]:
    model = subject.model
    yield Subtitle([say("Solids", "Solides")])
    yield Table(
        _heads("Solid|Name|Points", "Solide|Nom|Points"),
        [[[solid], [label], names(model.fixed[solid])] for solid, label in model.solids.items()],
    )


def parameters(subject: Subject) -> Iterator[Block]:
    known, scope = subject.model.parameters, subject.problem.scope
    entries: list[Line] = []
    for name, tree in known.written.items():
        line: list[str | Tex] = [formula(Relation(t.Name(name), tree) if tree else t.Name(name))]
        if tree is None:
            line.append(say(" (no value)", " (sans valeur)"))
        elif name in known.derived and name in known.values:
            line += [" ", equals(measure(known.values[name], scope.dimension(t.Name(name))))]
        entries.append(line)
    if entries:
        yield Subtitle([say("Parameters", "Paramètres")])
        yield from _columns(entries, 2 if known.derived else 4)


def _columns(entries: list[Line], across: int) -> Iterator[Table]:
    if rows := -(-len(entries) // across):
        filled = [*entries, *[()] * (-len(entries) % rows)]
        yield Table([], [filled[row::rows] for row in range(rows)])


def points(subject: Subject) -> Iterator[Block]:
    model, scope = subject.model, subject.problem.scope
    yield Subtitle(["Points"])
    yield Paragraph([say("The origin is ", "L'origine est "), *names([model.origin]), "."])
    closing = [leg.edge for loop in (*model.loops, *model.restated) for leg in loop.legs]
    relations = [
        Relation(scope.chord(edge.start, edge.end), subject.problem.simplifier.write(edge.vector))
        for edge in dict.fromkeys([*model.points.edges, *closing])
        if edge.start != edge.end
    ]
    short = [each for each in relations if t.length(each.right) <= _SHORT]
    yield from _columns([[formula(each)] for each in short], 2)
    for relation in relations:
        yield from subject.set.equation(relation) if relation not in short else ()


def drive(subject: Subject) -> Iterator[Block]:
    model = subject.model
    relations = [
        Relation(t.Name(name), subject.problem.simplifier.write(symbol(name) - tie.expr))
        for name, tie in model.motion.items()
    ] + [each.relation for each in model.constraints]
    if relations:
        yield Subtitle([say("Imposed motion and constraints", "Mouvement imposé et contraintes")])
    for relation in relations:
        yield from subject.set.equation(relation)


def loading(subject: Subject) -> Iterator[Block]:
    model, scope = subject.model, subject.problem.scope
    if model.masses or model.loads:
        yield Subtitle([say("Masses and loads", "Masses et charges")])
    if model.gravity:
        yield Paragraph([say("Gravity: ", "Pesanteur : "), formula(model.gravity)], "bullet")
    for record, mass in zip(subject.problem.file.masses, model.masses, strict=True):
        line: list[str | Tex] = [say(f"Solid {mass.solid}", f"Solide {mass.solid}")]
        if record.mass:
            line += [say(", mass ", ", masse "), formula(scope.scalar(record.mass))]
        if record.rod:
            line += [say(", a thin rod between ", ", tige mince d'extrémités "), *names(record.rod)]
        elif record.at:
            line += [say(", centred at ", ", de centre "), *names([record.at])]
        if record.inertia:
            letters = ", ".join("ABCDEF"[: len(record.inertia)])
            line += [say(", inertia ", ", inertie "), Tex(f"({letters}) ="), " ("]
            line += [*listed([scope.scalar(each) for each in record.inertia]), ")"]
            line += [say(" at ", " en "), *names([record.about])] if record.about else []
        yield Paragraph(line, "bullet")
    for load in model.loads:
        line = [say(f"On solid {load.solid}", f"Sur le solide {load.solid}")]
        line += [say(f", from {load.by}", f", de la part de {load.by}")] if load.by else []
        if load.force != t.ZERO:
            line += [", force ", formula(load.force), say(" at ", " en "), *names([load.point])]
        if load.torque != t.ZERO:
            line += [say(", torque ", ", couple "), formula(load.torque)]
        yield Paragraph(line, "bullet")


def scheme(subject: Subject) -> Iterator[Block]:
    figure = scheme_figure(subject.problem, subject.at, title=False)
    yield Picture("scheme", figure, [say("Kinematic diagram", "Schéma cinématique")])


def graph(subject: Subject) -> Iterator[Block]:
    figure = graph_figure(subject.problem, title=False)
    yield Picture("graph", figure, [say("Joint graph", "Graphe des liaisons")])


def joints(subject: Subject) -> Iterator[Block]:
    heads, rows = joint_table(subject.problem)
    lines: list[list[Line]] = []
    for joint, row in zip(subject.model.joints, rows, strict=True):
        solids, kind, _, _, freedoms, variables = ([cell(each)] for each in row)
        # The grid gives as text what is typeset here.
        points = names(dict.fromkeys(joint.points))
        moving = names(re.findall(r"\w+", str(variables[0])))
        lines.append([solids, kind, points, listed(joint.axes), freedoms, moving])
    if lines:
        yield Table(list(map(capital, heads)), lines)


def torsors_and_variables(subject: Subject) -> Iterator[Block]:
    items = info(subject.problem, None).items
    if torsors := [captioned(item) for item in items if isinstance(item, Torsor)]:
        yield Subtitle([say("Torsors of the joints", "Torseurs des liaisons")])
        yield from (Gallery(torsors[at : at + 4]) for at in range(0, len(torsors), 4))
    for heading, grid in pairwise(items):
        if heading == Heading("Variables") and isinstance(grid, Grid) and grid.rows:
            yield Subtitle(["Variables"])
            yield Table(
                _heads("Variable|Measures|Role", "Variable|Mesure|Rôle"),
                [
                    [[cell(t.Name(n) if isinstance(n, str) else n)], *([cell(c)] for c in others)]
                    for n, *others in grid.rows
                ],
            )


def angles(subject: Subject) -> Iterator[Block]:
    if not plane_figures(subject.problem):
        text = say("All the bases are parallel.", "Toutes les bases sont parallèles.")
        yield Paragraph([text])
        return
    caption = say(
        "Changes of basis, each angle drawn small and positive",
        "Changements de base, chaque angle étant dessiné petit et positif",
    )
    yield Picture("angles", angles_figure(subject.problem, title=False), [caption])


def mobility(subject: Subject) -> Iterator[Block]:
    ranks = ranks_of(subject.problem)
    loops = ", ".join("–".join([*loop, loop[0]]) for loop in loops_of(subject.model))
    yield Paragraph(
        [
            say(f"Independent loops: {loops}.", f"Boucles indépendantes : {loops}.")
            if loops
            else say("The chain is open: it has no loop.", "La chaîne est ouverte, sans boucle.")
        ]
    )
    for step in counting(subject.problem, ranks):
        line: list[str | Tex] = []
        for part in step._replace(text=capital(step.text)).parts():
            line += _counts(part) if isinstance(part, str) else [formula(part)]
        yield Paragraph(line, "bullet")
        yield from (Equation(pieces(relation)) for relation in step.lines)


def _counts(text: str) -> Line:
    """The sums of a count come as plain text."""

    def typeset(sum_: str) -> Tex:
        sum_ = sum_.replace("gamma", r"\gamma").replace("*", r" \times ")
        return Tex(re.sub(r"\b([IEr])([cs])\b", r"\1_\2", sum_))

    return [typeset(part) if odd % 2 else part for odd, part in enumerate(_COUNT.split(text))]
