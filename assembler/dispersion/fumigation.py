"""A stable plume mixed down to the ground: when an inversion breaks up, or where air comes ashore."""

from collections.abc import Callable

import numpy as np

from assembler.dispersion.gaussian import ROOT_TWO_PI
from assembler.dispersion.inputs import MICROGRAMS_PER_GRAM, Array, Flare, Peak, Point, Source
from assembler.dispersion.rise import Rise, Stack, release_height
from assembler.dispersion.weather import STABLE

LOWEST_STACK = 10.0
NEAREST_BREAKUP = 2000.0
NEAREST_SHORELINE = 200.0

_WIND = 2.5
_MOST_ROUNDS = 20
_CLOSE = 10.0
# The boundary layer over land is this many times the root of the distance from the shore.
_LAYER_GROWTH = 6.0


def can_fumigate(source: Source, urban: bool) -> bool:
    return isinstance(source, Point | Flare) and not urban and float(release_height(source)) >= LOWEST_STACK


def inversion_breakup(stack: Stack) -> Peak:
    rise = Rise(stack, np.array(STABLE), np.array(_WIND))
    x = _settle(rise, np.array(5000.0), lambda top: _WIND * 0.1511 * (top**2 - stack.height**2) / 2, floor=100.0)
    return Peak(np.where(x < NEAREST_BREAKUP, 0.0, _concentration(rise, x)), x)


def shoreline(stack: Stack, inland: float) -> Peak:
    """For a source `inland` metres from the shore. The distance is 0 if the plume starts inside the boundary layer."""
    rise = Rise(stack, np.array(STABLE), np.array(_WIND))

    def reach(height: Array) -> Array:
        return (height / _LAYER_GROWTH) ** 2 - inland

    start = reach(rise.start + rise.final)
    x = np.where(start > 0, _settle(rise, start, reach, floor=-np.inf), 0.0)
    return Peak(np.where(x < NEAREST_SHORELINE, 0.0, _concentration(rise, x)), x)


def _spread(rise: Rise, x: Array) -> tuple[Array, Array]:
    return rise.spread(np.maximum(x, 1e-3), urban=False)


def _settle(rise: Rise, x: Array, reach: Callable[[Array], Array], floor: float) -> Array:
    """The distance at which the mixed layer has grown to the top of the plume."""
    settled = np.array(False)
    for _ in range(_MOST_ROUNDS):
        following = reach(rise.start + rise.final + 2 * _spread(rise, x)[1])
        close = np.abs(following - x) < _CLOSE
        x = np.where(settled, x, np.where(close, following, np.maximum(following, floor)))
        settled = settled | close | (following < floor)
        if settled.all():
            break
    return x


def _concentration(rise: Rise, x: Array) -> Array:
    height = rise.start + rise.final
    lateral, vertical = _spread(rise, x)
    value: Array = MICROGRAMS_PER_GRAM / (ROOT_TWO_PI * _WIND * (lateral + height / 8) * (height + 2 * vertical))
    return value
