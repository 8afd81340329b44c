"""Inverse dynamics of seeded random mechanisms, against routes that share no code with it."""

from __future__ import annotations

import numpy as np
import pytest

import mechsolve
from support.random_bodies import Arm, FourBar, lagrange, pinocchio_model
from support.running import written


def close(got, expected, share=1e-9):
    np.testing.assert_allclose(got, expected, rtol=0, atol=share * np.abs(expected).max())


def state(q, rate, acceleration):
    return {
        f"q{index}{suffix}": float(value)
        for suffix, values in (("", q), ("_dot", rate), ("_ddot", acceleration))
        for index, value in enumerate(values, 1)
    }


@pytest.mark.parametrize("seed", range(10))
def test_an_arm_follows_lagranges_equations(tmp_path, seed):
    draw = np.random.default_rng(seed)
    arm = Arm(draw, 2 + seed % 3)
    mechanism = mechsolve.load(written(tmp_path, arm.file()))
    q, rate, acceleration = draw.uniform(-2, 2, (3, arm.size))
    at = state(q, rate, acceleration)
    efforts, energy = lagrange(arm.bodies, arm.poses, q, rate, acceleration)
    close([mechanism.value(f"C{i + 1}", at) for i in range(arm.size)], efforts, 1e-8)
    everything = "+".join(str(i + 1) for i in range(arm.size))
    close(mechanism.value(f"Ec({everything}/0)", at), energy)


@pytest.mark.parametrize("seed", range(8))
def test_a_four_bar_follows_lagranges_equation(tmp_path, seed):
    draw = np.random.default_rng(100 + seed)
    linkage = FourBar(draw)
    mechanism = mechsolve.load(written(tmp_path, linkage.file()))
    for q, rate, acceleration in draw.uniform(-3, 3, (3, 3, 1)):
        at = state(q, rate, acceleration)
        efforts, energy = lagrange(linkage.bodies, linkage.poses, q, rate, acceleration)
        close(mechanism.value("C1", at), efforts[0], 1e-7)
        close(mechanism.value("Ec(1+2+3/0)", at), energy)


@pytest.mark.parametrize("seed", range(10))
def test_an_arm_agrees_with_pinocchio(tmp_path, seed):
    pin = pytest.importorskip("pinocchio")
    draw = np.random.default_rng(200 + seed)
    arm = Arm(draw, 2 + seed % 5)
    mechanism = mechsolve.load(written(tmp_path, arm.file()))
    model = pinocchio_model(pin, arm)
    data = model.createData()
    q, rate, acceleration = draw.uniform(-2, 2, (3, arm.size))
    at = state(q, rate, acceleration)
    efforts = pin.rnea(model, data, q, rate, acceleration).copy()
    close([mechanism.value(f"C{i + 1}", at) for i in range(arm.size)], efforts, 1e-12)
    for solid in (1, arm.size):
        pair, basis, action = f"{solid - 1}->{solid}", str(solid), data.f[solid]
        close(mechanism.value(f"F({pair})", at, basis=basis), action.linear, 1e-12)
        close(mechanism.value(f"M(P{solid},{pair})", at, basis=basis), action.angular, 1e-12)
    everything = "+".join(str(i + 1) for i in range(arm.size))
    pin.computeCentroidalMomentumTimeVariation(model, data, q, rate, acceleration)
    centre = data.com[0]
    for name, torsor in (("sigma", data.hg), ("delta", data.dhg)):
        at_origin = torsor.angular + np.cross(centre, torsor.linear)
        close(mechanism.value(f"{name}(P0,{everything}/0)", at), at_origin, 1e-12)
