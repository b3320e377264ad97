"""An area source: the plumes of its cross-wind strips, summed along the wind."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from assembler.dispersion.gaussian import ROOT_TWO_PI, vertical_term
from assembler.dispersion.inputs import MICROGRAMS_PER_GRAM, Array
from assembler.dispersion.romberg import SAMPLES, romberg
from assembler.dispersion.sigmas import sigma_y, sigma_z

_NEAREST_STRIP = 1.01
_NODES = 16
_COARSE_STEP = 5
_RIGHT_ANGLE = 90
_RECEPTORS_AT_ONCE = 32
_BISECTIONS = 20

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
    found = []
    for first in range(0, receptors.x.size, _RECEPTORS_AT_ONCE):
        at = Receptors(*(column[first : first + _RECEPTORS_AT_ONCE] for column in columns))
        angles = _likely_angles(at, urban) if direction is None else np.full(at.x.shape, direction)
        scale = MICROGRAMS_PER_GRAM / (at.long_side * at.short_side * at.wind)
        values = scale * (_integral(at, angles, urban) + _near_field_excess(at, angles, urban))
        found.append((values.max(axis=1), _best(angles, values)))
    concentration, angle = (np.concatenate(part).reshape(receptors.x.shape) for part in zip(*found, strict=True))
    return concentration, angle


def _best(angles: Array, values: Array) -> Array:
    return np.take_along_axis(angles, values.argmax(axis=1, keepdims=True), axis=1)


def _likely_angles(at: Receptors, urban: bool) -> Array:
    """The worst whole degree and its neighbours, by a coarse scan and then a fine one."""

    def around(centre: Array, reach: int, step: int = 1) -> Array:
        return np.clip(centre + np.arange(-reach, reach + 1, step)[:, None, None], 0, _RIGHT_ANGLE)

    angles = around(np.full(at.x.shape, _RIGHT_ANGLE / 2), _RIGHT_ANGLE // 2, _COARSE_STEP)
    for reach in (_COARSE_STEP - 1, 1):
        angles = around(_best(angles, _integral(at, angles, urban)), reach)
    return angles


@cache
def _gauss_legendre() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(_NODES)


def _quadrature(ends: Array) -> tuple[Array, Array]:
    """Distances and their weights for the stretches between `ends`, by Gauss's rule over the logarithm."""
    nodes, weights = _gauss_legendre()
    half = np.diff(np.log(ends), axis=2) / 2
    upwind = ends[:, :, :-1] * np.exp(half * (1 + nodes))
    return upwind, upwind * half * weights


def _endless_strip(at: Receptors, upwind: Array, urban: bool) -> Array:
    """What a strip with no ends contributes from that far upwind."""
    sigma = sigma_z(upwind, at.stability, urban)
    strip: Array = vertical_term(at.release_height, at.receptor_height, sigma, at.lid) / (ROOT_TWO_PI * sigma)
    return strip


def _integral(at: Receptors, degrees: Array, urban: bool) -> Array:
    # The rectangle is symmetric, so one quadrant serves; the floor keeps an edge from lying exactly along the wind.
    cos, sin = (np.maximum(np.abs(ratio(np.radians(degrees))), 1e-9) for ratio in (np.cos, np.sin))
    a, b = at.long_side / 2, at.short_side / 2
    # The integrand bends at each corner, and turns sharply where the centreline crosses an edge.
    marks = np.concatenate([a * cos + b * sin, a * cos - b * sin, np.minimum(a / cos, b / sin)], axis=2)
    ends = at.x + np.sort(np.concatenate([-marks, marks], axis=2), axis=2)
    upwind, weights = _quadrature(np.maximum(_NEAREST_STRIP, ends))

    along, lateral = upwind - at.x, sigma_y(upwind, at.stability, urban)
    left = np.maximum((-a - along * cos) / sin, (along * sin - b) / cos)
    right = np.minimum((a - along * cos) / sin, (along * sin + b) / cos)
    share = np.maximum(0.0, np.interp(right / lateral, _SCORES, _NORMAL) - np.interp(left / lateral, _SCORES, _NORMAL))
    total: Array = (share * _endless_strip(at, upwind, urban) * weights).sum(axis=(2, 3), keepdims=True)
    return total


def _near_field_excess(at: Receptors, degrees: Array, urban: bool) -> Array | float:
    """What EPA's program finds above the accurate integral, for a receptor that stands inside the rectangle.

    It takes the stretch from the receptor to where the plume's flank leaves the rectangle in even steps. They can be
    too coarse for the sharp rise close by, and the result is then a few percent high.
    """
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))

    def flank_is_inside(upwind: Array) -> Array:
        along, across = upwind - at.x, _SCORES[-1] * sigma_y(upwind, at.stability, urban)
        lengthwise, crosswise = np.abs(along * cos - across * sin), np.abs(along * sin + across * cos)
        inside: Array = (lengthwise < at.long_side / 2) & (crosswise < at.short_side / 2)
        return inside

    start = np.full(degrees.shape, _NEAREST_STRIP)
    applies = flank_is_inside(start)
    if not applies.any():
        return 0.0
    end, beyond = start, start + at.long_side + at.short_side
    for _ in range(_BISECTIONS):
        middle = (end + beyond) / 2
        inside = applies & flank_is_inside(middle)
        end, beyond = np.where(inside, middle, end), np.where(inside, beyond, middle)

    stepped = romberg(_endless_strip(at, start + (end - start) * SAMPLES, urban), (end - start)[..., 0])
    upwind, weights = _quadrature(np.concatenate([start, end], axis=2))
    accurate = (_endless_strip(at, upwind, urban) * weights).sum(axis=3)
    # A low estimate is not copied: the accurate value is then the safer one.
    excess: Array = np.maximum(0.0, stepped - accurate)[..., None]
    return excess
