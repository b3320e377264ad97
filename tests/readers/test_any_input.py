"""Seeded damage to good files: a reader gives a result or a ReadError, and nothing else."""

import io
import json
import random
import zipfile

import pytest
from openpyxl import Workbook

from extractors.errors import ReadError
from extractors.gas_analysis import read_gas_table
from extractors.limit_tables import read_cas_list, read_dispersion_factors, read_limits
from extractors.listings import read_listing
from tests.readers.samples import AERMOD, AERSCREEN, SCREEN3

ROUNDS = 300
LIMITS = "contaminant,cas,limit_ug_m3,period,in_force\nBenzene,1975-01-04,0.45,annual,from 2023-07-01\nX,,7,24 h,\n"
TABLES = [
    (read_limits, LIMITS),
    (read_cas_list, LIMITS),
    (read_dispersion_factors, "distance_m;urban_1h;rural_1h\n20;8700,5;10000\n40;6300;8100\n"),
    (read_gas_table, "Sample ID: A\nCompound,CAS,Result,RL,Unit\no-Xylene,,ND,2,ppbv\nm/p-Xylene,,5,2,mg/m3\n"),
    (read_gas_table, "Sample,CH4 (%),NMOC (ppmv as C)\nA,50,<3\nB,52,9\n"),
]
PIECES = [*'\n,;\t"-./(<%*0 ²½é\x00', "9" * 40, "1e999", "NaN", "Total", "ND", "sep=", "\n\n", "ppmv", "Result", "٣"]


def damaged(text, chance):
    for _ in range(chance.randint(1, 5)):
        start = chance.randrange(len(text) + 1)
        moved = text[chance.randrange(len(text) + 1) :][: chance.randrange(30)]
        text = text[:start] + chance.choice([*PIECES, "", moved, moved]) + text[start + chance.choice([0, 1, 3, 9]) :]
    return text


def outcome(read, argument):
    try:
        return type(read(argument))
    except ReadError as error:
        assert str(error)
        return ReadError


@pytest.mark.parametrize(("read", "text"), TABLES, ids=range(len(TABLES)))
def test_text_tables(read, text, tmp_path):
    chance, outcomes = random.Random(1), set()
    for turn in range(ROUNDS):
        (tmp_path / "table").write_bytes(damaged(text, chance).encode() if turn % 10 else chance.randbytes(80))
        outcomes.add(outcome(read, tmp_path / "table"))
    assert len(outcomes) == 2


def test_workbooks(tmp_path):
    book, saved = Workbook(), io.BytesIO()
    for row in (["Contaminant", "Limit (ug/m3)", "Period"], ["Benzene", 1, "1 h"], [None, 2, "24 h"]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist() if "theme" not in name}
    chance, outcomes = random.Random(2), set()
    for turn in range(ROUNDS):
        broken = chance.choice([*parts, *["xl/worksheets/sheet1.xml"] * 6])
        with zipfile.ZipFile(tmp_path / "book", "w") as archive:
            for name, text in parts.items():
                archive.writestr(name, damaged(text, chance) if name == broken else text)
        if turn % 3 == 0:
            data = bytearray(saved.getvalue())
            data[-chance.randrange(1, 900)] = chance.randrange(256)
            (tmp_path / "book").write_bytes(data)
        outcomes.add(outcome(read_limits, tmp_path / "book"))
    assert len(outcomes) == 2


@pytest.mark.parametrize("text", [AERMOD, AERSCREEN, SCREEN3], ids=["aermod", "aerscreen", "screen3"])
def test_listings(text):
    def as_json(listing):
        return json.dumps(read_listing(listing).as_json(""), allow_nan=False)

    chance = random.Random(3)
    assert {outcome(as_json, damaged(text, chance)) for _ in range(ROUNDS)} == {str, ReadError}
