"""Permit Assembler. The names in `__all__` are its whole public Python interface; docs/interface.md describes them."""

from assembler.api import Result, build, check
from assembler.version import VERSION as __version__

__all__ = ["Result", "__version__", "build", "check"]
