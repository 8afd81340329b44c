"""A mechanism as a command sees it: the file, its study and the options that change it."""

from __future__ import annotations

import logging
import os
import random
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.trig import is_zero
from mechsolve.description.reader import FileContent, read_description, read_forgivingly
from mechsolve.description.records import Description
from mechsolve.dimensions import ANGLE, LENGTH, PURE
from mechsolve.language.spelling import canonical_name
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import (
    InputError,
    Mistakes,
    NoAnswerError,
    Text,
    place_of,
    suggestion,
)
from mechsolve.messages.notes import listening, note
from mechsolve.model.build.builder import build
from mechsolve.model.build.clashes import refuse_clashes
from mechsolve.model.build.mistakes import add_mistakes
from mechsolve.model.build.study import read_constraint, with_inputs
from mechsolve.model.mechanics.actions import with_reactions
from mechsolve.model.mechanics.constraints import Constraints, constraints_of
from mechsolve.model.mechanism import Model
from mechsolve.symbolic.forms.simplifier import Simplifier

_log = logging.getLogger(__name__)

if TYPE_CHECKING:
    from mechsolve.language.tree import Tree
    from mechsolve.numeric.kinematics.assembly import Assembly
    from mechsolve.numeric.solver.numeric_solver import NumericSolver
    from mechsolve.numeric.solver.samples import Samples
    from mechsolve.results.stream import Column
    from mechsolve.symbolic.closure.input_output import InputOutputLaws
    from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts

_STAND_INS = 40


class ModelOptions(NamedTuple):
    """What `--input`, `--constraint` and `--basis` add to a file."""

    inputs: Sequence[str] = ()
    constraints: Sequence[str] = ()
    basis: str | None = None  # that reactions such as `X01` are along

    def applied(self, model: Model) -> Model:
        if self.inputs:
            model = with_inputs(model, [Text(each, place_of(each)) for each in self.inputs])
        if self.constraints:
            added = [
                read_constraint(model, Text(each, place_of(each))) for each in self.constraints
            ]
            model = replace(model, constraints=[*model.constraints, *added])
        if self.basis in model.frames and (model.loads or model.masses):
            model = with_reactions(model, self.basis)
        return model


class Variant(NamedTuple):
    """A model that is already built, and that drives or loads the file's mechanism otherwise."""

    model: Model
    of: Model  # the file's own, whose `start` chooses the assembly
    assembly: Assembly | None = None  # with stand-ins for empty parameters, if it is imposed


class Problem:
    """A model with its options, and its solvers. Each solver is made when first needed, once."""

    def __init__(
        self, file: Description, options: ModelOptions | None = None, variant: Variant | None = None
    ) -> None:
        self.file, self.options = file, options or ModelOptions()
        if variant is None:
            own = build(file)
            variant = Variant(self.options.applied(own), own)
        model, self._own, self._imposed = variant
        self.model, self.scope = model, model.scope
        self._asked_at: Callable[[], Mapping[str, float]] = dict
        self.known_columns: dict[tuple[Tree, str | None], list[Column]] = {}  # by formula, basis
        parameters = model.parameters
        self.values = {n: parameters.values[n] for n in parameters.free if n in parameters.values}

    @classmethod
    def read(
        cls,
        source: str | os.PathLike[str] | FileContent,
        study: str | None = None,
        changes: Mapping[str, str] | None = None,
        inputs: Sequence[str] = (),
        constraints: Sequence[str] = (),
        *,
        basis: str | None = None,
    ) -> Problem:
        """From a file or a bundled name. A bad one raises all its independent mistakes at once."""
        mistakes = Mistakes()
        with mistakes.gather():
            file = _changed(read_description(source).with_study(study), changes or {})
            return cls(file, ModelOptions(inputs, constraints, basis))._with_definitions_checked()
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

    def _with_definitions_checked(self) -> Problem:
        """A definition that restates the joints has to agree with them, whatever is then asked."""
        model = self.model
        gaps = (loop.gap.components(model.frames[model.ground]) for loop in model.restated)
        if not all(is_zero(part) for gap in gaps for part in gap):
            # Assembling raises an `InputError` if it does not. Any other failure can wait.
            with suppress(NoAnswerError):
                _ = self.generic_solver
        return self

    def checked(self) -> Problem:
        """Itself, unless two joints side by side leave a named variable no motion."""
        refuse_clashes(self.model)
        return self

    def changed(self, changes: Mapping[str, str]) -> Problem:
        """The same with new values for some parameters, as `--set` gives them."""
        with listening(lambda _: None):  # what there is to say of the file has been said
            return Problem(_changed(self.file, changes), self.options)

    def refiled(self, **changes: Any) -> Problem:
        """With some keys of the file replaced, and the options that change those keys dropped."""
        inputs, constraints, basis = self.options
        options = ModelOptions(
            () if "inputs" in changes else inputs,
            () if "constraints" in changes else constraints,
            basis,
        )
        return Problem(self.file.model_copy(update=changes), options)

    def with_inputs(self, inputs: Sequence[str]) -> Problem:
        """The same driven by other variables or formulas, as `--input` gives them."""
        options = self.options._replace(inputs=inputs)
        model = with_inputs(self.model, [Text(each, place_of(each)) for each in inputs])
        return Problem(self.file, options, Variant(model, self._own))

    def varied(self, **changes: Any) -> Problem:
        """The same with some fields of its model replaced, on the same assembly."""
        variant = Variant(replace(self.model, **changes), self._own)
        return Problem(self.file, self.options, variant)

    @cached_property
    def constraints(self) -> Constraints:
        """Every equation on the motion besides the loops: transmissions, motors, laws in time."""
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
        """The numeric solver, assembled with the file's values."""
        from mechsolve.numeric.solver.numeric_solver import NumericSolver
        from mechsolve.problem.assembly_note import note_assemblies

        assembly = self._assembled(self.values)
        model = self.model
        if model.named and not (
            assembly.system.inputs or model.loads or model.masses or model.constraints
        ):
            note(Message("the joints leave no motion: this is a rigid structure"))
        note_assemblies(assembly)
        return NumericSolver(assembly)

    def solver_of_positions(self) -> NumericSolver:
        """One that leaves out the conditions on speeds, which have no say in the start pose.

        It serves where no input can drive them, as on a ball that rolls from its angles' pole.
        """
        from mechsolve.numeric.kinematics.start_pose import assembled
        from mechsolve.numeric.solver.numeric_solver import NumericSolver

        constraints = replace(self.constraints, rates=[])
        return NumericSolver(assembled(self.model, constraints, None, self.values))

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
        """The numeric solver with stand-ins for the parameters left empty: for ranks and checks."""
        from mechsolve.numeric.solver.numeric_solver import NumericSolver
        from mechsolve.problem.assembly_note import note_assemblies

        if self._imposed:
            return NumericSolver(self._imposed)
        if not self.model.parameters.empty:
            return self.solver
        assembly = self._assembled_with_stand_ins()
        note_assemblies(assembly, self.model.parameters.empty)
        return NumericSolver(assembly)

    def _assembled_with_stand_ins(self) -> Assembly:
        for seed in range(_STAND_INS):
            with suppress(NoAnswerError):
                return self._assembled(self.stand_ins(seed))
            _log.debug("stand-ins %d for the empty parameters do not assemble", seed)
            if self.has_dimensions:
                break
        return self._assembled(self.stand_ins(0))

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
        """The literal input/output laws of the file's assembly."""
        return self._laws(False)

    @cached_property
    def all_laws(self) -> InputOutputLaws:
        """The same laws, in forms that serve every assembly."""
        return self._laws(True)

    @cached_property
    def literal_efforts(self) -> LiteralEfforts:
        from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts

        solver = self.generic_solver
        if not self.model.has_dry_friction:
            return LiteralEfforts(solver, self.samples, lambda: self.laws)
        from mechsolve.numeric.solver.sliding_state import SlidingState
        from mechsolve.symbolic.efforts.friction_efforts import FrictionEfforts

        state = SlidingState(solver, self.samples, self._asked_at())
        return FrictionEfforts(solver, self.samples, lambda: self.laws, state)

    def asked_at(self, state: Callable[[], Mapping[str, float]]) -> Problem:
        """The same, with its formulas of efforts for the way that its joints slide at a state."""
        other = copy(self)
        other._asked_at = state
        vars(other).pop("literal_efforts", None)
        return other

    def other_assemblies(self) -> Iterator[Problem]:
        """With dimensions left empty, `start` can't tell which assembly is meant."""
        from mechsolve.numeric.kinematics.assembly import Assembly

        for state in () if self.has_dimensions else self.generic_solver.assembly.others:
            assembly = Assembly(self.generic_solver.system, state)
            yield Problem(self.file, self.options, Variant(self.model, self._own, assembly))

    def stand_ins(self, seed: int = 0) -> dict[str, float]:
        """The parameters, with a plausible value drawn for each one that is empty."""
        draw = random.Random(seed).uniform
        dimensions = {name: kind.dimension for name, kind in self.scope.constants.items()}
        size = max((abs(v) for n, v in self.values.items() if dimensions[n] == LENGTH), default=1.0)
        ranges = {
            LENGTH: (0.2 * size, 1.5 * size),
            ANGLE: (0.3, 1.1),
            PURE: (3.0, 9.0),
            None: (0.5, 1.5),
        }
        # Little friction, so that nothing jams.
        own = dict.fromkeys(self.model.coefficients, (0.03, 0.08))
        own |= dict.fromkeys(self.model.efficiencies, (0.85, 0.95))
        return self.values | {
            name: draw(*own.get(name, ranges.get(dimensions[name], ranges[None])))
            for name in self.model.parameters.empty
        }

    def assembly_with(self, values: Mapping[str, float]) -> Assembly:
        """The assembly that `start` picks for other values of the parameters, with no note."""
        return self._recent_assemblies(tuple(values.items()))

    @cached_property
    def _recent_assemblies(self) -> Callable[[tuple[tuple[str, float], ...]], Assembly]:
        return lru_cache(maxsize=16)(lambda values: self._assembled(dict(values)))

    def _assembled(self, values: Mapping[str, float]) -> Assembly:
        from mechsolve.numeric.kinematics.start_pose import assembled, redriven

        model, own = self.model, None
        if model is not self._own:
            # Other inputs drive the same assembly, provided the file's own make sense.
            with suppress(InputError, NoAnswerError):
                own = assembled(self._own, constraints_of(self._own), self._own.inputs, values)
        if own:
            return redriven(own, model, self.constraints, model.inputs)
        return assembled(model, self.constraints, model.inputs, values)

    @property
    def last_moving_point(self) -> list[str]:
        """The last point of the file that is not the ground's, in a list that may be empty."""
        points = [*self.scope.points, *map(str, self.file.points)]
        return [point for point in points if point not in self.model.fixed[self.model.ground]][-1:]

    @property
    def inputs(self) -> list[str]:
        if self.is_open:
            return list(self.model.variables) if self.model.inputs is None else self.model.inputs
        return self.generic_solver.inputs


def _implied_parameters(file: Description) -> Collection[str]:
    """The names that a file with no `parameters` leaves literal."""
    if file.lists_parameters:
        return ()
    with listening(lambda _: None):
        return build(file).parameters.written


def _changed(file: Description, changes: Mapping[str, str]) -> Description:
    parameters = dict(file.parameters)
    for typed, text in changes.items():
        name = canonical_name(typed)
        if name not in parameters and name not in _implied_parameters(file):
            variables = {
                n for j in file.joints for n in (j.angle, j.distance, *j.angles, *j.distances)
            }
            hint = (
                Message("; for a variable, use `--at`")
                if name in variables
                else suggestion(name, parameters)
            )
            raise InputError(
                Message("the file has no parameter `{name}`{hint}", name=typed, hint=hint),
                place_of(typed),
            )
        parameters[Text(name)] = Text(text, place_of(text) or place_of(typed))
    return file.model_copy(update={"parameters": parameters}) if changes else file
