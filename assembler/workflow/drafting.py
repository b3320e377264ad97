"""A package's templates rendered to documents, with the names that every template may use."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from assembler.document.quoting import Quoter, long_date
from assembler.document.templating import Renderer
from assembler.document.tree import Document, Heading, Look, text_of
from assembler.packages.common.parts import Generated, Plan
from assembler.project.study import Study
from assembler.trace.findings import CODES
from assembler.workflow.firm import read_firm
from assembler.workflow.narratives import Narratives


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
    for part, _ in drafter.narratives.unplaced({part.name for part in plan.parts}):
        labelled = (at for at, other in enumerate(plan.parts) if isinstance(other, Generated) and other.label)
        plan.parts.insert(next(labelled, len(plan.parts)), part)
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
    return Drafts(drafter.documents, drafter.firm.dress(look), drafter.renderer.digests)


class _Drafter:
    def __init__(self, study: Study, plan: Plan, final: bool) -> None:
        self.study, self.plan, self.final = study, plan, final
        self.firm, quoter = read_firm(study), Quoter(study)
        self.narratives, self.renderer = Narratives(study, quoter), Renderer(quoter)
        study.findings.stop_on_error()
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
            "logo": self.firm.logo is not None,
            "narrative": self.narratives.section,
            "gaps": looking_ahead(self._gaps),
            "contents": looking_ahead(self._contents),
        }
        self.documents[part.name] = self.renderer.render(
            part.template,
            part.name,
            part.full_title,
            names | dict(part.context),
            {**part.pictures, **({"logo": self.firm.logo} if self.firm.logo else {})},
        )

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
