name: Cric à vis

parameters:
  p: 5 mm
  r: 9 mm
  r1: 6 mm
  r2: 14 mm
  f: 0.15
  fb: 0.02
  P: 8 kN
  i: atan(p/(2*pi*r))
  phi: atan(f)

solids: {0: corps, 1: vis, 2: écrou}

points:
  O: origin

joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C,
     friction: fb, thrust: [r1, r2]}
  - {type: hélicoïdale, solids: [1, 2], at: [O, A], axis: z0, pitch: p, hand: left,
     friction: f, radius: r}
  - {type: glissière, solids: [0, 2], at: [O, A], axis: z0, distance: h}

inputs: [theta]

loads:
  - {solid: 2, at: A, force: -P*z0}

expect:
  - h = p*theta/(2*pi)
  - C_max = P*r*tan(i + phi) + 2/3*fb*P*(r2^3 - r1^3)/(r2^2 - r1^2)
  - C_min = P*r*tan(i - phi) - 2/3*fb*P*(r2^3 - r1^3)/(r2^2 - r1^2)
