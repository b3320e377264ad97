"""Building downwash: the wakes of Huber and Snyder, and of Schulman and Scire for the shortest stacks."""

import numpy as np

from assembler.dispersion.cubic import positive_root
from assembler.dispersion.gaussian import ROOT_TWO_PI
from assembler.dispersion.inputs import Array, Building
from assembler.dispersion.rise import Rise, widened
from assembler.dispersion.sigmas import LARGEST_SIGMA_Z, sigma_y, sigma_z, virtual_distance_y, virtual_distance_z

_ENTRAINMENT = 0.6
_GROWTH = 0.067


class Wake:
    """Whether a building catches a plume, and what it then does to it. It acts from `start` metres on."""

    def __init__(self, building: Building, rise: Rise, urban: bool) -> None:
        self.rise, self.urban = rise, urban
        roof, stack = building.height, rise.stack.height
        diagonal = np.hypot(building.length, building.width)
        self.scale = scale = np.minimum(roof, diagonal)
        self.start: Array = 3 * scale
        self.far_start: Array = 10 * scale
        jet_top = stack + rise.jet(2 * roof)
        short = stack <= roof + 0.5 * scale
        self.schulman_scire: Array = short & (jet_top <= roof + 2 * scale)
        self.catches: Array = self.schulman_scire | (~short & (jet_top <= roof + 1.5 * scale))
        self.decay = np.where(self.schulman_scire, np.minimum(1.0, 1 - (jet_top - roof) / (2 * scale)), 1.0)
        self.widens = jet_top <= 1.2 * roof
        self.breadth = np.where((roof <= diagonal) & (diagonal <= 5 * roof), diagonal, scale)

    def plume(self, x: Array) -> tuple[Array, Array, Array]:
        """The height above the stack's base, σy and σz of a plume that is caught."""
        rise = self.rise
        risen = rise.gradual(x)
        lateral, vertical = self._sigma_y(x), self._sigma_z(x)
        height = rise.start + risen
        if self.schulman_scire.any():
            height = np.where(self.schulman_scire, rise.stack.height + self._diluted_rise(x), height)
            risen = np.where(self.schulman_scire, 0.0, risen)
        return height, widened(lateral, risen), np.minimum(widened(vertical, risen), LARGEST_SIGMA_Z)

    def _sigma_y(self, x: Array) -> Array:
        stability = self.rise.stability
        ambient = sigma_y(x, stability, self.urban)
        if not self.widens.any():
            return ambient
        near = np.maximum(0.35 * self.breadth + _GROWTH * (x - self.start), ambient)
        virtual = virtual_distance_y(0.35 * self.breadth + 0.5 * self.scale, stability, self.urban)
        far = sigma_y(x + np.maximum(0.0, virtual - self.far_start), stability, self.urban)
        return np.where(self.widens, np.where(x < self.far_start, near, far), ambient)

    def _sigma_z(self, x: Array) -> Array:
        stability = self.rise.stability
        near = self.decay * (0.7 * self.scale + _GROWTH * (x - self.start))
        beyond = np.maximum(0.0, x - self.far_start)
        virtual = virtual_distance_z(1.2 * self.scale * self.decay, beyond, stability, self.urban)
        is_near = x < self.far_start
        curve = sigma_z(x + np.where(is_near, 0.0, np.maximum(0.0, virtual - self.far_start)), stability, self.urban)
        return np.where(is_near, np.maximum(near, curve), curve)

    def _diluted_rise(self, x: Array) -> Array:
        """Schulman and Scire's rise of a plume that the wake has already spread into a line."""
        rise, beta = self.rise, _ENTRAINMENT
        lateral, vertical = self._sigma_y(self.start), self._sigma_z(self.start)
        radius = np.sqrt(2) * vertical
        line = np.where(self.widens, ROOT_TWO_PI * np.maximum(0.0, lateral - vertical), 0.0)
        travel = np.minimum(x, rise.final_distance)

        buoyant = (
            3 * rise.stack.buoyancy * np.minimum(travel, rise.buoyant_distance) ** 2 / (2 * beta**2 * rise.wind**3)
        )
        ceiling = 6 * rise.stack.buoyancy / (beta**2 * rise.wind * rise.frequency**2)
        buoyant = np.where(rise.stable, np.minimum(buoyant, ceiling), buoyant)
        jet_travel = np.minimum(travel, rise.neutral_jet_distance)
        jet_travel = np.where(rise.stable, np.minimum(jet_travel, rise.stable_jet_travel(travel)), jet_travel)

        return positive_root(
            3 * (line / np.pi + radius) / beta,
            3 * radius * (2 * line / np.pi + radius) / beta**2,
            np.maximum(np.maximum(buoyant, rise.jet_growth * jet_travel), 1e-5),
        )
