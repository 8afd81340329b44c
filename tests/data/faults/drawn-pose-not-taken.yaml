# At q = 0 it has two assemblies: x = 0.055 m, and x = -0.095 m with every angle at zero.
solids: [0, 1, 2]
points:
  O: origin
  H: O - 35 mm*y0
  A: O - 20 mm*x1 + 15 mm*y1
  B: A - 75 mm*x2 - 50 mm*y2
joints:
  - {type: revolute, solids: [0, 1], at: O, axis: z0, angle: q}
  - {type: revolute, solids: [1, 2], at: A, axis: z0}
  - {type: sphere-cylinder, solids: [0, 2], at: [H, B], axis: x0, distance: x}
