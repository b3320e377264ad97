"""An area source: the plumes of its cross-wind strips, summed along the wind."""

import math
from dataclasses import dataclass

import numpy as np

from assembler.dispersion.gaussian import ROOT_TWO_PI, vertical_term
from assembler.dispersion.inputs import MICROGRAMS_PER_GRAM, Array
from assembler.dispersion.sigmas import sigma_y, sigma_z

_NEAREST_STRIP = 1.01
_NODES = 16
_COARSE_STEP = 5
_RIGHT_ANGLE = 90
_RECEPTORS_AT_ONCE = 32

# EPA's program interpolates in a four-decimal table, and far downwind the difference shows.
_SCORES = np.linspace(-3.9, 3.9, 79)
_NORMAL = np.array([round((1 + math.erf(score / math.sqrt(2))) / 2, 4) for score in _SCORES])


@dataclass(frozen=True)
class Receptors:
    """Points `x` metres downwind of a rectangle's centre. The arrays have one shape."""

    x: Array
    long_side: Array
    short_side: Array
    release_height: Array
    receptor_height: Array
    stability: Array
    wind: Array
    lid: Array


def area_concentration(receptors: Receptors, urban: bool, direction: float | None) -> tuple[Array, Array]:
    """The concentration [µg/m³] from 1 g/s spread over the rectangle, and the wind's angle to the long side."""
    # The axes are receptor, angle, stretch of the rectangle, and node of the quadrature.
    columns = [array.reshape(-1, 1, 1, 1) for array in vars(receptors).values()]
    rule = np.polynomial.legendre.leggauss(_NODES)
    found = []
    for first in range(0, receptors.x.size, _RECEPTORS_AT_ONCE):
        some = Receptors(*(column[first : first + _RECEPTORS_AT_ONCE] for column in columns))
        if direction is None:
            _, rough = _worst(some, np.arange(0.0, _RIGHT_ANGLE + 1, _COARSE_STEP)[None], urban, rule)
            angles = np.clip(rough[:, None] + np.arange(1 - _COARSE_STEP, _COARSE_STEP), 0, _RIGHT_ANGLE)
        else:
            angles = np.array([[direction]])
        found.append(_worst(some, angles, urban, rule))
    concentration, angle = (np.concatenate(part).reshape(receptors.x.shape) for part in zip(*found, strict=True))
    return concentration, angle


def _worst(at: Receptors, angles: Array, urban: bool, rule: tuple[Array, Array]) -> tuple[Array, Array]:
    values = _integrate(at, np.radians(angles)[:, :, None, None], urban, rule)
    best = values.argmax(axis=1)
    return values.max(axis=1), np.broadcast_to(angles, values.shape)[np.arange(len(best)), best]


def _integrate(at: Receptors, angle: Array, urban: bool, rule: tuple[Array, Array]) -> Array:
    """Gauss-Legendre quadrature over the logarithm of the distance upwind."""
    # The rectangle is symmetric, so one quadrant serves; the floor keeps an edge from lying exactly along the wind.
    cos, sin = np.maximum(np.abs(np.cos(angle)), 1e-9), np.maximum(np.abs(np.sin(angle)), 1e-9)
    a, b = at.long_side / 2, at.short_side / 2
    # The integrand bends at each corner, and turns sharply where the centreline crosses an edge.
    marks = np.concatenate([a * cos + b * sin, a * cos - b * sin, np.minimum(a / cos, b / sin)], axis=2)
    ends = np.log(np.maximum(_NEAREST_STRIP, at.x + np.sort(np.concatenate([-marks, marks], axis=2), axis=2)))
    half = np.diff(ends, axis=2) / 2
    nodes, weights = rule
    upwind = np.exp(ends[:, :, :-1] + half * (1 + nodes))

    along = upwind - at.x
    left = np.maximum((-a - along * cos) / sin, (along * sin - b) / cos)
    right = np.minimum((a - along * cos) / sin, (along * sin + b) / cos)
    lateral, vertical = sigma_y(upwind, at.stability, urban), sigma_z(upwind, at.stability, urban)
    share = np.maximum(0.0, np.interp(right / lateral, _SCORES, _NORMAL) - np.interp(left / lateral, _SCORES, _NORMAL))
    strips = share * vertical_term(at.release_height, at.receptor_height, vertical, at.lid) / (ROOT_TWO_PI * vertical)
    scale = MICROGRAMS_PER_GRAM / (at.long_side * at.short_side * at.wind)
    total: Array = (strips * upwind * (scale * half) * weights).sum(axis=(2, 3))
    return total
