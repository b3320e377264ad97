"""One module a package. Each has `plan(study)`, which calculates and lists its documents, and `STARTER`."""

import importlib
import re
from collections.abc import Callable
from types import ModuleType

from assembler.packages.common.parts import Plan, Starter
from assembler.project.study import Study

# Each package's country, which decides what a bare "ton" means.
COUNTRIES = {"ontario-s9": "CA", "ontario-eca": "CA", "us-nmoc": "US", "missouri-2.0l": "US", "san-diego-f02": "US"}


def _module(package: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{re.sub('[-.]', '_', package)}")


def planner(package: str) -> Callable[[Study], Plan]:
    """The `plan` function of a package."""
    plan: Callable[[Study], Plan] = _module(package).plan
    return plan


def starter(package: str) -> Starter:
    """The keys that `init` writes for a package."""
    keys: Starter = _module(package).STARTER
    return keys
