"""Methods on any function of one variable: roots, extrema and piecewise fits."""
