"""The sentence in the column `reason` of review.csv is a stored format, which must not change.

Staff keep it in their copies of review.csv, and the release check recognises their rows by building it again from the
stored report. The reports here have messages of their own, because the wording of a finding is free to change.
"""

from datetime import date

import pytest

from sip_rights.base.findings import Outcome
from sip_rights.report.model import Details, Report, ReportedFinding, ReportedFixity
from sip_rights.report.review_reason import review_reasons

# Each finding as its code, its level, and its message in English and in German.
CONTRADICTION = ("contradiction", "error", "The statements conflict.", "Die Angaben widersprechen sich.")
MISSING_FILE = ("file-missing", "error", "A file is missing.", "Eine Datei fehlt.")
WRONG_SIZE = ("size-mismatch", "error", "A size is wrong.", "Eine Größe stimmt nicht.")
UNDEFINED = ("status-undefined", "warning", "The status is undefined.", "Der Status ist ungeklärt.")
OTHER_WARNING = ("file-unlisted", "warning", "A file is not listed.", "Eine Datei ist nicht aufgeführt.")


def stored_report(findings, lang):
    """Return a report in `lang` that has these findings, and their translations into the other language."""
    messages = [(en, de) if lang == "en" else (de, en) for _, _, en, de in findings]
    return Report(
        report_version=1,
        package="p",
        outcome=Outcome.REVIEW,
        action=None,
        as_of=date(2026, 1, 1),
        rights=None,
        evidence=(),
        details=Details(),
        fixity=ReportedFixity(),
        findings=tuple(
            ReportedFinding(code, level, "sip.xml", message, "Some advice.")
            for (code, level, _, _), (message, _) in zip(findings, messages, strict=True)
        ),
        lang=lang,
        translation=dict(messages),
    )


@pytest.mark.parametrize("report_lang", ["de", "en"])
@pytest.mark.parametrize(
    ("findings", "english", "german"),
    [
        pytest.param([CONTRADICTION], "The statements conflict.", "Die Angaben widersprechen sich.", id="one error"),
        pytest.param(
            [CONTRADICTION, MISSING_FILE],
            "The statements conflict. A file is missing.",
            "Die Angaben widersprechen sich. Eine Datei fehlt.",
            id="two errors are both shown",
        ),
        pytest.param(
            [WRONG_SIZE, CONTRADICTION, MISSING_FILE],
            "A size is wrong. The statements conflict. (+1)",
            "Eine Größe stimmt nicht. Die Angaben widersprechen sich. (+1)",
            id="a third error is only counted",
        ),
        pytest.param(
            [OTHER_WARNING, UNDEFINED], "The status is undefined.", "Der Status ist ungeklärt.", id="undefined status"
        ),
        pytest.param(
            [UNDEFINED, MISSING_FILE],
            "A file is missing.",
            "Eine Datei fehlt.",
            id="an error hides the undefined status",
        ),
        pytest.param([OTHER_WARNING], "", "", id="another warning gives no reason"),
    ],
)
def test_the_reason_is_built_as_in_earlier_releases(findings, english, german, report_lang):
    assert review_reasons(stored_report(findings, report_lang)) == {"en": english, "de": german}
