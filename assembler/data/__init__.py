"""Cited tables: substances, factors and limits."""

import csv
from functools import cache
from pathlib import Path


def data_file(name: str) -> Path:
    """The path of a table that ships with the tool."""
    return Path(__file__).with_name(name)


@cache
def data_rows(name: str) -> list[dict[str, str]]:
    """The rows of a table that ships with the tool."""
    with data_file(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
