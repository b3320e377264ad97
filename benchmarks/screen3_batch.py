"""Time and memory of the peak search, for one design and for a batch.

Run: python benchmarks/screen3_batch.py [DESIGNS]
"""

import sys
import time
import tracemalloc
from collections.abc import Callable

import numpy as np

from assembler.dispersion import Building, Flare, Point, Setup, Volume, highest_offsite
from assembler.dispersion.inputs import Numbers

KINDS: dict[str, Callable[[Numbers, Numbers], Setup]] = {
    "point": lambda height, boundary: Setup(Point(height, 1.0, 16.43, 1033.15), boundary),
    "flare": lambda height, boundary: Setup(Flare(height, 8e6), boundary),
    "point with building": lambda height, boundary: Setup(
        Point(height, 1.0, 16.43, 1033.15), boundary, building=Building(8.0, 12.0, 20.0)
    ),
    "volume": lambda height, boundary: Setup(Volume(height, 5.0, 3.0), boundary),
}


def seconds(setup: Setup, repeats: int) -> float:
    """The least processor time, which other work on the machine disturbs least."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        highest_offsite(setup)
        times.append(time.process_time() - start)
    return min(times)


def megabytes(setup: Setup) -> float:
    tracemalloc.start()
    highest_offsite(setup)
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return most / 1e6


def main() -> None:
    designs = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    rng = np.random.default_rng(0)
    heights, boundaries = rng.uniform(5, 30, designs), rng.uniform(20, 500, designs)
    print(f"{'source':20} {'alone, ms':>10} {'in a batch, ms':>15} {'ratio':>6} {'batch, MB':>10}")
    for name, make in KINDS.items():
        batch = make(heights, boundaries)
        alone, each = seconds(make(6.7056, 270.0), 20), seconds(batch, 2) / designs
        print(f"{name:20} {alone * 1000:10.2f} {each * 1000:15.3f} {alone / each:6.1f} {megabytes(batch):10.1f}")


if __name__ == "__main__":
    main()
