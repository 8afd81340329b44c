# With tan i = p/(2 π r) and tan φ = f, raising takes W r tan(i + φ) = 9.253792 N.m, and lowering
# W r tan(i - φ) = -2.795545 N.m. The mechanism is hyperstatic, but its thread's force is settled.
parameters: {p: 4 mm, r: 10 mm, f: 0.12, W: 5000 N}
solids: {0: bâti, 1: vis, 2: écrou}
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
  - {type: hélicoïdale, solids: [1, 2], at: [O, A], axis: z0, pitch: p, hand: left, friction: f, radius: r}
  - {type: glissière, solids: [0, 2], at: [O, A], axis: z0, distance: h}
inputs: [theta]
loads:
  - {solid: 2, at: A, force: -W*z0}
