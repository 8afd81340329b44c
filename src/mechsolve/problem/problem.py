"""A mechanism as a command sees it: the file, its study and the options that change it."""

from __future__ import annotations

import os
import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.trig import is_zero
from mechsolve.description.reader import read_description, read_forgivingly
from mechsolve.description.records import Description
from mechsolve.dimensions import ANGLE, LENGTH, PURE
from mechsolve.language.spelling import canonical_name
from mechsolve.messages.errors import (
    InputError,
    Mistakes,
    NoAnswerError,
    Text,
    place_of,
    suggestion,
)
from mechsolve.messages.notes import listening, note, say
from mechsolve.model.build.builder import build
from mechsolve.model.build.clashes import refuse_clashes
from mechsolve.model.build.mistakes import add_mistakes
from mechsolve.model.build.study import read_constraint, read_inputs
from mechsolve.model.mechanics.constraints import Constraints, constraints_of
from mechsolve.symbolic.forms.simplifier import Simplifier

if TYPE_CHECKING:
    from mechsolve.numeric.kinematics.assembly import Assembly
    from mechsolve.numeric.solver.numeric_solver import NumericSolver
    from mechsolve.numeric.solver.samples import Samples
    from mechsolve.symbolic.closure.input_output import InputOutputLaws
    from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts

_STAND_INS = 40


class Problem:
    def __init__(
        self,
        file: Description,
        changes: Mapping[str, str] | None = None,
        inputs: Sequence[str] = (),
        constraints: Sequence[str] = (),
    ) -> None:
        """`changes` gives parameters new values; `inputs` and `constraints` are as the options."""
        self.file = _changed(file, changes or {})
        self._options = inputs, constraints
        self._own = model = build(self.file)
        if inputs:
            names = [Text(canonical_name(name), place_of(name)) for name in inputs]
            model = replace(model, inputs=read_inputs(model, names))
        if constraints:
            added = [read_constraint(model, Text(text, place_of(text))) for text in constraints]
            model = replace(model, constraints=[*model.constraints, *added])
        self.model, self.scope = model, model.scope
        parameters = model.parameters
        self.values = {n: parameters.values[n] for n in parameters.free if n in parameters.values}
        ground = model.frames[model.ground]
        if not all(
            is_zero(part) for loop in model.restated for part in loop.gap.components(ground)
        ):
            with suppress(NoAnswerError):
                _ = self.generic_solver

    @classmethod
    def read(
        cls,
        source: str | os.PathLike[str],
        study: str | None = None,
        changes: Mapping[str, str] | None = None,
        inputs: Sequence[str] = (),
        constraints: Sequence[str] = (),
    ) -> Problem:
        mistakes = Mistakes()
        with mistakes.gather():
            return cls(read_description(source).with_study(study), changes, inputs, constraints)
        first = len(mistakes.found)
        with suppress(InputError, TooLargeError), budget(100_000), listening(lambda _: None):
            add_mistakes(
                _changed(read_forgivingly(source).with_study(study), changes or {}), mistakes
            )
        # One message a line is enough, and the first reading's is the surest.
        told = {place for place, _ in mistakes.found[:first]}
        mistakes.found[first:] = [each for each in mistakes.found[first:] if each[0] not in told]
        mistakes.found.sort(key=lambda each: (len(each[0]), each[0]))
        raise mistakes.error()

    def checked(self) -> Problem:
        refuse_clashes(self.model)
        return self

    def changed(self, changes: Mapping[str, str]) -> Problem:
        return Problem(self.file, changes, *self._options)

    def refiled(self, **changes: Any) -> Problem:
        """With some keys of the file replaced, and the options that change those keys dropped."""
        inputs, constraints = self._options
        options = (
            () if "inputs" in changes else inputs,
            () if "constraints" in changes else constraints,
        )
        return Problem(self.file.model_copy(update=changes), None, *options)

    def varied(self, **changes: Any) -> Problem:
        """The same with some fields of its model replaced, on the same assembly."""
        other = object.__new__(Problem)
        other.file, other._options, other._own = self.file, self._options, self._own
        other.model, other.scope, other.values = (
            replace(self.model, **changes),
            self.scope,
            self.values,
        )
        return other

    @cached_property
    def constraints(self) -> Constraints:
        return constraints_of(self.model)

    @cached_property
    def simplifier(self) -> Simplifier:
        return Simplifier(self.model)

    @property
    def is_open(self) -> bool:
        """Whether every variable is free."""
        model, constraints = self.model, self.constraints
        tied = constraints.scalar_constraints or constraints.positions or constraints.rates
        return not (tied or model.loops or model.orientation_closures or model.free_frames)

    @cached_property
    def solver(self) -> NumericSolver:
        """Assembled with the file's values."""
        from mechsolve.numeric.solver.numeric_solver import NumericSolver

        assembly = self._assembled(self.values)
        model = self.model
        if model.named and not (
            assembly.system.inputs or model.loads or model.masses or model.constraints
        ):
            note(
                say(
                    "the joints leave no motion: this is a rigid structure",
                    "les liaisons ne laissent aucun mouvement : c'est une structure rigide",
                )
            )
        if assembly.undecided:
            text = say(
                "there are several assemblies and `start` does not choose: this is the one "
                "with angles nearest zero and distances positive",
                "il y a plusieurs assemblages et `start` ne tranche pas : voici celui dont les "
                "angles sont les plus proches de zéro et les distances positives",
            )
            names = say(" or ", " ou ").join(assembly.differing[:3])
            hint = say(f"; to choose, give it {names}", f" ; pour choisir, donnez-lui {names}")
            note(text + hint * bool(names))
        return NumericSolver(assembly)

    @cached_property
    def has_dimensions(self) -> bool:
        """Whether the parameters that the motion depends on all have a value."""
        from mechsolve.numeric.codegen.program import MissingValueError

        try:
            _ = self.solver
        except MissingValueError:
            return False
        return True

    @cached_property
    def generic_solver(self) -> NumericSolver:
        """The same, with some values for the parameters left empty: for ranks and checks."""
        from mechsolve.numeric.solver.numeric_solver import NumericSolver

        if not self.model.parameters.empty:
            return self.solver
        for seed in range(_STAND_INS):
            with suppress(NoAnswerError):
                return NumericSolver(self._assembled(self.stand_ins(seed)))
            if self.has_dimensions:
                break
        return NumericSolver(self._assembled(self.stand_ins(0)))

    @cached_property
    def samples(self) -> Samples:
        from mechsolve.numeric.solver.samples import Samples

        return Samples(self.generic_solver)

    def _laws(self, every_branch: bool) -> InputOutputLaws:
        from mechsolve.symbolic.closure.input_output import InputOutputLaws
        from mechsolve.symbolic.closure.position_laws import PositionLaws

        inputs, known = self.generic_solver.inputs, self.generic_solver.system.known
        positions = PositionLaws(
            self.model, self.constraints, inputs, self.samples, known, every_branch
        )
        return InputOutputLaws(positions, self.constraints, self.samples, every_branch)

    @cached_property
    def laws(self) -> InputOutputLaws:
        """On the file's assembly."""
        return self._laws(False)

    @cached_property
    def all_laws(self) -> InputOutputLaws:
        """Fit for every assembly."""
        return self._laws(True)

    @cached_property
    def literal_efforts(self) -> LiteralEfforts:
        from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts

        return LiteralEfforts(self.generic_solver, self.samples, lambda: self.laws)

    def other_assemblies(self) -> Iterator[Problem]:
        """With dimensions left empty, `start` can't tell which assembly is meant."""
        from mechsolve.numeric.kinematics.assembly import Assembly
        from mechsolve.numeric.solver.numeric_solver import NumericSolver

        for state in () if self.has_dimensions else self.generic_solver.assembly.others:
            other = self.varied()
            other.generic_solver = NumericSolver(Assembly(self.generic_solver.system, state))
            yield other

    def stand_ins(self, seed: int = 0) -> dict[str, float]:
        draw = random.Random(seed).uniform
        dimensions = {name: kind.dimension for name, kind in self.scope.constants.items()}
        size = max((abs(v) for n, v in self.values.items() if dimensions[n] == LENGTH), default=1.0)
        ranges = {
            LENGTH: (0.2 * size, 1.5 * size),
            ANGLE: (0.3, 1.1),
            PURE: (3.0, 9.0),
            None: (0.5, 1.5),
        }
        return self.values | {
            name: draw(*ranges.get(dimensions[name], ranges[None]))
            for name in self.model.parameters.empty
        }

    def _assembled(self, values: Mapping[str, float]) -> Assembly:
        from mechsolve.numeric.kinematics.start_pose import assembled, variables_at

        model, pose = self.model, None
        if model is not self._own:
            # Other inputs drive the same assembly, provided the file's own make sense.
            with suppress(InputError, NoAnswerError):
                own = assembled(self._own, constraints_of(self._own), self._own.inputs, values)
                pose = variables_at(own.system, own.start)
        return assembled(model, self.constraints, model.inputs, values, pose)

    @property
    def last_moving_point(self) -> list[str]:
        """Or none, if all are the ground's."""
        points = [*self.scope.points, *map(str, self.file.points)]
        return [point for point in points if point not in self.model.fixed[self.model.ground]][-1:]

    @property
    def inputs(self) -> list[str]:
        if self.is_open:
            return list(self.model.variables) if self.model.inputs is None else self.model.inputs
        return self.generic_solver.inputs


def _changed(file: Description, changes: Mapping[str, str]) -> Description:
    parameters = dict(file.parameters)
    for typed, text in changes.items():
        name = canonical_name(typed)
        if name not in parameters:
            variables = {
                n for j in file.joints for n in (j.angle, j.distance, *j.angles, *j.distances)
            }
            hint = (
                "; for a variable, use `--at`"
                if name in variables
                else suggestion(name, parameters)
            )
            raise InputError(f"the file has no parameter `{typed}`{hint}", place_of(typed))
        parameters[Text(name)] = Text(text, place_of(text) or place_of(typed))
    return file.model_copy(update={"parameters": parameters}) if changes else file
