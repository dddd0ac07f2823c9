"""The work list, the ranking of what `undefined` packages lack, and the list of packages."""

from dataclasses import dataclass

from flask import Blueprint, request
from werkzeug import Response

from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text
from sip_rights.desk import handles, paging, rendering
from sip_rights.desk.paging import Paging
from sip_rights.desk.state import desk
from sip_rights.overview import upkeep
from sip_rights.overview.causes import AT_ONCE, ONE_BY_ONE, Category, Cause
from sip_rights.overview.search import CaseGroup, Search, SearchFilter, SearchHit
from sip_rights.record.model import Release, Status
from sip_rights.report import phrasing
from sip_rights.report.view import ReportView

routes = Blueprint("worklist", __name__)
_SHOWN = 8
_PARAMETERS = ("q", "outcome", "status", "release", "workflow", "free_by", "heap", "kind", "key")


@dataclass(frozen=True)
class WorkListSection:
    """A heap of the work list, with its largest jobs."""

    heap: Category
    packages: int
    jobs: list[CaseGroup]
    has_more: bool


@routes.get("/")
def show() -> Response:
    year = desk().settings.today().year
    with desk().search() as search:
        sizes = search.heaps()
        return rendering.page(
            "worklist.html",
            total=search.count(SearchFilter()),
            piles=[_pile(search, heap, sizes[heap]) for heap in Category],
            year=year,
            overdue=search.count(SearchFilter(free_by=year)),
            next_january=search.count(SearchFilter(free_by=year + 1)),
            pending=upkeep.pending(desk().folder),
            job_title=job_title,
        )


def _pile(search: Search, heap: Category, packages: int) -> WorkListSection:
    """However many packages must be looked into one by one, they come after what one step settles."""
    first = search.jobs(heap, 0, _SHOWN + 1, kinds=AT_ONCE if heap is Category.UNDEFINED else ())
    last = search.jobs(heap, 0, _SHOWN, kinds=ONE_BY_ONE) if heap is Category.UNDEFINED else []
    return WorkListSection(heap, packages, first[:_SHOWN] + last, len(first) > _SHOWN)


@routes.get("/jobs/<any(review, rejected, deferred, undefined):heap>")
def jobs(heap: str) -> Response:
    kind = request.args.get("kind", "")
    with desk().search() as search:
        kinds = search.kinds(Category(heap))
        shown = (kind,) if kind else AT_ONCE if heap == Category.UNDEFINED else ()
        pages = Paging.asked_for(sum(kinds[each] for each in shown or kinds))
        found = search.jobs(Category(heap), pages.offset, paging.SIZE, kinds=shown)
    return rendering.page("jobs.html", heap=heap, kind=kind, kinds=kinds, jobs=found, pages=pages, job_title=job_title)


@routes.get("/packages")
def packages() -> Response:
    wanted = filter_asked_for()
    with desk().search() as search:
        pages = Paging.asked_for(search.count(wanted))
        lines = search.lines(wanted, pages.offset, paging.SIZE)
        return rendering.page(
            "packages.html",
            section="packages",
            wanted=wanted,
            cause=search.cause(wanted.heap, wanted.kind, wanted.key) if wanted.heap else None,
            lines=lines,
            conflicts={line.file: _conflict(line) for line in lines if "contradiction" in line.digest.codes},
            decidable={line.file for line in lines if handles.can_be_decided(line)},
            pages=pages,
            choices={"outcome": list(Outcome), "status": list(Status), "release": list(Release)},
            workflows=search.workflows(),
            narrowing={name: request.args[name] for name in _PARAMETERS if request.args.get(name)},
            job_title=job_title,
        )


def _conflict(line: SearchHit) -> list[tuple[str, str]]:
    """The first piece of evidence on each side, so that a whole job can be judged from its list."""
    report = desk().report(line, rendering.language())
    return [(side, facts[0].rule) for side, facts in ReportView(report).sides if facts] if report else []


def filter_asked_for() -> SearchFilter:
    given = {name: request.args.get(name, "") for name in _PARAMETERS}
    return SearchFilter(
        words=given["q"].strip(),
        outcome=next((each for each in Outcome if each == given["outcome"]), None),
        status=given["status"],
        release=given["release"],
        workflow=given["workflow"],
        free_by=paging.whole_number(given["free_by"]),
        heap=next((each for each in Category if each == given["heap"]), None),
        kind=given["kind"],
        key=given["key"],
    )


def job_title(cause: Cause) -> str:
    lang = rendering.language()
    if cause.heap is Category.UNDEFINED:
        named = cause.kind in ("death-year", "serial") and cause.key
        title = Text(f"job-{cause.kind}-of", name=cause.label or cause.key) if named else Text(f"job-{cause.kind}")
        return title.render(lang)
    titles = "; ".join(phrasing.finding_title(code, lang) for code in cause.kind.split())
    claims = ", ".join(Text(f"claim-{claim}").render(lang) for claim in cause.key.split())
    return Text("with-note", sentence=titles, note=claims).render(lang) if claims else titles
