"""SCREEN3's method in NumPy: this project's implementation, not EPA's program. docs/screen3.md describes it."""

from assembler.dispersion.errors import ModelError
from assembler.dispersion.inputs import Area, Building, Flare, Peak, Point, Setup, Terrain, Volume
from assembler.dispersion.offsite import highest_offsite, profile
from assembler.dispersion.reproduction import Reproduction, reproduce
from assembler.dispersion.rise import fluxes

__all__ = [
    "Area",
    "Building",
    "Flare",
    "ModelError",
    "Peak",
    "Point",
    "Reproduction",
    "Setup",
    "Terrain",
    "Volume",
    "fluxes",
    "highest_offsite",
    "profile",
    "reproduce",
]
