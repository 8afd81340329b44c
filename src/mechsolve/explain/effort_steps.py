"""The working for an effort: what is isolated, the actions on it, and the equation projected."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import substitute
from mechsolve.algebra.expr import ONE, Expr, symbol, total
from mechsolve.algebra.functions import absolute
from mechsolve.algebra.vectors import Vec
from mechsolve.explain.kinetic_steps import mass_steps
from mechsolve.explain.load_steps import load_in_words
from mechsolve.explain.point_steps import PointWorking, too_long_step
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message, joined
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator, scalars_of
from mechsolve.quantities import point_motion
from mechsolve.results.answer import ActionPair, FreeBodyTitle, Step, bullet
from mechsolve.symbolic.efforts.isolations import Isolation
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.symbolic.forms.simplifier import Simplifier

_WORK = 1_000_000  # of exact algebra, for the working of one effort


class EffortWorking:
    """The steps of the free-body method: isolate solids, list the actions, apply one theorem.

    It remembers the unknowns that it has solved for, so that a later working builds on them.
    """

    def __init__(self, simplifier: Simplifier, efforts: LiteralEfforts) -> None:
        self._model, self._simplifier, self._efforts = efforts.model, simplifier, efforts
        self._solved: dict[str, Expr] = {}
        self._used: set[Isolation] = set()  # the equations that gave them
        self._listed: set[tuple[str, ...]] = set()  # the solids whose actions were listed

    def of_unknown(self, unknown: EffortComponent) -> list[Step]:
        """The working for an actuator's effort or a reaction, up to its result."""
        with suppress(TooLargeError), budget(_WORK):
            if unknown.follows:
                return [*self._steps({unknown.follows.name: ONE}), self._radial_force(unknown)]
            if unknown.role is Role.VISCOUS:
                line = Relation(
                    t.Name(unknown.name), self._simplifier.tree(self._efforts.component(unknown))
                )
                return [Step(Message("Viscous friction is against the motion:"), (line,))]
            if unknown.name in self._solved:
                return [Step(Message("{unknown} was found above.", unknown=t.Name(unknown.name)))]
            return self._steps({unknown.name: ONE}, stated=False)
        return [too_long_step()]

    def of_components(self, components: Iterable[EffortComponent]) -> list[Step]:
        """The equations that give these unknowns, each with its formula."""
        steps: list[Step] = []
        for each in components:
            steps += self._steps({(each.follows or each).name: ONE})
            steps += [self._radial_force(each)] if each.follows else []
        return steps

    def of_isolations(self, isolations: Iterable[Isolation]) -> list[Step]:
        """The actions, the inertia and the theorem of each of these equations, left unsolved."""
        steps: list[Step] = []
        for each in isolations:
            steps += self._free_body(each.solids, again=each.solids in self._listed)
            self._listed.add(each.solids)
            steps += [step for step in self._inertia(each) if step not in steps]
            steps.append(self._equation(each, {}))
        return steps

    def of_formula(self, tree: Tree) -> list[Step]:
        """The working for the unknowns that a formula holds, then the formula in terms of them."""
        efforts = self._efforts
        if isinstance(tree, t.Name):
            return self.of_unknown(efforts.actions.named[tree.name])
        with suppress(TooLargeError), budget(_WORK):
            value, steps = ExactEvaluator(self._model).read(tree), []
            for part in scalars_of(value):
                shares = efforts.shares(part)[1]
                together = efforts.indeterminate_part(shares)
                alone = shares.keys() - together.keys()
                steps += self.of_components(u for u in efforts.actions.unknowns if u.name in alone)
                steps += self._steps(together) if together else []
            if isinstance(value, Vec):
                value = value.map(lambda part: efforts.shares(part)[0])
            else:
                value = efforts.shares(value)[0]
            line = Relation(tree, self._simplifier.tree(value))
            if line.left == line.right:
                return steps
            return [*steps, Step(Message("In the components of the joints' actions:"), (line,))]
        return [too_long_step()]

    def _radial_force(self, unknown: EffortComponent) -> Step:
        assert unknown.follows
        size = absolute(symbol(unknown.follows.name)) * unknown.factor
        line = Relation(t.Name(unknown.name), self._simplifier.write(size))
        return Step(Message("The teeth push along their pressure angle:"), (line,))

    def _steps(self, shares: dict[str, Expr], stated: bool = True) -> list[Step]:
        """The equations that give Σ share · unknown, each solved if it holds one new unknown.

        The formula of the last is left out unless `stated`: the result that follows gives it.
        """
        efforts, write = self._efforts, self._simplifier.write
        if shares.keys() <= self._solved.keys() | efforts.symbolic:
            return []
        if (needed := efforts.isolations.needed_for(shares)) is None:
            return [Step(Message("No working: no set of isolated solids gives this effort."))]
        unknowns = {
            each.name: each
            for each in efforts.actions.unknowns
            if each.name in efforts.isolations.columns
        }
        solved, used, listed = dict(self._solved), set(self._used), set(self._listed)
        steps: list[Step] = []
        isolated: tuple[str, ...] = ()
        for isolation in (each for each in needed if each not in self._used):
            if isolation.solids != isolated:
                isolated = isolation.solids
                steps += self._free_body(isolated, again=isolated in listed)
                listed.add(isolated)
            steps += [step for step in self._inertia(isolation) if step not in steps]
            steps.append(self._equation(isolation, {n: e for n, e in solved.items() if not e}))
            held = efforts.shares(efforts.sides(isolation)[0])[1]
            radial = [
                each for each in efforts.actions.unknowns if each.follows and each.name in held
            ]
            steps[-1:-1] = [step for step in map(self._radial_force, radial) if step not in steps]
            new = [name for name in held if name in unknowns and name not in solved]
            if len(new) == 1:
                (name,) = new
                used.add(isolation)
                solved[name] = efforts.gathered(efforts.formula(unknowns[name]))
                if stated or name not in shares:
                    lines = (*steps[-1].lines, Relation(t.Name(name), write(solved[name])))
                    steps[-1] = steps[-1]._replace(lines=tuple(dict.fromkeys(lines)))
        direct = len(shares) > 1 and len(needed) == 1  # that equation is the sum itself
        if not (direct or shares.keys() <= solved.keys()):
            wanted = write(total(share * symbol(name) for name, share in shares.items()))
            steps.append(
                Step(Message("Eliminate the other unknowns to get {unknown}.", unknown=wanted))
            )
            if isinstance(wanted, t.Name):
                solved[wanted.name] = efforts.gathered(efforts.formula(unknowns[wanted.name]))
                if stated:
                    line = Relation(wanted, write(solved[wanted.name]))
                    steps[-1] = steps[-1]._replace(lines=(line,))
        # Only now, since a working that outgrows its budget is not shown.
        self._solved, self._used, self._listed = solved, used, listed
        return steps

    def _free_body(self, solids: tuple[str, ...], again: bool) -> list[Step]:
        names = ", ".join(solids)
        if again:
            return [Step(Message("Isolate {solids} again.", solids=names))]
        title = Message("Isolate {solids}. The actions on it are:", solids=names)
        actions = self._external_actions(solids)
        return [
            Step(FreeBodyTitle(title, solids), leads=True),
            *(Step(bullet(action)) for action in actions),
        ]

    def _external_actions(self, solids: tuple[str, ...]) -> Iterator[Message]:
        """The joints, weights and loads that act on these solids from outside."""
        model, efforts, tree = self._model, self._efforts, self._simplifier.tree
        for joint in efforts.isolations.boundary(solids):
            names = [
                t.Name(unknown.name)
                for unknown in (*efforts.actions.unknowns, *efforts.actions.viscous)
                if unknown.joint is joint and unknown.role is not Role.UNLOCATED
            ]
            kind, pair, listed = joint.kind.title, ActionPair(*joint.solids), joined(", ", names)
            if joint.points:
                yield Message(
                    "{kind} {pair} at {point}: {unknowns}",
                    point=joint.centre,
                    kind=kind,
                    pair=pair,
                    unknowns=listed,
                )
            else:
                yield Message("{kind} {pair}: {unknowns}", kind=kind, pair=pair, unknowns=listed)
        for mass in model.masses:
            if mass.solid in solids and model.gravity and mass.mass:
                weight = tree(efforts.vector(model.gravity) * mass.mass)
                if mass.unknown_centre:
                    yield Message("weight of {solid}: {weight}", solid=mass.solid, weight=weight)
                elif mass.offset and mass.shape:
                    yield Message(
                        "weight of {solid}, at {offset} from {point}: {weight}",
                        solid=mass.solid,
                        offset=tree(mass.offset),
                        point=mass.point,
                        weight=weight,
                    )
                elif mass.offset:
                    yield Message(
                        "weight of {solid}, at the middle of its rod: {weight}",
                        solid=mass.solid,
                        weight=weight,
                    )
                else:
                    yield Message(
                        "weight of {solid}, at {point}: {weight}",
                        solid=mass.solid,
                        point=mass.point,
                        weight=weight,
                    )
        for load in model.loads:
            borne = load.solid in solids  # or else they exert it, and bear its opposite
            if borne == (load.by in solids):
                continue
            if load.distribution:
                yield load_in_words(model, self._simplifier, load, borne)
                continue
            if force := efforts.vector(load.force):
                yield Message(
                    "force at {point}: {force}",
                    point=load.point,
                    force=tree(force if borne else -force),
                )
            if torque := efforts.vector(load.torque):
                yield Message("torque: {torque}", torque=tree(torque if borne else -torque))

    def _equation(self, isolation: Isolation, zeros: dict[str, Expr]) -> Step:
        """The resultant or moment theorem along one axis: unknowns + loads = inertia terms.

        `zeros` holds the unknowns already found to be zero, which are left out.
        """
        model, efforts, write = self._model, self._efforts, self._simplifier.write
        solids, point, direction = isolation
        along = isolation.axis(model.points)
        if isinstance(direction, str):
            assert point
            axis: Tree = model.scope.chord(point, direction)
        else:
            axis = write.unit_vector(direction)
        unknowns, needed = efforts.sides(isolation)
        unknowns = substitute(unknowns, zeros)
        column = 0 if point is None else 1  # the resultant, or the moment
        loads = total(
            action(solid, point or model.origin)[column].dot(along)
            for solid in solids
            for action in (efforts.applied, efforts.viscous_wrench)
        )
        dynamic = efforts.gathered(needed + efforts.gathered(loads)) if model.inertia else loads * 0
        left = t.summed([write(part) for part in (unknowns, efforts.gathered(loads)) if part])
        lines = [Relation(left, write(dynamic))]
        if point and dynamic:
            moment = t.Call("dot", (self._dynamic_moment(isolation), axis))
            lines.insert(0, Relation(moment, lines[0].right))
        return Step(
            theorem_in_words(model.inertia and bool(model.masses), point, axis), tuple(lines)
        )

    def _dynamic_moment(self, isolation: Isolation) -> t.Quantity:
        return t.Quantity("delta", isolation.point, isolation.solids, self._model.ground)

    def _inertia(self, isolation: Isolation) -> list[Step]:
        """The dynamic moment, or the accelerations, that the theorem needs."""
        model, simplifier, efforts = self._model, self._simplifier, self._efforts
        if not model.inertia:
            return []
        if isolation.point:
            return mass_steps(model, simplifier, self._dynamic_moment(isolation))
        masses = [mass for mass in model.masses if mass.solid in isolation.solids and mass.mass]
        working, steps = PointWorking(model, simplifier), []
        for mass in masses:
            if mass.offset and not mass.unknown_centre:
                velocity = efforts.centre_velocity(mass, model.ground)
                text = Message(
                    "The middle of the rod {solid} has the acceleration {acceleration}.",
                    solid=mass.solid,
                    acceleration=simplifier.tree(efforts.vector_rate(velocity, model.ground)),
                )
                if mass.shape:
                    text = Message(
                        "The centre of the shape at {point} has the acceleration {acceleration}.",
                        point=mass.point,
                        acceleration=text.fields["acceleration"],
                    )
                steps.append(Step(text))
            else:
                own = t.Quantity(point_motion(2).name, mass.point, (mass.solid,), model.ground)
                steps.append(Step(Message("Acceleration:"), (working.equals(own),)))
        return steps


def theorem_in_words(dynamic: bool, point: str | None, axis: Tree | Message) -> Message:
    """The name of the theorem on moments at `point`, or on forces if that is None."""
    if point and dynamic:
        return Message(
            "The dynamic moment theorem at {point}, along {axis}:", point=point, axis=axis
        )
    if point:
        return Message(
            "The static moment theorem at {point}, along {axis}:", point=point, axis=axis
        )
    if dynamic:
        return Message("The dynamic resultant theorem, along {axis}:", axis=axis)
    return Message("The static resultant theorem, along {axis}:", axis=axis)
