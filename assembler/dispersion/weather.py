"""The weather that SCREEN3 tries: stability classes 1 to 6 (A to F), wind speeds and mixing heights."""

import numpy as np

from assembler.dispersion.inputs import STANDARD_ANEMOMETER, Air, Area, Array, Numbers, Source, Volume

NEUTRAL, SLIGHTLY_STABLE, STABLE = 4, 5, 6
CLASS_NAMES = dict(enumerate("ABCDEF", start=1))
TOP_SPEED = {1: 3.0, 2: 5.0, 3: 10.0, 4: 20.0, 5: 5.0, 6: 4.0}
NO_LID = 10_000.0

_SPEEDS = (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 8.0, 10.0, 15.0, 20.0)
_LOW_AREA = 2.0


def by_class(*values: float) -> Array:
    """A table that is indexed by the class's number."""
    return np.array([np.nan, *values])


_RURAL_EXPONENT = by_class(0.07, 0.07, 0.10, 0.15, 0.35, 0.55)
_URBAN_EXPONENT = by_class(0.15, 0.15, 0.20, 0.25, 0.30, 0.30)
_BRODE_FLOOR = by_class(300, 100, 30, 30, 0, 0)
_BRODE_FACTOR = by_class(0.01, 0.02, 0.03, 0.04, 0, 0)


def matrix(source: Source, stability: int | None = None, speed: float | None = None) -> tuple[Array, Array]:
    """The classes and anemometer speeds to try, from A to F and from slow to fast."""
    classes = [stability] if stability else list(TOP_SPEED)
    # Without plume rise the slowest wind is taken to be the worst.
    speeds = (speed,) if speed else _SPEEDS[:1] if isinstance(source, Volume | Area) else _SPEEDS
    pairs = [(number, u) for number in classes for u in speeds if u <= TOP_SPEED[number]]
    return np.array([number for number, _ in pairs]), np.array([u for _, u in pairs], dtype=float)


def first_class(source: Source, air: Air, stability: int | None) -> Array:
    """The least stable class that is tried: under full weather a low area skips A to D, and in a town E too."""
    low = isinstance(source, Area) and stability is None and source.height <= _LOW_AREA
    return np.where(low, STABLE if air.urban else SLIGHTLY_STABLE, 1)


def _exponent(stability: Array, air: Air) -> Array:
    exponent: Array = (_URBAN_EXPONENT if air.urban else _RURAL_EXPONENT)[stability]
    return exponent


def wind_at(height: Numbers, stability: Array, speed: Array, air: Air) -> Array:
    """The wind at the release height, by the power law. It is not scaled down below 10 m, nor below 1 m/s."""
    level = np.where(height >= STANDARD_ANEMOMETER, height, min(STANDARD_ANEMOMETER, air.anemometer_height))
    wind: Array = np.maximum(1.0, speed * (level / air.anemometer_height) ** _exponent(stability, air))
    return wind


def mixing_height(plume_height: Array, stability: Array, speed: Array, air: Air) -> Array:
    """The lid, which is always above the plume. Stable air has none."""
    if air.brode_mixing:
        at_ten = speed * (STANDARD_ANEMOMETER / air.anemometer_height) ** _exponent(stability, air)
        lid = np.maximum(_BRODE_FLOOR[stability], plume_height * (1 + _BRODE_FACTOR[stability] * at_ten))
    else:
        lid = np.maximum(np.minimum(320 * speed, NO_LID), plume_height + 1)
    return np.where(stability > NEUTRAL, NO_LID, lid)
