"""One module a package. Each has a `plan(study)` that calculates and lists the package's documents."""

import importlib
import re
from collections.abc import Callable

from assembler.packages.common.parts import Plan
from assembler.project.study import Study

# Each package's country, which decides what a bare "ton" means.
COUNTRIES = {"ontario-s9": "CA", "ontario-eca": "CA", "us-nmoc": "US", "missouri-2.0l": "US", "san-diego-f02": "US"}


def planner(package: str) -> Callable[[Study], Plan]:
    """The `plan` function of a package."""
    plan: Callable[[Study], Plan] = importlib.import_module(f"{__name__}.{re.sub('[-.]', '_', package)}").plan
    return plan
