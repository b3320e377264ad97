"""What each unit measures and how large it is: enough to tell a dual unit from a contradiction, and no more.

Values are returned as printed. Conversion for calculation is pint's job.
"""

from functools import cache

_FT3 = 0.3048**3
_BTU = 1055.056
_LENGTHS = {"m": 1, "mm": 1e-3, "cm": 1e-2, "ft": 0.3048, "in": 0.0254}
_VOLUMES = {"m3": 1, "Am3": 1, "Sm3": 1, "dscm": 1, "Nm3": 1.06, "L": 1e-3, "Mscf": 1e3 * _FT3, "MMscf": 1e6 * _FT3}
_VOLUMES |= dict.fromkeys(("ft3", "scf", "acf", "dscf"), _FT3) | dict.fromkeys(("MMcf", "MMdscf"), 1e6 * _FT3)
_VOLUMES |= {"MMdscm": 1e6}
_TIMES = {"s": 1, "min": 60, "h": 3600, "d": 86400}
_ENERGIES = {"J": 1, "kJ": 1e3, "MJ": 1e6, "GJ": 1e9, "kcal": 4186.8, "Btu": _BTU, "MMBtu": 1e6 * _BTU, "kWh": 3.6e6}
_MASSES = {"ng": 1e-9, "mg": 1e-3, "g": 1, "kg": 1e3, "lb": 453.592}
_PRESSURES = {
    "Pa": 1,
    "kPa": 1e3,
    "mbar": 100,
    "bar": 1e5,
    "atm": 101325,
    "psia": 6894.76,
    "inHg": 3386.4,
    "mmHg": 133.32,
}
_TEMPERATURES = {"degC": (1, 0), "degF": (5 / 9, -32), "K": (1, -273.15), "degR": (5 / 9, -491.67)}
_SIMPLE: dict[str, tuple[str, float]] = {
    **{unit: ("length", size) for unit, size in _LENGTHS.items()},
    **{unit: ("pressure", size) for unit, size in _PRESSURES.items()},
    **dict.fromkeys(_TEMPERATURES, ("temperature", 1)),
    **dict.fromkeys(("scfm", "cfm", "acfm"), ("flow", _FT3 / 60)),
    **{"kW": ("power", 1e3), "MW": ("power", 1e6), "%": ("percent", 1), "ppmv": ("share", 1)},
}
_RATIOS = (
    ("flow", _VOLUMES, _TIMES),
    ("power", _ENERGIES, _TIMES),
    ("per energy", _MASSES, _ENERGIES),
    ("per volume", _MASSES, _VOLUMES),
)


@cache
def dimension(unit: str) -> tuple[str, float]:
    """The dimension's name and the unit's size in metres, grams, seconds and joules. The name is empty if of no use."""
    top, _, bottom = unit.partition("/")
    for name, tops, bottoms in _RATIOS:
        if top in tops and bottom in bottoms:
            return name, tops[top] / bottoms[bottom]
    return _SIMPLE.get(unit, ("", 1))


def magnitude(value: float, unit: str) -> float:
    """The value in base units, or in °C."""
    if unit in _TEMPERATURES:
        scale, offset = _TEMPERATURES[unit]
        return (value + offset) * scale
    return value * dimension(unit)[1]


def are_equal(value: float, unit: str, other: float, other_unit: str) -> bool:
    """Whether two figures are one quantity, allowing for a rounded conversion and for unlike standard conditions."""
    if unit == other_unit:
        return abs(value - other) <= 1e-6 * abs(value)
    name = dimension(unit)[0]
    first, second = magnitude(value, unit), magnitude(other, other_unit)
    slack = {"flow": 0.08, "power": 0.03}.get(name, 0.02) * max(abs(first), abs(second))
    return name == dimension(other_unit)[0] and abs(first - second) <= max(slack, 0.6 * (name == "temperature"))
