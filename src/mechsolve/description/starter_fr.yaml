# Un système bielle-manivelle, à adapter à votre mécanisme. `mechsolve examples` en liste d'autres.
# La ligne suivante permet à un éditeur comme VS Code, avec l'extension YAML, de compléter les clés.
# yaml-language-server: $schema=mechsolve.schema.json
format: 1
name: Bielle-manivelle

# Une valeur avec son unité, une formule d'autres paramètres, ou rien pour un calcul littéral seul.
parameters:
  R: 20 mm
  L: 70 mm

# Le premier solide est le bâti. Le solide 1 a pour vecteurs unitaires x1, y1 et z1.
solids: {0: bâti, 1: manivelle, 2: bielle, 3: piston}

# Les relations de l'énoncé, dans n'importe quel ordre. Par coordonnées : `mechsolve examples benne`.
points:
  - OA = R x1
  - AB = L x2
  - OB = x x0

# Les variables repèrent le second solide par rapport au premier ; `from: 0` rend un angle absolu.
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: alpha}
  - {type: pivot, solids: [1, 2], axis: (A, z0), angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], axis: (B, z0)}
  - {type: glissière, solids: [0, 3], axis: x0, distance: x}

# Ce qui est piloté, et une position approchée, qui choisit le mode d'assemblage.
inputs: [alpha]
start: {alpha: 0 deg, x: 90 mm, alpha_dot: 60 tr/min}

# Vos propres résultats, que `mechsolve check` vérifie.
expect:
  - x = R*cos(alpha) + sqrt(L^2 - (R*sin(alpha))^2)
