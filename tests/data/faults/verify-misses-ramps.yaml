parameters: {D: 20 m, v: 0.5 m/s, a: 2 m/s^2, m: 50 kg}
solids: [0, 1]
points: {O: origin}
joints:
  - {type: prismatic, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F}
masses: [{solid: 1, mass: m, at: A}]
inputs: [t]
motion: {x: "trapezoid(D, v, a)"}
start: {t: 0.5 s}
