# An epicyclic train with a fixed ring: θ3/θ1 = Z1/(Z1 + Z0).
name: Train épicycloïdal type I
parameters: {Z1: 18, Z2: 27, Z0: 72, m: 2 mm, Cr: 50 N.m}
solids: {0: couronne, 1: planétaire, 2: satellite, 3: porte-satellite}
points:
  OA: m (Z1+Z2)/2 y3
joints:
  - {type: pivot, solids: [0,1], at: O, axis: x, angle: θ1, actuator: Cm}
  - {type: pivot, solids: [0,3], at: O, axis: x, angle: θ3}
  - {type: pivot, solids: [3,2], at: A, axis: x}
  - {type: engrenage, solids: [1,2], teeth: [Z1, Z2]}
  - {type: engrenage intérieur, solids: [2,0], teeth: [Z2, Z0]}
loads:
  - {solid: 3, torque: -Cr x}
start: {θ1_dot: 1500 tr/min}
