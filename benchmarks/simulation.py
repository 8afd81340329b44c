"""Free motion against Exudyn, MuJoCo and SymPy's Lagrange method, at equal accuracy.

Each side builds its model and runs 10 s. A peer gets the coarsest of its settings that puts the tip
within `BOUND` of the reference, and so does mechsolve.
"""

from functools import partial
from pathlib import Path

import exudyn
import mujoco
import numpy as np
import sympy
import yaml
from exudyn import itemInterface as items
from scipy.integrate import solve_ivp
from sympy.physics import mechanics

import mechsolve
from timing import Line, best

DATA = Path(__file__).parents[1] / "tests" / "data" / "dynamics"
BOUND = 1e-6  # m
TOLERANCES = (1e-6, 1e-7, 1e-8, 1e-9, 1e-10)
G = 9.81


def reference(name, columns):
    cases = yaml.safe_load((DATA / "values.yml").read_text())
    (case,) = [each for each in cases if (each["file"], each["t"]) == (name, 10)]
    return np.array([case["values"][column][0] for column in columns])


def ours(name, columns, tolerance, until=10):
    table = mechsolve.load(DATA / f"{name}.yaml").simulate(until, 2, columns, tolerance=tolerance)
    return np.array([table[column][-1] for column in columns])


def tuned(work, settings, expected):
    """The work at the first of these settings that is accurate enough, and its error."""
    for setting in settings:
        if (error := np.abs(work(setting) - expected).max()) <= BOUND:
            return partial(work, setting), error
    raise SystemExit(f"{work} is still {error:.1e} m off")


def exudyn_four_bar(steps):
    """Five planar bodies and seven pivots, by the generalised-α method."""
    container = exudyn.SystemContainer()
    system = container.AddSystem()
    ground = system.AddObject(items.ObjectGround())

    def rod(x, y, angle, speeds):
        node = system.AddNode(
            items.NodeRigidBody2D(referenceCoordinates=[x, y, angle], initialVelocities=speeds)
        )
        body = system.AddObject(
            items.ObjectRigidBody2D(nodeNumber=node, physicsMass=1, physicsInertia=1 / 12)
        )
        centre = system.AddMarker(items.MarkerBodyMass(bodyNumber=body))
        system.AddLoad(items.LoadMassProportional(markerNumber=centre, loadVector=[0, -G, 0]))
        return body

    def pivot(*ends):
        markers = [
            system.AddMarker(items.MarkerBodyPosition(bodyNumber=body, localPosition=[x, 0, 0]))
            for body, x in ends
        ]
        system.AddObject(items.ObjectJointRevolute2D(markerNumbers=markers))

    cranks = [rod(x, 0.5, np.pi / 2, [0.5, 0, -1]) for x in range(3)]
    for x, crank in enumerate(cranks):
        pivot((ground, x), (crank, -0.5))
    for x in range(2):
        coupler = rod(x + 0.5, 1, 0, [1, 0, 0])
        pivot((cranks[x], 0.5), (coupler, -0.5))
        pivot((cranks[x + 1], 0.5), (coupler, 0.5))
    system.Assemble()
    settings = exudyn.SimulationSettings()
    settings.solutionSettings.writeSolutionToFile = False
    integration = settings.timeIntegration
    integration.endTime, integration.numberOfSteps, integration.verboseMode = 10, steps, 0
    integration.adaptiveStep = False
    try:
        system.SolveDynamic(settings)
    except exudyn.SolverError:  # a step has landed too near a flat pose
        return np.full(2, np.nan)
    position = exudyn.OutputVariableType.Position
    return system.GetObjectOutputBody(cranks[0], position, [0.5, 0, 0])[:2]


def sympy_pendulum(tolerance):
    sympy.core.cache.clear_cache()
    angles, time = mechanics.dynamicsymbols("a b"), mechanics.dynamicsymbols._t
    ground, end = mechanics.ReferenceFrame("N"), mechanics.Point("O")
    origin, rods = end, []
    end.set_vel(ground, 0)
    for angle in angles:
        frame = ground.orientnew(f"F{angle.name}", "Axis", (angle, ground.z))
        centre, end = (end.locatenew(f"P{k}", frame.x * k / 2) for k in (1, 2))
        inertia = mechanics.inertia(frame, 0, 0, sympy.Rational(1, 12)), centre
        rods.append(mechanics.RigidBody(angle.name, centre, frame, 1, inertia))
        rods[-1].potential_energy = G * centre.pos_from(origin).dot(ground.y)
    method = mechanics.LagrangesMethod(mechanics.Lagrangian(ground, *rods), angles)
    method.form_lagranges_equations()
    state = [*angles, *(angle.diff(time) for angle in angles)]
    terms = sympy.lambdify([state], (method.mass_matrix, method.forcing), cse=True)

    def rates(_, y):
        return [*y[2:], *np.linalg.solve(*terms(y))[:, 0]]

    start = [-np.pi / 6, -np.pi / 6, 0, 0]
    y = solve_ivp(rates, (0, 10), start, "DOP853", rtol=tolerance, atol=tolerance).y[:2, -1]
    return np.array([np.cos(y).sum(), np.sin(y).sum()])


def mujoco_pendulum(steps):
    rod = '<joint axis="0 0 1"/><inertial pos="0.5 0 0" mass="1" diaginertia="{0} {0} {0}"/>'
    rod = rod.format(1 / 12)
    model = mujoco.MjModel.from_xml_string(
        f'<mujoco><option gravity="0 -{G} 0" integrator="RK4" timestep="{10 / steps}"/>'
        f'<worldbody><body>{rod}<body pos="1 0 0">{rod}</body></body></worldbody></mujoco>'
    )
    data = mujoco.MjData(model)
    data.qpos[0] = -np.pi / 6
    mujoco.mj_step(model, data, steps)
    angles = np.cumsum(data.qpos)
    return np.array([np.cos(angles).sum(), np.sin(angles).sum()])


def compared(title, name, columns, peers):
    expected = reference(name, columns)
    work, error = tuned(lambda each: ours(name, columns, each), TOLERANCES, expected)
    for beside, peer, settings, slower in peers:
        theirs, their_error = tuned(peer, settings, expected)
        (mine, other), _ = best(work, theirs, runs=3)
        note = f" (errors {error:.0e} and {their_error:.0e} m)"
        yield Line(f"{title}, 10 s, with `load`", beside, mine, other, slower, note)


def run():
    steps = [round(1000 * 2 ** (k / 2)) for k in range(24)]
    yield from compared(
        "Double four-bar",
        "double_four_bar",
        ["vec(A0,B0).x0", "vec(A0,B0).y0"],
        [("Exudyn", exudyn_four_bar, steps[10:], False)],
    )
    yield from compared(
        "Double pendulum",
        "double_pendulum",
        ["OB.x0", "OB.y0"],
        [
            ("SymPy's Lagrange, `solve_ivp`", sympy_pendulum, TOLERANCES, False),
            ("MuJoCo", mujoco_pendulum, steps, True),
        ],
    )
    (long, short), _ = best(
        *(
            lambda until=until: ours("double_four_bar", ["theta1"], 1e-9, until)
            for until in (100, 10)
        ),
        runs=1,
    )
    yield Line("Double four-bar, 100 s", "10 s", long, short, slower=True)
