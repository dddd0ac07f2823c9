"""The pages on which staff decide the rights of packages, or take a decision back. Each change is previewed first."""

from collections.abc import Callable, Sequence
from functools import partial
from http import HTTPStatus

from flask import Blueprint, g, request
from msgspec import Struct
from werkzeug import Response

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text
from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings
from sip_rights.desk import handles, rendering
from sip_rights.desk.changes import ChangeGroup, group_changes
from sip_rights.desk.forms import DecisionForm, errors_for_form, liftable_restrictions
from sip_rights.desk.pages import waiting, worklist
from sip_rights.desk.paging import MAX_LISTED
from sip_rights.desk.state import desk
from sip_rights.overview.search import SearchFilter, SearchHit
from sip_rights.pipeline.reassessment import ChangedMeanwhile, PackageChange
from sip_rights.report.model import Step
from sip_rights.work.decide import decide_packages, undo_last_decisions

routes = Blueprint("deciding", __name__)
_Change = Callable[[Settings], list[PackageChange]]
"""Makes a staff decision on packages or takes one back, under settings that say whether it is a dry run."""
_MAX_PACKAGES = 5000
"""The greatest number of packages in one decision, since the form names each of them."""


class NewerEntries(Struct, frozen=True):
    """The history entries that packages have got since a decision form was opened, each with its package's name."""

    steps: list[tuple[str, Step]]
    own: int
    """How many packages the form itself had changed before it came to one that somebody else had changed."""


@routes.post("/decide/selection")
def selection() -> Response:
    """Show the form in which staff decide rights, for the packages that were ticked in a list."""
    with desk().search() as search:
        return _open_form([handles.find_or_404(search, each) for each in request.form.getlist("name")])


@routes.get("/decide/all")
def everything() -> Response:
    """Show the form in which staff decide rights, for all packages that match the request's search filter.

    If the packages are too many for one form, an error page is shown instead.
    """
    with desk().search() as search:
        hits = search.hits(worklist.filter_from_request(), 0, _MAX_PACKAGES + 1)
    if len(hits) > _MAX_PACKAGES:
        return rendering.error_page("trouble-many", HTTPStatus.BAD_REQUEST, Text("trouble-most", count=_MAX_PACKAGES))
    return _open_form(hits)


def _open_form(hits: list[SearchHit]) -> Response:
    """Show an empty form for deciding the rights of the packages that a search has found.

    Rejected deliveries are left out. So is a newer delivery that has not replaced the package of the same name in
    packages/. If no package remains, an error page is shown.
    """
    names = [hit.name for hit in hits if hit.can_be_decided]
    if not names:
        return rendering.error_page("trouble-unchosen", HTTPStatus.BAD_REQUEST)
    return _form_page(DecisionForm.opened_for(names, desk()))


@routes.post("/decide")
def decide() -> Response:
    """Handle the posted form with staff's decision on packages' rights: edit it again, preview it, or save it.

    The form is shown again with an explanation if it is empty, unsigned or faulty, or if a package has changed since it
    was opened.
    """
    form, step = DecisionForm.from_request(), request.form.get("step")
    if step == "edit":
        return _form_page(form)
    if not form.by or not form.filled:
        missing = Text("form-empty") if form.by else Text("form-unsigned")
        return _form_page(form, HTTPStatus.UNPROCESSABLE_ENTITY, [missing])
    change = partial(decide_packages, form.names, form.filled, by=form.by, via="desk", expected=form.seen)

    def on_refusal(error: SetupError) -> Response:
        if isinstance(error, ChangedMeanwhile):
            return _form_page(form.reopened(), HTTPStatus.CONFLICT, newer=_newer_entries(form))
        return _form_page(form, HTTPStatus.UNPROCESSABLE_ENTITY, errors_for_form(error))

    return _preview_or_save("decide", form, change, on_refusal, saving=waiting.is_confirmation())


@routes.post("/undo")
def undo() -> Response:
    """Preview taking back staff's last decision on each package in the posted form, or do it once that is confirmed."""
    form, saving = DecisionForm.from_request(), waiting.is_confirmation()
    if saving and not form.by:
        return rendering.error_page("trouble-unsigned", HTTPStatus.UNPROCESSABLE_ENTITY)
    change = partial(undo_last_decisions, form.names, by=form.by or "?", expected=form.seen)

    def on_refusal(error: SetupError) -> Response:
        if isinstance(error, ChangedMeanwhile):
            return rendering.page("outdated.html", HTTPStatus.CONFLICT, newer=_newer_entries(form))
        raise error

    return _preview_or_save("undo", form, change, on_refusal, saving=saving)


def _preview_or_save(
    action: str, form: DecisionForm, change: _Change, on_refusal: waiting.RefusalHandler, *, saving: bool
) -> Response:
    """Start a background task that makes or undoes a staff decision by calling `change`, and redirect to its page.

    Unless `saving`, the task is a dry run for a preview. `action` is "decide" or "undo", and selects the page's texts.
    If the user has entered their own name, it is remembered in a cookie.
    """
    state, settings = desk(), desk().settings.replace(dry_run=not saving)

    def work(_: Progress) -> list[ChangeGroup]:
        return group_changes(change(settings), settings)

    def preview(groups: list[ChangeGroup]) -> Response:
        undone = desk().history(form.names[0]).last_decision if len(form.names) == 1 else None
        return rendering.page("preview.html", action=action, form=form, groups=groups, undone=undone, **_listing(form))

    def save(progress: Progress) -> tuple[list[ChangeGroup], DecisionForm]:
        # The undo form is made at once, so that it takes back only this decision, however long its page stays open.
        return work(progress), DecisionForm.opened_for(form.names, state)

    if saving:
        response = waiting.run(Text(f"busy-{action}"), save, partial(_saved_page, action), on_refusal, writes=True)
    else:
        response = waiting.run(Text("busy-preview"), work, preview, on_refusal)
    if form.by and not g.user:
        rendering.set_cookie(response, "by", form.by)
    return response


def _saved_page(action: str, result: tuple[list[ChangeGroup], DecisionForm]) -> Response:
    """Show how a saved staff decision, or the undoing of a decision, has changed the packages.

    The page links to the next package that waits for review, if any. After a new decision it also has an undo button.
    """
    groups, form = result
    with desk().search() as search:
        cases = search.hits(SearchFilter(outcome=Outcome.REVIEW), 0, 1)
    return rendering.page("saved.html", section="packages", action=action, form=form, groups=groups, cases=cases)


def _form_page(
    form: DecisionForm, status: int = HTTPStatus.OK, faults: Sequence[Text] = (), newer: NewerEntries | None = None
) -> Response:
    """Show the form in which staff decide packages' rights.

    With it come any `faults` in the user's input, or the `newer` history entries that have made the form outdated.
    """
    kinds = liftable_restrictions(form.names)
    return rendering.page(
        "decide.html", status, form=form, liftable_kinds=kinds, faults=faults, newer=newer, **_listing(form)
    )


def _listing(form: DecisionForm) -> dict[str, object]:
    """Return the template variables for listing a decision form's packages: their count, and the first MAX_LISTED."""
    with desk().search() as search:
        hits = [hit for name in form.names[:MAX_LISTED] if (hit := handles.find(search, handles.handle_of(name)))]
    listed = [(handles.handle_in(hit), hit.summary.package, hit.summary.title) for hit in hits]
    return {"listed": listed, "count": len(form.names), "section": "packages"}


def _newer_entries(form: DecisionForm) -> NewerEntries:
    """Return the history entries that were added to a decision form's packages while the form was open.

    Saving the form stops at a package that somebody else has changed. So the result also counts the packages that the
    form itself had changed by then.
    """
    steps = ((name, step) for name in form.names for step in desk().history(name).steps)
    new = [(name, step) for name, step in steps if step.entry > form.seen[name]]
    return NewerEntries(new, len({name for name, step in new if step.by == form.by and step.made_at >= form.sent_at}))
