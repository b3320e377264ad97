"""A package's templates rendered to documents, with the names that every template may use."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from assembler.document.templating import Renderer, gap
from assembler.document.tree import Document, Heading, Look, text_of
from assembler.packages.common.parts import Generated, Plan
from assembler.project.study import Study
from assembler.trace import Value
from assembler.trace.findings import CODES

_MONTHS = "January February March April May June July August September October November December"


@dataclass
class Drafts:
    """`templates` holds the SHA-256 of each template that was read."""

    documents: dict[str, Document]
    look: Look
    templates: dict[str, str]


def draft(study: Study, plan: Plan, final: bool) -> Drafts:
    """Render every generated document."""
    drafter = _Drafter(study, plan, final)
    parts = [part for part in plan.parts if isinstance(part, Generated)]
    for part in parts:
        drafter.render(part)
    # Rendering finds gaps and headings, so the documents that list them are rendered again once all are known.
    for part in parts:
        if part.name in drafter.look_ahead:
            drafter.render(part)
    header = " · ".join(filter(None, (study.project.text("applicant.name"), study.project.text("site.name"))))
    look = Look(
        plan.title,
        header,
        long_date(study.date),
        study.date.isoformat(),
        draft=not final,
        author=study.project.text("applicant.name"),
    )
    return Drafts(drafter.documents, look, drafter.renderer.digests)


def long_date(day: datetime.date) -> str:
    """The date in words, whatever the system's language."""
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"


class _Drafter:
    def __init__(self, study: Study, plan: Plan, final: bool) -> None:
        self.study, self.plan, self.final = study, plan, final
        self.renderer = Renderer(study.ledger)
        self.documents: dict[str, Document] = {}
        self.look_ahead: set[str] = set()

    def render(self, part: Generated) -> None:
        def looking_ahead(listing: Callable[[], list[dict[str, Any]]]) -> Callable[[], list[dict[str, Any]]]:
            def noted() -> list[dict[str, Any]]:
                self.look_ahead.add(part.name)
                return listing()

            return noted

        names = {
            "package_title": self.plan.title,
            "title": part.title,
            "full_title": part.full_title,
            "date": long_date(self.study.date),
            "draft": not self.final,
            "public": self.study.public,
            "detail": self._detail,
            "typed": self._typed,
            "gaps": looking_ahead(self._gaps),
            "contents": looking_ahead(self._contents),
        }
        self.documents[part.name] = self.renderer.render(
            part.template, part.name, part.full_title, names | dict(part.context), part.pictures
        )

    def _shown(self, value: Value) -> str:
        self.renderer.quote(value.key)
        if value.key.endswith("date"):
            return long_date(datetime.date.fromisoformat(value.text()))
        return value.as_stated()

    def _detail(self, key: str) -> str:
        value = self.study.ledger.get(key) or self.study.detail(self._known(key))
        return self._shown(value) if value else gap(self.study.project.schema_of(key).label)

    def _typed(self, key: str) -> str:
        value = self.study.ledger.get(key) or self.study.typed(self._known(key))
        return self._shown(value) if value else ""

    def _known(self, key: str) -> str:
        try:
            self.study.project.schema_of(key)
        except KeyError:
            self.renderer.quote(key)  # which refuses it, and names the nearest keys
        return key

    def _gaps(self) -> list[dict[str, Any]]:
        subjects: dict[str, dict[str, None]] = {}
        for finding in self.study.findings.at_level("gap"):
            subjects.setdefault(finding.code, {})[finding.subject or finding.place.key or finding.place.file] = None
        return [{"title": CODES[code].title, "subjects": list(named)} for code, named in subjects.items()]

    def _contents(self) -> list[dict[str, Any]]:
        entries = []
        for part in self.plan.parts:
            if not isinstance(part, Generated):
                entries.append({"label": "", "title": part.title, "anchor": part.name, "nested": True})
            elif part.listed:
                entries.append(
                    {
                        "label": part.label,
                        "title": part.title,
                        "anchor": part.name,
                        "nested": part.template == "common/withheld.html",
                    }
                )
                blocks = self.documents[part.name].blocks if part.outlined and part.name in self.documents else []
                headings = (block for block in blocks if isinstance(block, Heading) and block.level == 2)
                entries += [
                    {"label": "", "title": text_of(h.runs), "anchor": h.anchor, "nested": True} for h in headings
                ]
        return entries
