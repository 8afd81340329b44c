name: Croix de Malte à quatre rainures

parameters:
  n: 4
  d: 60 mm
  k: sin(pi/n)

solids: {0: bâti, 1: plateau à doigt, 2: croix}

points:
  O: origin
  C: O + d*x0
  A: O + k*d*x1   # the pin

joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [0, 2], at: C, axis: z0, angle: beta}
  - {type: croix de Malte, solids: [1, 2], slots: n}

inputs: [alpha]
start: {alpha: 0, alpha_dot: 60 tr/min}

expect:
  # The pin is in a slot while cos(alpha) > k; the wheel rests otherwise.
  - beta_dot = -alpha_dot*k*max(cos(alpha) - k, 0)/(1 - 2*k*cos(alpha) + k^2)
  # While it is, it lies on one of the n slots.
  - max(cos(alpha) - k, 0)*sin(n*(beta + atan(k*sin(alpha)/(1 - k*cos(alpha))))/2) = 0
  - mobility = 1
