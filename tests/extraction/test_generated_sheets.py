"""The property that matters: whatever the sheet, no value is wrong."""

from extractors.documents import read_document
from tests.extraction.scoring import score
from tests.extraction.sheets import sheet
from tests.extraction.typesetting import typeset

SEEDS = range(60)


def test_no_generated_sheet_gives_a_wrong_value(tmp_path):
    right = asked = 0
    for seed in SEEDS:
        description, answers = sheet(seed)
        path = tmp_path / f"{seed}.pdf"
        path.write_bytes(typeset(description))
        extraction = read_document(path, expect="flare-spec")
        result = score(extraction, answers, extraction.fields.keys() - answers.keys())
        assert result.wrong == [], f"seed {seed}"
        right, asked = right + result.right, asked + len(answers)
    assert right >= 0.95 * asked
