"""The equations before they are solved: pasted back into `verify`, and against textbook forms."""

import json

import pytest
from click.testing import CliRunner

from mechsolve.analysis.equating.written_equations import EquationAudit
from mechsolve.analysis.verification.claims import judged
from mechsolve.cli.main import commands
from mechsolve.problem.problem import Problem

ARM = """
plane: z0
parameters: {a: 0.3 m, m: 2 kg, J: 0.1 kg.m^2, Jm: 0.01 kg.m^2, g: 9.81 m/s^2, c: 0.2, k: 5}
solids: [0, 1, 2]
points: {O: origin, G: O + a*x1, B: O - a*x0}
joints:
  - {type: pivot, solids: [0, 1], at: O, angle: theta, viscous: c}
  - {type: pivot, solids: [0, 2], at: B, angle: phi, actuator: Cm}
  - {type: engrenage, solids: [2, 1], teeth: [1, k]}
inputs: [phi]
gravity: -g*y0
masses:
  - {solid: 1, mass: m, at: G, inertia: [0, 0, J]}
  - {solid: 2, inertia: Jm}
"""


@pytest.fixture
def arm(tmp_path):
    (path := tmp_path / "arm.yaml").write_text(ARM)
    return str(path)


def run(*words):
    return CliRunner().invoke(commands, list(words))


def equations(file, kind, *options):
    return json.loads(run("equations", file, "--kind", kind, "--json", *options).stdout)[
        "equations"
    ]


@pytest.mark.parametrize(
    ("file", "kind"),
    [
        ("maxpid", "closure"),
        ("maxpid", "kinematic"),
        ("maxpid", "energy"),
        ("roues_de_friction", "kinematic"),
        ("train_epicycloidal", "closure"),
        ("croix_de_malte", "kinematic"),
        ("potence", "equilibrium"),
    ],
)
def test_each_equation_holds_in_verify(file, kind):
    problem, found = Problem.read(file), equations(file, kind)
    assert found and all(judged(problem, each).holds for each in found)


def test_a_plane_free_body_has_three_equations_at_any_point_in_any_basis(arm):
    found = equations(arm, "equilibrium", "--isolate", "1", "--point", "G", "--basis", "1")
    assert len(found) == 3 and all(judged(Problem.read(arm), each).holds for each in found)


def test_statics_leaves_the_inertia_out(arm):
    last = equations(arm, "equilibrium", "--isolate", "1", "--static")[-1]
    assert last.endswith("= 0")
    assert [run("verify", arm, last, *flag).exit_code for flag in (["--static"], [])] == [0, 1]


@pytest.mark.parametrize(
    "claim",
    [
        "P(0->2/0) = Cm*phi_dot",
        "P(0<->1) = -c*theta_dot^2",
        "P(2->1/0) = F(2->1).V(G,1/0) + M(G,2->1).Omega(1/0)",
        "Ppes(1/0) = -m*g*a*theta_dot*cos(theta)",
        "Pext(1/0) = (J + m*a^2)*theta_dot*theta_ddot",
        "Pext(1+2/0) + Pint(1+2) = (Jm + (J + m*a^2)/k^2)*phi_dot*phi_ddot",
    ],
)
def test_powers_are_those_of_the_textbook(arm, claim):
    assert judged(Problem.read(arm), claim).holds


def test_the_energy_method_gives_the_equivalent_inertia(arm):
    results = json.loads(run("dynamics", arm, "--method", "energy", "--json").stdout)["results"]
    (text,) = [step["text"] for step in results[0]["steps"] if "equivalent" in step["text"]]
    inertia = text.rpartition("J_eq = ")[2].removesuffix(".")
    assert judged(Problem.read(arm), f"{inertia} = Jm + (J + m*a^2)/k^2").holds


def test_the_audit_tells_a_wrong_sign():
    problem = Problem.read("maxpid")
    audit, read = EquationAudit(problem), problem.scope.equation
    assert audit.holds(read("lambda*sin(beta) - b*sin(alpha + theta) = 0"))
    assert not audit.holds(read("lambda*sin(beta) + b*sin(alpha + theta) = 0"))


@pytest.mark.parametrize(
    "options",
    [
        ("closure", "--isolate", "1"),
        ("equilibrium", "--isolate", "0"),
        ("kinematic", "--point", "Q"),
    ],
)
def test_an_option_that_makes_no_sense_is_refused(options):
    assert run("equations", "maxpid", "--kind", *options).exit_code == 2
