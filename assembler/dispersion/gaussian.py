"""The Gaussian plume on its centreline, reflected by the ground and the lid."""

import numpy as np

from assembler.dispersion.inputs import MICROGRAMS_PER_GRAM, Array
from assembler.dispersion.weather import NO_LID

ROOT_TWO_PI = float(np.sqrt(2 * np.pi))

# EPA's program takes e to this power, or a lower one, for zero.
_LOWEST_POWER = -50.0
_WELL_MIXED = 1.6
_MOST_REFLECTIONS = 100
_NEGLIGIBLE = 1e-8


def bell(offset: Array, sigma: Array) -> Array:
    power = -0.5 * (offset / sigma) ** 2
    value: Array = np.exp(np.maximum(power, _LOWEST_POWER)) * (power > _LOWEST_POWER)
    return value


def _with_ground_image(height: Array, receptor: Array, sigma: Array) -> Array:
    if not receptor.any():
        return 2 * bell(height, sigma)
    both: Array = bell(receptor - height, sigma) + bell(receptor + height, sigma)
    return both


def _lid_images(height: Array, receptor: Array, sigma: Array, lid: Array) -> Array:
    """The sum of the reflections between lid and ground. Each entry stops when its own terms have died away."""
    total = np.zeros(len(sigma))
    live = np.arange(len(sigma))
    for n in range(1, _MOST_REFLECTIONS + 1):
        mirror, h, z, s = 2 * n * lid[live], height[live], receptor[live], sigma[live]
        group = _with_ground_image(mirror - h, z, s) + _with_ground_image(mirror + h, z, s)
        total[live] += group
        live = live[group > _NEGLIGIBLE]
        if not live.size:
            break
    return total


def vertical_term(height: Array, receptor: Array, sigma: Array, lid: Array) -> Array:
    term = _with_ground_image(height, receptor, sigma)
    capped = lid < NO_LID
    mixed = capped & (sigma >= _WELL_MIXED * lid)
    # Beyond ten sigmas even the nearest image is zero.
    reflected = capped & ~mixed & (2 * lid - height - receptor < 10 * sigma)
    if reflected.any():
        parts = (np.broadcast_to(part, term.shape)[reflected] for part in (height, receptor, sigma, lid))
        term[reflected] += _lid_images(*parts)
    return np.where(mixed, ROOT_TWO_PI / lid * sigma, term)


def centreline(vertical: Array, wind: Array, sigma_y: Array, sigma_z: Array) -> Array:
    """The concentration [µg/m³] from 1 g/s."""
    dilution = vertical / (2 * np.pi * wind * sigma_y * sigma_z)
    return np.where(dilution > np.exp(_LOWEST_POWER), MICROGRAMS_PER_GRAM * dilution, 0.0)
