"""Romberg's rule with the stopping tests of EPA's program, for many integrals at once."""

import numpy as np

from assembler.dispersion.inputs import Array

_LEVELS = 10
_FIRST_TEST = 5
_TOLERANCE = 1e-4

# Where the integrand is sampled, as fractions of the interval.
SAMPLES = np.linspace(0, 1, 2 ** (_LEVELS - 1) + 1)


def romberg(values: Array, length: Array) -> Array:
    """The integral of `values`, which are taken at SAMPLES along their last axis.

    The rule stops when two estimates agree. It also gives up, keeping the older one, as soon as they drift apart.
    """
    table = [(values[..., 0] + values[..., -1]) / 2]
    mean, change, done = table[0], np.zeros_like(table[0]), np.array(False)
    for level in range(2, _LEVELS + 1):
        stride = 2 ** (_LEVELS - level)
        finer = [(table[0] + values[..., stride :: 2 * stride].mean(axis=-1)) / 2]
        for order, coarser in enumerate(table, start=1):
            finer.append(finer[-1] + (finer[-1] - coarser) / (4**order - 1))
        last_change, change = change, np.abs(finer[-1] - table[-1])
        agree = (level >= _FIRST_TEST) & (change * length <= _TOLERANCE)
        drift = (level >= _FIRST_TEST) & ~agree & (change >= last_change)
        mean = np.where(done | drift, mean, finer[-1])
        done, table = done | agree | drift, finer
    integral: Array = mean * length
    return integral
