"""A small writer of xlsx files. openpyxl cannot store a formula with its result, which previewers need."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

from extractors.text import printable

_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_MARK = b"Permit Assembler"
_LONGEST_TEXT, _MOST_LINES = 32_000, 12


@dataclass(frozen=True)
class Style:
    bold: bool = False
    size: int = 10
    colour: str = "1B2430"
    fill: str = ""
    align: str = "left"
    number: str = "General"
    wrap: bool = True


@dataclass(frozen=True)
class Cell:
    """Text, or a number. Only `formula` is ever calculated, and `content` is then its result."""

    content: str | float = ""
    style: Style = Style()
    formula: str = ""


@dataclass
class Sheet:
    """`frozen` rows stay in view, and repeat on paper."""

    name: str
    widths: Sequence[int]
    frozen: int = 0
    rows: list[Sequence[Cell]] = field(default_factory=list)


def to_xlsx(sheets: Sequence[Sheet]) -> bytes:
    """The workbook, the same bytes every time."""
    styles = {style: n for n, style in enumerate(dict.fromkeys([Style(), *_styles_in(sheets)]))}
    parts = {f"worksheets/sheet{n}.xml": ("worksheet", _sheet(sheet, styles)) for n, sheet in enumerate(sheets, 1)}
    parts["styles.xml"] = ("styles", _style_sheet(list(styles)))
    overrides = [("workbook.xml", "sheet.main"), *((name, kind) for name, (kind, _) in parts.items())]
    members = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        + "".join(f'<Override PartName="/xl/{name}" ContentType="{_TYPE}.{kind}+xml"/>' for name, kind in overrides)
        + "</Types>",
        "_rels/.rels": _relations([("xl/workbook.xml", "officeDocument")]),
        "xl/workbook.xml": _workbook(sheets),
        "xl/_rels/workbook.xml.rels": _relations(overrides[1:]),
        **{f"xl/{name}": xml for name, (_, xml) in parts.items()},
    }
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, xml in members.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            archive.writestr(member, f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}', zipfile.ZIP_DEFLATED)
        archive.comment = _MARK
    return saved.getvalue()


def is_untouched(workbook: bytes) -> bool:
    """Whether this writer saved it last. A spreadsheet that saves it makes a new archive, without the mark."""
    return workbook.endswith(_MARK)


def _styles_in(sheets: Sequence[Sheet]) -> list[Style]:
    return [cell.style for sheet in sheets for row in sheet.rows for cell in row]


def _relations(targets: Sequence[tuple[str, str]]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
        for n, (name, kind) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{listed}</Relationships>'


def _workbook(sheets: Sequence[Sheet]) -> str:
    listed = "".join(f'<sheet name="{s.name}" sheetId="{n}" r:id="rId{n}"/>' for n, s in enumerate(sheets, 1))
    titles = "".join(
        f'<definedName name="_xlnm.Print_Titles" localSheetId="{n}">{s.name}!${s.frozen}:${s.frozen}</definedName>'
        for n, s in enumerate(sheets)
        if s.frozen
    )
    return (
        f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews><sheets>{listed}</sheets>'
        f'{titles and f"<definedNames>{titles}</definedNames>"}<calcPr fullCalcOnLoad="1"/></workbook>'
    )


def _sheet(sheet: Sheet, styles: dict[Style, int]) -> str:
    pane = f'<pane ySplit="{sheet.frozen}" topLeftCell="A{sheet.frozen + 1}" activePane="bottomLeft" state="frozen"/>'
    columns = "".join(f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(sheet.widths, 1))
    rows = "".join(
        f'<row r="{number}" ht="{_height(row, sheet.widths)}" customHeight="1">'
        + "".join(_cell(cell, f"{chr(ord('A') + n)}{number}", styles[cell.style]) for n, cell in enumerate(row))
        + "</row>"
        for number, row in enumerate(sheet.rows, 1)
    )
    return (
        f'<worksheet {_MAIN}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews>'
        f'<sheetView showGridLines="0" workbookViewId="0">{pane * bool(sheet.frozen)}</sheetView></sheetViews>'
        f'<cols>{columns}</cols><sheetData>{rows}</sheetData><pageSetup orientation="landscape" fitToHeight="0"/>'
        "</worksheet>"
    )


def _height(row: Sequence[Cell], widths: Sequence[int]) -> int:
    """In points. Previewers do not fit a row to its wrapped text."""
    texts = [(cell.content, width) for cell, width in zip(row, widths, strict=False) if cell.style.wrap]
    lines = max((1 + len(text) // (width + 1) for text, width in texts if isinstance(text, str)), default=1)
    return 4 + min(lines, _MOST_LINES) * (3 + max((cell.style.size for cell in row), default=10))


def _cell(cell: Cell, address: str, style: int) -> str:
    head, formula = f'<c r="{address}" s="{style}"', cell.formula and f"<f>{escape(cell.formula)}</f>"
    if not isinstance(cell.content, str):
        return f"{head}>{formula}<v>{float(cell.content)!r}</v></c>"
    # Excel reads _x0041_ as the letter A.
    text = escape(re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(cell.content)[:_LONGEST_TEXT]))
    if formula:
        return f'{head} t="str">{formula}<v>{text}</v></c>'
    return f'{head} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>' if text else f"{head}/>"


def _style_sheet(styles: Sequence[Style]) -> str:
    numbers, fonts, fills, formats = [], [], [], []
    for n, style in enumerate(styles):
        code = {"General": 0, "@": 49}.get(style.number, 164 + n)
        numbers += [f'<numFmt numFmtId="{code}" formatCode={quoteattr(style.number)}/>'] * (code >= 164)
        face = f'<sz val="{style.size}"/><color rgb="FF{style.colour}"/><name val="Calibri"/>'
        fonts.append(f"<font>{'<b/>' * style.bold}{face}</font>")
        fills.append(f'<patternFill patternType="solid"><fgColor rgb="FF{style.fill or "FFFFFF"}"/></patternFill>')
        formats.append(
            f'<xf numFmtId="{code}" fontId="{n}" fillId="{n + 2 if style.fill else 0}" '
            f'borderId="{int(style.wrap and n > 0)}" xfId="0" applyNumberFormat="1" applyAlignment="1">'
            f'<alignment horizontal="{style.align}" vertical="center" indent="1" wrapText="{int(style.wrap)}"/></xf>'
        )
    fills = ['<patternFill patternType="none"/>', '<patternFill patternType="gray125"/>', *fills]
    rule = '<border><left/><right/><top/><bottom style="thin"><color rgb="FFDDE2E8"/></bottom></border>'
    return (
        f"<styleSheet {_MAIN}><numFmts>{''.join(numbers)}</numFmts><fonts>{''.join(fonts)}</fonts>"
        f"<fills>{''.join(f'<fill>{fill}</fill>' for fill in fills)}</fills><borders><border/>{rule}</borders>"
        f'<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
        f'<cellXfs>{"".join(formats)}</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" '
        'builtinId="0"/></cellStyles>'
        "</styleSheet>"
    )
