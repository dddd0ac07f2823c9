"""Starting a background task, and its page, which shows the progress and then the result.

Reloading that page does not repeat the task.
"""

from collections.abc import Callable
from http import HTTPStatus

from flask import Blueprint, g, redirect, request
from werkzeug import Response

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.language import Text
from sip_rights.base.progress import Progress
from sip_rights.desk import rendering
from sip_rights.desk.background import BackgroundTask, Result
from sip_rights.desk.state import desk

routes = Blueprint("waiting", __name__)
RefusalHandler = Callable[[SetupError], Response]
"""Renders the page for a background task that has refused its input: as a rule, the form with error messages."""
_WAIT_SECONDS = 2
"""How long a request waits for a task's result, so that a quick task shows no progress page."""


def run(
    title: Text,
    work: Callable[[Progress], Result],
    show_result: Callable[[Result], Response],
    on_refusal: RefusalHandler | None = None,
    *,
    writes: bool = False,
    is_refresh: bool = False,
) -> Response:
    """Start `work` as a background task, and return a redirect to the task's page.

    The page calls `show_result` once the work has ended, or `on_refusal` if the work has raised a SetupError. Any other
    error gives the usual error page.

    `writes` says that the task changes the output folder. If the request then comes from a preview page, that preview
    is marked as confirmed.
    """

    def show_error(error: Exception) -> Response:
        if on_refusal and isinstance(error, SetupError):
            return on_refusal(error)
        raise error

    task = BackgroundTask(title, work, show_result, show_error, writes, is_refresh, _sources_checksum())
    if writes and (preview := desk().tasks.find(request.form.get("preview", ""))):
        preview.confirmed_by = task.key
    desk().tasks.start(task)
    again = not writes and request.form.get("step") in ("save", "apply")
    return redirect(rendering.link("waiting.show", key=task.key, again=again), HTTPStatus.SEE_OTHER)


def is_confirmation() -> bool:
    """Tell whether the current request confirms a previewed change, so that the change should be saved.

    It does not if a catalogue export or rights table has changed since the preview was made. Staff then get a new
    preview instead.
    """
    return request.form.get("step") in ("save", "apply") and request.form.get("sources") in (None, _sources_checksum())


def _sources_checksum() -> str:
    """Return a checksum that changes whenever one of the catalogue exports or rights tables in use does."""
    return durable.key_of(desk().editions())


@routes.get("/errand/<key>")
def show(key: str) -> Response:
    """Show a background task's result or, while it is running, its progress on a page that reloads itself.

    For a preview that has been confirmed, show only a link to the task that made the change. An unknown `key` gives
    404.
    """
    if not (task := desk().tasks.find(key)):
        return rendering.error_page("trouble-errand", HTTPStatus.NOT_FOUND)
    if task.confirmed_by:
        return rendering.page("confirmed.html", key=task.confirmed_by)
    g.task, g.again = task, "again" in request.args
    task.thread.join(_WAIT_SECONDS)
    if task.answer:
        return task.answer()
    response = rendering.page("busy.html", running=[])
    response.headers["Refresh"] = "1"
    return response
