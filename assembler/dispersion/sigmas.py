"""A plume's spread [m] at a distance x [m]: the Pasquill-Gifford curves (rural) and Briggs's (urban)."""

import numpy as np

from assembler.dispersion.cubic import positive_root
from assembler.dispersion.inputs import Array, Numbers
from assembler.dispersion.weather import by_class

LARGEST_SIGMA_Z = 5000.0

_ANGLE = by_class(24.1667, 18.333, 12.5, 8.333, 6.25, 4.1667)
_ANGLE_SLOPE = by_class(2.5334, 1.8096, 1.0857, 0.72382, 0.54287, 0.36191)
_VIRTUAL_SCALE = by_class(0.004781486, 0.006474168, 0.009684292, 0.014649868, 0.019584802, 0.029481132)
_VIRTUAL_POWER = by_class(1.1235955, 1.1086475, 1.0905125, 1.0881393, 1.0857763, 1.0881393)

_URBAN_Y = by_class(320, 320, 220, 160, 110, 110)
_URBAN_Y_BEND = 0.4
_URBAN_Z = by_class(240, 240, 200, 140, 80, 80)
_URBAN_Z_BEND = by_class(1, 1, 0, 0.3, 1.5, 1.5)
_LAST_UNSTABLE = 2

# For each class: the upper limit of a band [m], then a and b of σz = a·(x in km)^b.
# fmt: off
_BANDS = (
    ((100, 122.8, 0.9447), (150, 158.08, 1.0542), (200, 170.22, 1.0932), (250, 179.52, 1.1262),
     (300, 217.41, 1.2644), (400, 258.89, 1.4094), (500, 346.75, 1.7283), (np.inf, 453.85, 2.1166)),
    ((200, 90.673, 0.93198), (400, 98.483, 0.98332), (np.inf, 109.3, 1.0971)),
    ((np.inf, 61.141, 0.91465),),
    ((300, 34.459, 0.86974), (1000, 32.093, 0.81066), (3000, 32.093, 0.64403), (10_000, 33.504, 0.60486),
     (30_000, 36.65, 0.56589), (np.inf, 44.053, 0.51179)),
    ((100, 24.26, 0.8366), (300, 23.331, 0.81956), (1000, 21.628, 0.7566), (2000, 21.628, 0.63077),
     (4000, 22.534, 0.57154), (10_000, 24.703, 0.50527), (20_000, 26.97, 0.46713), (40_000, 35.42, 0.37615),
     (np.inf, 47.618, 0.29592)),
    ((200, 15.209, 0.81558), (700, 14.457, 0.78407), (1000, 13.953, 0.68465), (2000, 13.953, 0.63227),
     (3000, 14.823, 0.54503), (7000, 16.187, 0.4649), (15_000, 17.836, 0.41507), (30_000, 22.651, 0.32681),
     (60_000, 27.074, 0.27436), (np.inf, 34.219, 0.21716)),
)
# fmt: on
_LAST_BAND_END = 100_000.0
_VIRTUAL_TRIES = 5
_NO_SPREAD = 0.01

# Every limit is a multiple of this, so a band is found by division, not by search.
_CELL = 50
_CELLS = 60_000 // _CELL + 1


def _cell_table() -> Array:
    """Rows a, b, lower limit and upper limit, with a column for each class and cell."""
    ends = _CELL * np.arange(1, _CELLS + 1)
    tables = [np.full((4, _CELLS), np.nan)]
    for bands in _BANDS:
        upper, a, b = np.array(bands).T
        columns = np.array([a, b, np.append(0, upper[:-1]), np.minimum(upper, _LAST_BAND_END)])
        tables.append(columns[:, np.searchsorted(upper, ends)])
    return np.hstack(tables)


_A, _B, _LOWER, _UPPER = _cell_table()
# EPA's program converts to km in single precision, which tips these limits into the next band.
_TIPPED_LIMITS = np.array([700, 3000, 7000, 15_000, 30_000, 60_000])
_CELL_END = _CELL * np.arange(1.0, _CELLS + 1)
_CELL_END[_TIPPED_LIMITS // _CELL - 1] -= 1e-6
_CELL_END[-1] = np.inf


def _cell(x: Array, stability: Array) -> Array:
    cell = np.clip(np.ceil(x / _CELL) - 1, 0, _CELLS - 1).astype(np.intp)
    column: Array = cell + (x > _CELL_END[cell]) + stability * _CELLS
    return column


def sigma_y(x: Array, stability: Array, urban: bool) -> Array:
    km = x / 1000
    sigma: Array
    if urban:
        sigma = _URBAN_Y[stability] * km / np.sqrt(1 + _URBAN_Y_BEND * km)
    else:
        sigma = 465.11628 * km * np.tan(0.017453293 * (_ANGLE[stability] - _ANGLE_SLOPE[stability] * np.log(km)))
    return sigma


def sigma_z(x: Array, stability: Array, urban: bool) -> Array:
    km = x / 1000
    sigma: Array
    if urban:
        bend = np.sqrt(1 + _URBAN_Z_BEND[stability] * km)
        sigma = _URBAN_Z[stability] * km * np.where(stability <= _LAST_UNSTABLE, bend, 1 / bend)
    else:
        cell = _cell(x, stability)
        sigma = _A[cell] * np.exp(_B[cell] * np.log(km))
    return sigma


def _urban_inverse(ratio: Array, bend: Numbers) -> Array:
    """The distance [m] at which X/√(1 + bend·X), with X in km, equals `ratio`."""
    half = bend * ratio**2 / 2
    distance: Array = 1000 * (half + np.sqrt(half**2 + ratio**2))
    return distance


def virtual_distance_y(sigma: Numbers, stability: Array, urban: bool) -> Array:
    """The distance at which σy reaches `sigma`. The rural form is EPA's fit, not the curve's exact inverse."""
    if urban:
        return _urban_inverse(sigma / _URBAN_Y[stability], _URBAN_Y_BEND)
    distance: Array = 1000 * (sigma * _VIRTUAL_SCALE[stability]) ** _VIRTUAL_POWER[stability]
    return distance


def virtual_distance_z(sigma: Numbers, offset: Array, stability: Array, urban: bool) -> Array:
    """The distance at which σz reaches `sigma`, on the band that holds `offset` metres farther on."""
    if urban:
        ratio = sigma / _URBAN_Z[stability]
        unstable = 1000 * positive_root(1.0, 0.0, ratio**2)
        distance = np.where(stability <= _LAST_UNSTABLE, unstable, _urban_inverse(ratio, _URBAN_Z_BEND[stability]))
    else:
        distance = _rural_inverse(sigma, offset, stability)
    return np.where(sigma <= _NO_SPREAD, 0.0, distance)


def _rural_inverse(sigma: Numbers, offset: Array, stability: Array) -> Array:
    distance, settled = np.array(10.0), np.array(False)
    for _ in range(_VIRTUAL_TRIES):
        cell = _cell(distance + offset, stability)
        previous, distance = distance, np.where(settled, distance, 1000 * (sigma / _A[cell]) ** (1 / _B[cell]))
        settled = settled | ((_LOWER[cell] <= distance + offset) & (distance + offset <= _UPPER[cell]))
        if settled.all():
            break
    return np.where(settled, distance, np.minimum(previous, distance))
