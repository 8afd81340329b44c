name: Échelle contre un mur

parameters: {L: 4 m, m: 12 kg, g: 9.81 m/s^2, f: 0.4}

plane: z0
solids: {0: sol et mur, 1: échelle}

points:
  O: origin
  A:
  B: A + L*x1
  G: A + L/2*x1

joints:
  - {type: ponctuelle, solids: [0, 1], at: [O, A], normal: y0, distance: x, angle: theta, friction: f}
  - {type: ponctuelle, solids: [0, 1], at: [O, B], normal: -x0}

inputs: [theta]
start: {theta: 60 deg}

gravity: -g*y0
masses:
  - {solid: 1, mass: m, at: G}

expect:
  - YA01 = m*g
  - friction_needed = 1/(2*abs(tan(theta)))
