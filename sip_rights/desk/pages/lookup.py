"""The page for looking up a catalogue number, as the command `explain` does."""

from flask import Blueprint, request
from werkzeug import Response

from sip_rights.base.language import Text
from sip_rights.base.progress import Progress
from sip_rights.desk import rendering
from sip_rights.desk.catalogues import links_for
from sip_rights.desk.pages import waiting
from sip_rights.desk.state import desk
from sip_rights.overview.search import SearchFilter
from sip_rights.pipeline import explanation
from sip_rights.register.run_settings import with_remembered
from sip_rights.report.model import Report
from sip_rights.report.view import ReportView
from sip_rights.sources.current import Sources

routes = Blueprint("lookup", __name__)


@routes.get("/lookup")
def show() -> Response:
    """Show the form for looking up a catalogue number or, if the request gives one, start the lookup in the background.

    The result page shows what the catalogue data and rights tables say about that work's rights, and how many packages
    have the number.
    """
    number, settings = request.args.get("number", "").strip(), desk().settings
    if not number:
        return rendering.page("lookup.html", number_asked="", view=None)

    def work(_: Progress) -> Report:
        with Sources(with_remembered(settings)) as sources:
            return next(explanation.explain([number], sources))

    def answer(report: Report) -> Response:
        bare = f"|{report.numbers[0].value if report.numbers else number}|"  # as the search index stores it
        with desk().search() as search:
            held = search.count(SearchFilter(words=bare.replace(" ", "")))
        view, links = ReportView(report.in_language(rendering.language())), links_for(report.numbers, settings.desk)
        return rendering.page(
            "lookup.html", section="lookup", number_asked=number, view=view, catalogue_links=links, bare=bare, held=held
        )

    return waiting.run(Text("busy-lookup"), work, answer)
