"""The pages that list packages: the work list, one of its categories in full, and the search results.

The work list is the start page. It shows the packages that wait for staff, grouped by the reason why they wait.
"""

from flask import Blueprint, request
from msgspec import Struct
from werkzeug import Response

from sip_rights.base.findings import Outcome
from sip_rights.desk import paging, rendering
from sip_rights.desk.paging import Paging
from sip_rights.desk.state import desk
from sip_rights.overview import upkeep
from sip_rights.overview.causes import BULK_KINDS, INDIVIDUAL_KINDS, Category
from sip_rights.overview.search import CaseGroup, Search, SearchFilter, SearchHit
from sip_rights.record.model import Release, Status
from sip_rights.report.view import ReportView

routes = Blueprint("worklist", __name__)
_GROUPS_SHOWN = 8
_PARAMETERS = ("q", "outcome", "status", "release", "workflow", "free_by", "heap", "kind", "key")
"""The query parameters that filter the list of packages. `heap` names a `Category` of waiting packages."""


class WorkListSection(Struct, frozen=True):
    """One section of the start page, such as the rejected packages: their number, and their highest-ranking groups.

    Each group holds the packages that wait for staff for the same reason.
    """

    category: Category
    packages: int
    case_groups: list[CaseGroup]
    has_more: bool


@routes.get("/")
def show() -> Response:
    """Show the start page: the packages that wait for staff, by category.

    It also lists the wordings that hold several packages back, and counts the packages whose copyright has ended,
    or ends by next January.
    """
    year = desk().settings.today().year
    with desk().search() as search:
        sizes = search.category_sizes()
        return rendering.page(
            "worklist.html",
            total=search.count(SearchFilter()),
            sections=[_section(search, category, sizes[category]) for category in Category],
            stock_phrases=search.stock_phrases(_GROUPS_SHOWN),
            year=year,
            overdue=search.count(SearchFilter(free_by=year)),
            next_january=search.count(SearchFilter(free_by=year + 1)),
            open_items=upkeep.open_items(desk().folder),
        )


def _section(search: Search, category: Category, packages: int) -> WorkListSection:
    """Build one section of the start page, such as that of the rejected packages.

    The section groups the packages by the reason why they wait, and shows the top groups. For the category `undefined`
    it first shows the groups that one step resolves, such as entering a year of death. The groups whose packages must
    be examined one by one come last, even if they are larger.
    """
    undefined = category is Category.UNDEFINED
    first = search.case_groups(category, 0, _GROUPS_SHOWN + 1, kinds=BULK_KINDS if undefined else ())
    last = search.case_groups(category, 0, _GROUPS_SHOWN, kinds=INDIVIDUAL_KINDS) if undefined else []
    return WorkListSection(category, packages, first[:_GROUPS_SHOWN] + last, len(first) > _GROUPS_SHOWN)


@routes.get("/jobs/<any(review, rejected, deferred, undefined):category>")
def case_groups(category: str) -> Response:
    """Show one page of the groups of packages that wait for the same reason, within one category such as `review`.

    The query parameter `kind` limits the page to one kind of reason. Without it, the category `undefined` shows only
    the groups that one step resolves, such as entering a year of death.
    """
    kind = request.args.get("kind", "")
    with desk().search() as search:
        kinds = search.group_counts(Category(category))
        shown = (kind,) if kind else BULK_KINDS if category == Category.UNDEFINED else ()
        pages = Paging.from_request(sum(kinds[each] for each in shown or kinds))
        found = search.case_groups(Category(category), pages.offset, paging.SIZE, kinds=shown)
    return rendering.page("case-groups.html", category=category, kind=kind, kinds=kinds, groups=found, pages=pages)


@routes.get("/packages")
def packages() -> Response:
    """Show one page of the packages that match the request's search words and filters."""
    wanted = filter_from_request()
    with desk().search() as search:
        pages = Paging.from_request(search.count(wanted))
        hits = search.hits(wanted, pages.offset, paging.SIZE)
        return rendering.page(
            "packages.html",
            section="packages",
            wanted=wanted,
            cause=search.cause(wanted.category, wanted.kind, wanted.key) if wanted.category else None,
            hits=hits,
            conflicts={hit.file: _conflicting_rules(hit) for hit in hits if "contradiction" in hit.summary.codes},
            pages=pages,
            choices={"outcome": list(Outcome), "status": list(Status), "release": list(Release)},
            workflows=search.workflows(),
            filter_parameters={name: request.args[name] for name in _PARAMETERS if request.args.get(name)},
        )


def _conflicting_rules(hit: SearchHit) -> list[tuple[str, str]]:
    """Return the copyright rules that contradict each other for a package, to be shown in the list of packages.

    The result has a pair for each side of the conflict (public domain, copyrighted, in doubt): the translation key of
    the side's heading, and the rule behind the side's first piece of evidence. Staff can thus judge a whole group
    without opening each package. An unreadable report gives an empty list.
    """
    report = desk().report(hit, rendering.language())
    return [(side, facts[0].rule) for side, facts in ReportView(report).sides] if report else []


def filter_from_request() -> SearchFilter:
    """Build the filter for a search of packages from the query parameters of the current request."""
    given = {name: request.args.get(name, "") for name in _PARAMETERS}
    return SearchFilter(
        words=given["q"].strip(),
        outcome=next((each for each in Outcome if each == given["outcome"]), None),
        status=given["status"],
        release=given["release"],
        workflow=given["workflow"],
        free_by=paging.number_or_zero(given["free_by"]),
        category=next((each for each in Category if each == given["heap"]), None),
        kind=given["kind"],
        key=given["key"],
    )
