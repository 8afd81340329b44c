"""The five-axis arm: a million states, and its literal acceleration."""

import numpy as np
import pinocchio
import sympy
from sympy.physics import vector

import mechsolve
from mechsolve.algebra import factoring, functions
from timing import Line, agree, best

ROWS = 10**6
ANGLES = ["theta10", "theta21", "theta32", "theta43", "theta54"]
SIZES = {"H": 0.3, "L2": 0.1, "L3": 0.1, "L4": 0.06, "L5": 0.04}


def in_sympy():
    """The tip's position, the ground's frame and the angles."""
    angles = vector.dynamicsymbols(" ".join(ANGLES))
    frames = [vector.ReferenceFrame("R0")]
    for index, (angle, axis) in enumerate(zip(angles, "yzzzx", strict=True)):
        frames.append(
            frames[-1].orientnew(f"R{index + 1}", "Axis", (angle, getattr(frames[-1], axis)))
        )
    height, *lengths = sympy.symbols(list(SIZES))
    tip = height * frames[0].y + sum(
        size * f.x for size, f in zip(lengths, frames[2:], strict=True)
    )
    return tip, frames[0], angles


def lambdified(vectors, ground, angles, orders):
    names = {
        a.diff("t", n) if n else a: sympy.Symbol(f"q{n}_{i}")
        for n in range(orders)
        for i, a in enumerate(angles)
    }
    values = {sympy.Symbol(name): value for name, value in SIZES.items()}
    parts = [
        part.xreplace(names).xreplace(values) for each in vectors for part in each.to_matrix(ground)
    ]
    return sympy.lambdify(list(names.values()), parts, cse=True)


def with_pinocchio(q, rates):
    model, parent = pinocchio.Model(), 0
    kinds = [pinocchio.JointModelRY, *[pinocchio.JointModelRZ] * 3, pinocchio.JointModelRX]
    offsets = [(0, 0, 0), (0, 0.3, 0), (0.1, 0, 0), (0.1, 0, 0), (0.1, 0, 0)]
    for kind, offset, name in zip(kinds, offsets, ANGLES, strict=True):
        parent = model.addJoint(
            parent, kind(), pinocchio.SE3(np.eye(3), np.array(offset, float)), name
        )
    data, table = model.createData(), np.empty((len(q), 6))
    for row, (angles, speeds) in enumerate(zip(q, rates, strict=True)):
        pinocchio.forwardKinematics(model, data, angles, speeds)
        table[row, :3] = data.oMi[5].translation
        table[row, 3:] = pinocchio.getVelocity(model, data, 5, pinocchio.LOCAL_WORLD_ALIGNED).linear
    return table


def states():
    q, rates = np.random.default_rng(0).uniform(-3, 3, (2, 5, ROWS))
    at = dict(zip(ANGLES, q, strict=True)) | {
        f"{n}_dot": r for n, r in zip(ANGLES, rates, strict=True)
    }
    tip, ground, angles = in_sympy()
    function = lambdified([tip, tip.dt(ground)], ground, angles, 2)

    def ours():
        arm = mechsolve.load("ericc3")
        return arm.value("OE", at), arm.value("V(E,5/0)", at)

    (mine, generated), (found, theirs) = best(ours, lambda: function(*q, *rates))
    rows = np.ascontiguousarray(q.T), np.ascontiguousarray(rates.T)
    (peer,), (table,) = best(lambda: with_pinocchio(*rows), runs=2)
    agree(np.hstack(found), table)
    agree(np.hstack(found), np.transpose(theirs))
    work = "`ericc3` tip position and velocity, 10⁶ states, with `load`"
    yield Line(work, "Pinocchio from Python", mine, peer)
    yield Line(work, "`lambdify` with `cse`", mine, generated)


def literal():
    def ours():
        for cached in (factoring.shorten, factoring.factor, factoring.cost, functions.cos_sin):
            cached.cache_clear()
        return mechsolve.load("ericc3").formula("A(E,5/0)")

    def theirs():
        tip, ground, angles = in_sympy()
        return tip.dt(ground).dt(ground).simplify(), ground, angles

    (mine,), (formula,) = best(ours)
    (peer,), ((found, ground, angles),) = best(theirs, runs=1)
    state = np.random.default_rng(1).uniform(-2, 2, 15)
    names = [name + rate for rate in ("", "_dot", "_ddot") for name in ANGLES]
    value = mechsolve.load("ericc3").value(formula.plain, dict(zip(names, state, strict=True)))
    agree(value, lambdified([found], ground, angles, 3)(*state))
    plain = {
        a.diff("t", n) if n else a: sympy.Symbol(f"q{n}_{i}")
        for n in range(3)
        for i, a in enumerate(angles)
    }
    parts = [part.xreplace(plain) for matrix, _ in found.args for part in matrix if part != 0]
    sizes = (
        sympy.count_ops(formula.to_sympy()),
        sum(map(sympy.count_ops, parts)) + 2 * len(parts) - 1,
    )
    note = "; {} operations against {}".format(*sizes)
    beside = "`sympy.physics.vector`, `simplify`"
    yield Line(
        "Literal acceleration of `ericc3`",
        beside,
        mine,
        peer,
        note=note,
    )


def run():
    yield from states()
    yield from literal()
