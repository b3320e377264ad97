"""The one kind of cubic that the method solves."""

import numpy as np

from assembler.dispersion.inputs import Array, Numbers

_NEWTON_STEPS = 6
_TINY = 1e-30


def positive_root(square: Numbers, linear: Numbers, total: Array) -> Array:
    """The z > 0 with z³ + square·z² + linear·z = total, for coefficients that are not negative."""
    # Each term alone gives an upper bound, and from above Newton's method closes in without overshooting.
    z: Array = np.minimum(np.cbrt(total), np.minimum(np.sqrt(total / (square + _TINY)), total / (linear + _TINY)))
    for _ in range(_NEWTON_STEPS):
        z = z - (((z + square) * z + linear) * z - total) / ((3 * z + 2 * square) * z + linear + _TINY)
    return z
