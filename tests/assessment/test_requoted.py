"""A decision still holds for a fact that an earlier version has quoted in another form, and for no other."""

import pytest

from sip_rights.assessment.memory.model import DecisionBasis, Memory, ShownEvidence, StaffDecision
from sip_rights.assessment.memory.requoted import with_requoted
from sip_rights.assessment.memory.stored_evidence import value_fingerprint
from sip_rights.base.language import Place, excerpt
from sip_rights.facts.understood import Passage, Remainder
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence

START = " ".join(f"Blatt{number}" for number in range(60))
LONG = f"{START} ist gesperrt. " + " ".join(f"Tafel{number}" for number in range(60))
CUT = "…" + excerpt(LONG[len(START) - 50 :], 200)


def is_known(then, now, *, file="a.json", of_this_delivery=True):
    """Tell whether a decision on the quotations `then` covers the first of the texts `now`."""
    shown = tuple(ShownEvidence(Place("a.json", 1, "remark"), each, of_this_delivery) for each in then)
    basis = DecisionBasis(protective=tuple(map(value_fingerprint, then)))
    decision = StaffDecision(values={}, place=Place("decide"), via="decide", round=1, basis=basis)
    facts = [Passage(place=Place(file, 2), value=excerpt(it, 200), wording=Remainder(text=it)) for it in now]
    evidence = [Evidence(each, Rule.SIGNAL.applied(), Claim.DOUBT) for each in facts]
    return value_fingerprint(facts[0].value) in with_requoted(decision, evidence, Memory(shown=shown)).basis.protective


@pytest.mark.parametrize(
    ("then", "now", "expected"),
    [
        pytest.param(["F&uuml;r <b>alle</b> gesperrt"], ["Für alle gesperrt"], True, id="HTML"),
        pytest.param(["F\\u00fcr alle ge\xadsperrt"], ["Für alle gesperrt"], True, id="escape and soft hyphen"),
        pytest.param([r"F\\u00fcr alle\ngesperrt"], ["Für alle gesperrt"], True, id="JSON's own escapes"),
        pytest.param(["FÃ¼r alle gesperrt"], ["Für alle gesperrt"], True, id="wrong code page"),
        pytest.param(['["Mit Register", "Gesperrt"]'], ["Gesperrt"], True, id="a list is split"),
        pytest.param(["Gesperrt,", "Copyright Verlag"], ["Gesperrt, Copyright Verlag"], True, id="lines are joined"),
        pytest.param(["gesperrt"], ["remark: gesperrt"], True, id="the label is quoted too"),
        pytest.param([CUT], [LONG], True, id="the quotation starts elsewhere"),
        pytest.param(["Gesperrt"], ["Gesperrt durch Urteil"], False, id="further words"),
        pytest.param(["Intern, gesperrt"], ["Intern", "Intern, gesperrt"], False, id="a passage beside the old one"),
        pytest.param([CUT], [f"{START} ist geheim"], False, id="another long passage with the same start"),
    ],
)
def test_a_fact_is_recognised_by_its_words(then, now, expected):
    assert is_known(then, now) is expected


def test_the_same_words_in_another_file_are_new():
    assert not is_known(["F&uuml;r alle gesperrt"], ["Für alle gesperrt"], file="b.json")


def test_in_another_delivery_only_the_same_words_are_known():
    assert is_known(["F&uuml;r alle gesperrt"], ["Für alle gesperrt"], of_this_delivery=False)
    assert not is_known(["Nicht gesperrt"], ["Gesperrt"], of_this_delivery=False)
    assert not is_known([CUT], [LONG], of_this_delivery=False)
