# A screw jack, whose efficiency in lifting is tan i/tan(i + φ).
name: Cric à vis
parameters: {p: 4 mm, rm: 9 mm, f: 0.12, Q: 5000 N}
solids: {0: corps, 1: vis, 2: écrou}
points:
  - OA = z z0
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: θ, actuator: C}
  - {type: hélicoïdale à droite, solids: [1, 2], axis: (O, z0), pitch: p, friction: f, radius: rm}
  - {type: glissière, solids: [0, 2], axis: z0, distance: z}
loads:
  - {solid: 2, at: A, force: -Q z0}
