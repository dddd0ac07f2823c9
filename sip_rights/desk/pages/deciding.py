"""Deciding one package or many, and taking a decision back: first the preview, then the change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from http import HTTPStatus

from flask import Blueprint, g, request
from werkzeug import Response

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text
from sip_rights.base.progress import Progress
from sip_rights.desk import handles, rendering
from sip_rights.desk.changes import ChangeGroup, group_changes
from sip_rights.desk.forms import DecisionForm, in_form_words, liftable
from sip_rights.desk.pages import waiting, worklist
from sip_rights.desk.state import desk
from sip_rights.overview.search import SearchFilter, SearchHit
from sip_rights.pipeline.reassessment import ChangedMeanwhile
from sip_rights.report.model import Step
from sip_rights.work.decide import decide_packages, undo_last_decisions

routes = Blueprint("deciding", __name__)
MOST = 5000
"""Packages in one decision. The form names each of them."""
_LISTED = 200


@dataclass(frozen=True)
class NewerEntries:
    """The entries that have been added since a form was opened, each with its package's name."""

    steps: list[tuple[str, Step]]
    own: int
    """The packages that the form had already changed, when somebody got to a later one first."""


@routes.post("/decide/selection")
def selection() -> Response:
    with desk().search() as search:
        return _open_for([handles.known(search, each) for each in request.form.getlist("name")])


@routes.get("/decide/all")
def everything() -> Response:
    with desk().search() as search:
        lines = search.lines(worklist.filter_asked_for(), 0, MOST + 1)
    if len(lines) > MOST:
        return rendering.trouble("trouble-many", HTTPStatus.BAD_REQUEST, Text("trouble-most", count=MOST))
    return _open_for(lines)


def _open_for(lines: list[SearchHit]) -> Response:
    names = [handles.name_in(line) for line in lines if handles.can_be_decided(line)]
    if not names:
        return rendering.trouble("trouble-unchosen", HTTPStatus.BAD_REQUEST)
    return _form_page(DecisionForm.opened_for(names, desk()))


@routes.post("/decide")
def decide() -> Response:
    form, step = DecisionForm.sent(), request.form.get("step")
    if step == "edit":
        return _form_page(form)
    if not form.by or not form.filled:
        missing = Text("form-empty") if form.by else Text("form-unsigned")
        return _form_page(form, HTTPStatus.UNPROCESSABLE_ENTITY, [missing])
    saving = waiting.is_confirmation()
    settings = desk().settings.replace(dry_run=not saving)

    def work(_: Progress) -> list[ChangeGroup]:
        return group_changes(
            decide_packages(form.names, form.filled, settings, by=form.by, via="desk", expected=form.seen), settings
        )

    def mend(error: SetupError) -> Response:
        if isinstance(error, ChangedMeanwhile):
            return _form_page(form.reopened(), HTTPStatus.CONFLICT, meanwhile=_meanwhile(form))
        return _form_page(form, HTTPStatus.UNPROCESSABLE_ENTITY, in_form_words(error))

    return _run("decide", form, work, mend, saving=saving)


@routes.post("/undo")
def undo() -> Response:
    form, saving = DecisionForm.sent(), waiting.is_confirmation()
    if saving and not form.by:
        return rendering.trouble("trouble-unsigned", HTTPStatus.UNPROCESSABLE_ENTITY)
    settings = desk().settings.replace(dry_run=not saving)

    def work(_: Progress) -> list[ChangeGroup]:
        return group_changes(undo_last_decisions(form.names, settings, by=form.by or "?", expected=form.seen), settings)

    def mend(error: SetupError) -> Response:
        if isinstance(error, ChangedMeanwhile):
            return rendering.page("outdated.html", HTTPStatus.CONFLICT, meanwhile=_meanwhile(form))
        raise error

    return _run("undo", form, work, mend, saving=saving)


def _run(
    action: str,
    form: DecisionForm,
    work: Callable[[Progress], list[ChangeGroup]],
    mend: Callable[[SetupError], Response],
    *,
    saving: bool,
) -> Response:
    def preview(ways: list[ChangeGroup]) -> Response:
        undone = desk().past(form.names[0]).last_decision if len(form.names) == 1 else None
        return rendering.page("preview.html", action=action, form=form, ways=ways, undone=undone, **_listing(form))

    if not saving:
        response = waiting.run(Text("busy-preview"), work, preview, mend=mend)
    else:
        state = desk()

        def save(progress: Progress) -> tuple[list[ChangeGroup], DecisionForm]:
            # What the next page offers to take back is this decision, however long that page stays open.
            return work(progress), DecisionForm.opened_for(form.names, state)

        response = waiting.run(Text(f"busy-{action}"), save, lambda done: _saved(action, *done), mend=mend, writes=True)
    if form.by and not g.user:
        rendering.remember(response, "by", form.by)
    return response


def _saved(action: str, ways: list[ChangeGroup], form: DecisionForm) -> Response:
    with desk().search() as search:
        open_cases = search.lines(SearchFilter(outcome=Outcome.REVIEW), 0, 1)
    return rendering.page("saved.html", action=action, form=form, ways=ways, open_cases=open_cases, **_listing(form))


def _form_page(
    form: DecisionForm, status: int = HTTPStatus.OK, faults: Sequence[Text] = (), meanwhile: NewerEntries | None = None
) -> Response:
    return rendering.page(
        "decide.html",
        status,
        form=form,
        liftable=liftable(form.names),
        faults=faults,
        meanwhile=meanwhile,
        **_listing(form),
    )


def _listing(form: DecisionForm) -> dict[str, object]:
    with desk().search() as search:
        lines = [line for name in form.names[:_LISTED] if (line := handles.find(search, handles.handle_of(name)))]
    listed = [(handles.handle_in(line), line.digest.package, line.digest.title) for line in lines]
    return {"listed": listed, "count": len(form.names), "section": "packages"}


def _meanwhile(form: DecisionForm) -> NewerEntries:
    steps = ((name, step) for name in form.names for step in desk().past(name).steps)
    new = [(name, step) for name, step in steps if step.entry > form.seen[name]]
    return NewerEntries(new, len({name for name, step in new if step.by == form.by and step.made_at >= form.sent_at}))
