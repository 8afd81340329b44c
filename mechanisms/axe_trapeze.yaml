name: Axe linéaire, loi de vitesse en trapèze

parameters:
  D: 600 mm
  v: 0.5 m/s
  a: 2 m/s^2
  t1: v/a       # the top speed is reached
  t2: D/v       # braking starts
  T: t1 + t2    # the carriage stops

solids: {0: bâti, 1: chariot}

points:
  O: origin

joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x}

inputs: [t]
motion:
  x: trapezoid(D, v, a)
start: {t: 0.5 s}

# Four ramps, one starting at each change of phase, add up to the trapezoid.
expect:
  - x = a/2*(max(t, 0)^2 - max(t - t1, 0)^2 - max(t - t2, 0)^2 + max(t - T, 0)^2)
  - x_dot = max(0, min(a*t, v, a*(T - t)))
  - V(A,1/0) = x_dot*x0

studies:
  # Too short a move to reach the top speed: the trapezoid is a triangle.
  triangle:
    parameters: {D: 40 mm, t1: sqrt(D/a), t2: t1}
    start: {t: 0.1 s}
    expect:
      - x = a/2*(max(t, 0)^2 - 2*max(t - t1, 0)^2 + max(t - T, 0)^2)
      - x_dot = a*max(0, min(t, T - t))
