"""The user's files, opened for merging."""

import io
from dataclasses import dataclass

from pypdf import PdfReader
from pypdf.errors import PyPdfError

from assembler.packages.common.parts import Attached
from assembler.project.study import Study
from extractors.bounds import read_bytes
from extractors.errors import ReadError


@dataclass
class Opened:
    """An attachment and the pages of it to take, counted from 0."""

    part: Attached
    reader: PdfReader
    pages: list[int]


def open_attachment(study: Study, part: Attached) -> Opened:
    """Raises Refusal, with the cause, for a file that cannot be merged."""
    with study.reading(part.file):
        try:
            reader = PdfReader(io.BytesIO(read_bytes(part.file.path)))
            return Opened(part, reader, list(range(len(reader.pages))))
        except PyPdfError as error:
            raise ReadError(f"It cannot be read as a PDF ({error}). Save it again.") from error
