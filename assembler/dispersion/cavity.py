"""The recirculating cavity behind a building, in SCREEN3's regulatory form (Brode, 1988)."""

from dataclasses import dataclass

import numpy as np

from assembler.dispersion.inputs import MICROGRAMS_PER_GRAM, STANDARD_ANEMOMETER, Air, Array, Building
from assembler.dispersion.rise import THIRD, Rise, Stack
from assembler.dispersion.weather import NEUTRAL, TOP_SPEED

_MOST_ROUNDS = 20
# What the listing shows for each speed when the plume clears the cavity in every wind.
_NEVER = 99.99


@dataclass(frozen=True)
class Cavity:
    """The concentration [µg/m³ for 1 g/s], the speeds [m/s] that trap and dilute the plume, and the size [m]."""

    concentration: Array
    critical_speed: Array
    critical_wind: Array
    dilution_wind: Array
    height: Array
    length: Array
    along_wind: Array


def cavities(stack: Stack, building: Building, air: Air) -> tuple[Cavity, Cavity]:
    """The cavity with the building's short side along the wind, then with its long side."""
    short, long = np.minimum(building.length, building.width), np.maximum(building.length, building.width)
    roof = np.asarray(building.height)
    return _cavity(stack, roof, short, long, air), _cavity(stack, roof, long, short, air)


def _cavity(stack: Stack, roof: Array, along: Array, across: Array, air: Air) -> Cavity:
    ratio = along / roof
    height = np.where(ratio > 5, roof, roof * (1 + 1.6 * np.exp(-1.3 * ratio)))
    shape = np.minimum(ratio, 2.0) ** -THIRD
    short_length = (3.7 * shape - 2) * across / (1 + (0.305 * shape - 0.15) * across / roof)
    length = np.where(ratio < 2, short_length, 1.75 * across / (1 + 0.25 * across / roof))

    lightest = (np.maximum(STANDARD_ANEMOMETER, stack.height) / air.anemometer_height) ** 0.2
    critical, trapped = _critical_wind(stack, roof, height, lightest)
    dilution = np.clip(critical / 2, 1.0, 10.0)
    concentration = np.where(trapped, MICROGRAMS_PER_GRAM / (1.5 * roof * across * dilution), 0.0)
    speed, critical, dilution = (np.where(trapped, u, _NEVER) for u in (critical / lightest, critical, dilution))
    return Cavity(concentration, speed, critical, dilution, height, length, along)


def _critical_wind(stack: Stack, roof: Array, top: Array, lightest: Array) -> tuple[Array, Array]:
    """The wind that bends the jet down to the cavity's top, and whether any does.

    This is EPA's own iteration, since an exact root would not give the same digits.
    """

    def jet_height(wind: Array) -> Array:
        rise = Rise(stack, np.array(NEUTRAL), wind)
        height: Array = rise.start + rise.jet(2 * roof)
        return height

    old, new = lightest, TOP_SPEED[NEUTRAL] * lightest
    old_height, new_height = jet_height(old), jet_height(new)
    always = old_height < top
    trapped = always | (new_height <= top)
    critical, settled = lightest, always | ~trapped
    for _ in range(_MOST_ROUNDS):
        if settled.all():
            break
        step, under = np.abs(new - old) / 2, new_height < top
        outside = np.where(under, np.minimum(old, new) - step, np.maximum(old, new) + step)
        following = np.where(under != (old_height < top), (old + new) / 2, outside)
        old, new = new, np.where(settled, new, following)
        old_height, new_height = new_height, jet_height(new)
        critical = np.where(settled, critical, (old + new) / 2)
        close = np.abs(new_height - old_height) <= 0.01 * (new_height + old_height) / 2
        settled = settled | (close & (np.abs(new - old) <= 0.1))
    return critical, trapped
