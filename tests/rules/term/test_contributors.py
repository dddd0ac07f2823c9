"""Creators whom only the wording shows. Everybody with an entry died long ago; the year is 2026."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sip_rights.base.language import Place
from sip_rights.base.settings import Policy
from sip_rights.facts.model import Contributor, PublicationDate, ResponsibilityStatement, Translation
from sip_rights.rules.determination import determine
from sip_rights.rules.evidence import Context
from sip_rights.wording.rights.vocabulary import Vocabulary
from tests.builders import TODAY

HERE = Place("record")
KARL = "Altmann, Karl"


def decided(*said, entries=(KARL,), year="1912"):
    """An entry is a name, or a name and a role. The first is the author."""
    facts = [PublicationDate(place=HERE, value=year, date=year), *said]
    for position, entry in enumerate(entries):
        name, _, role = entry.partition(" = ")
        roles = (role,) if role else () if position else ("aut",)
        facts.append(Contributor(place=HERE, value=name, name=name, roles=roles, dates="1850-1920"))
    return determine(facts, Context(TODAY, Policy(), Vocabulary(())))


def credit(text, field="responsibility"):
    return ResponsibilityStatement(place=HERE, value=text, text=text, field=field)


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("Carl Altmann", KARL),
        ("Altmann, Karl", KARL),
        ("von K[arl] Altmann ...", KARL),
        ("VON KARL ALTMANN", KARL),
        ("nach den Quellen dargestellt von Prof. Dr. Karl Altmann", KARL),
        ("von Dr. jur. u. phil. Karl Altmann, Rechtsanwalt", KARL),
        ("von Karl Altmann, Oberlehrer an der Kgl. Realschule zu Bad Elster", KARL),
        ("von Geh. Hofrat Altmann", KARL),
        ("by Karl Altmann, M. A., Fellow of Trinity College, Cambridge", KARL),
        ('by Karl Altmann, author of "Old Mills", "Green Valleys"', KARL),
        ("von Karl Altmann, Leipzig.", KARL),
        ("by Karl Altmann, of Fincastle.", KARL),
        ("von Karl Altmann, Pastor", KARL),
        ("von Karl Altmann, Lehrer, Wehlen", KARL),
        ("von Graf Karl Altmann, Ritter des Ordens", KARL),
        ("by his nephew, Sir Karl Altmann", KARL),
        ("by Karl Altmann ; with illustrations by the author", KARL),
        ("written and illustrated by Karl Altmann", KARL),
        ("Tr. and ed., with notes and an introduction, by Karl Altmann", KARL),
        ("Karl Altmann (Hrsg.)", KARL),
        ("von Karl Freiherr von Altmann. Mit Zeichnungen des Verfassers", KARL),
        ("von Karl Altmann. Mit 12 Abbildungen und 3 Karten", KARL),
        ("Delivered in the Senate, March 14, 1860.", KARL),
        ("von Ph. H. Kolb", "Kolb, Philipp Hedwig"),
        ("von Ed. Herzog", "Herzog, Eduard"),
        ("par Eugène Hallé", "Hallé, Louis Eugène"),
        ("von Marian San Rocco", "San Rocco, Mariano"),
        ("von Robt. Roberts", "Roberts, Robert"),
        ("by Wm. O'Dowd", "O'Dowd, William"),
        ("Tze-chung Lo.", "Lo, Tze-chung"),
        ("von Fritz v. Mueller-Pirna", "Müller-Pirna, Fritz von"),
        ("António de Alcântara Prado", "Prado, Antônio de Alcântara"),
        ("von Ernst II. Herzog von Sachsen-Pirna", "Ernst II., Sachsen-Pirna, Herzog"),
        ("von Ernst II. Herzog von Sachsen-Pirna-Wehlen", "Ernst"),
    ],
)
def test_a_statement_that_names_only_the_dated_author_frees(text, entry):
    assert decided(credit(text), entries=[entry]).status == "publicdomain"


@pytest.mark.parametrize(
    ("text", "stranger"),
    [
        ("Karl Altmann ; translated from the German by Edith Young.", "Edith Young"),
        ("von Karl Altmann. [Mit e. Nachw. von Erika Jung]", "Erika Jung"),
        ("Karl Altmann ; Erika Jung", "Erika Jung"),
        ("Karl Altmann, Erika Jung", "Erika Jung"),
        ("Karl Altmann. Erika Jung", "Erika Jung"),
        ("Erika Jung, Karl Altmann", "Erika Jung"),
        ("Karl Altmann, Arjan de Haan", "Arjan de Haan"),
        ("Karl Altmann, Pfarrer Jung", "Jung"),
        ("Karl Altmann, Dr. Jung", "Jung"),
        ("Altmann, Jung", "Jung"),
        ("von Karl Altmann, Stapel", "Stapel"),
        ("von Karl Altmann, König", "König"),
        ("Karl Altmann ; Graf", "Graf"),
        ("Kaiser und Karl Altmann", "Kaiser"),
        ("Karl Altmann, Dr. König", "König"),
        ("Altmann-Jung", "Jung"),
        ("von Karl Altmann u. Jung", "Jung"),
        ("Karl Altmann & E. Jung", "E. Jung"),
        ("Karl Altmann. Bilder: Jung", "Jung"),
        ("von Karl Altmann, Professor in Leipzig, und Erika Jung", "Erika Jung"),
        ("Karl Altmann in Verbindung mit Erika Jung", "Erika Jung"),
        ("by Karl Altmann, with the assistance of Erika Jung", "Erika Jung"),
        ("Karl Altmann. Deutsch von Erika Jung", "Erika Jung"),
        ("Karl Altmann ; kuvittanut Eila Nuori", "Eila Nuori"),
        ("Karl Altmann nach Jung", "Jung"),
        ("von Erika und Karl Altmann", "Erika"),
        ("Karl Altmann ; hrsg. von Kurt Altmann", "Kurt Altmann"),
        ("Karl Altmann ; hrsg. von Karla Altmann", "Karla Altmann"),
        ("Karl Altmann ; ill. von Erika K. Altmann", "Erika K. Altmann"),
        ("by Karl Altmann ; completed by his son Karl Altmann", "Karl Altmann"),
        ("Karl Altmann ; hrsg. von Karl Altmann d. J.", "Karl Altmann"),
        ("Karl Altmann ; hrsg. von Karl-Heinz Altmann", "Karl Heinz Altmann"),
        ("Karl Altmann, Erika Graf", "Erika Graf"),
        ("Karl Altmann ; E. J.", "E. J"),
        ("Karl Altmann as told to Erika Jung", "Erika Jung"),
        ("Karl Altmann, estudio de Ortega", "Ortega"),
        ("Karl Altmann ; перевод Анны Ивановой", "Анны Ивановой"),
    ],
)
def test_a_name_without_an_entry_is_an_undated_creator(text, stranger):
    decision = decided(credit(text))
    assert decision.status == "undefined"
    assert [each.name for each in decision.term.missing if each.kind == "death-year"] == [stranger]


@pytest.mark.parametrize(
    "text",
    [
        "by Karl Altmann ; With illustrations from paintings by celebrated artists.",
        "maps by various hands, text by Karl Altmann",
        "by Karl Altmann and his wife",
        "by Mr. and Mrs. Karl Altmann",
        "karl altmann ; translated by edith young",
        "Karl Altmann. Aus dem Englischen",
        "Karl Altmann. Autorisierte Übersetzung",
        "Karl Altmann. Mit einem Nachwort",
        "Karl Altmann ; hrsg. vom Verein für Erdkunde",
        "unter Mitwirkung zahlreicher Fachgenossen von Karl Altmann",
        "unter Mitarbeit hrsg. ; Karl Altmann",
        "Illustrated. By Karl Altmann",
        "Translated from the German of Karl Altmann",
        "Aus dem Englischen von Karl Altmann",
        "Karl Altmann. Übersetzung mit Genehmigung des Verfassers",
        "Karl Altmann. Mit einem Nachwort über den Verfasser",
    ],
)
def test_a_contribution_of_somebody_nameless_is_an_undated_creator(text):
    assert decided(credit(text)).status == "undefined"


@pytest.mark.parametrize(
    ("text", "other", "status"),
    [
        ("Karl Altmann ; übers. von E. Jung", "Jung, Erika", "publicdomain"),
        ("von Erika und Karl Altmann", "Altmann, Erika", "publicdomain"),
        ("Karl Altmann. Aus dem Engl. übers.", "Jung, Erika = trl", "publicdomain"),
        ("Karl Altmann. Aus dem Engl. übers.", "Jung, Erika = ill", "undefined"),
        ("Karl Altmann ; übers. von Erika Jung und Max Alt", "Jung, Erika = trl", "undefined"),
        ("Karl Altmann ; F. J. Jung ; F. D. Jung", "Jung, F. J.", "undefined"),
        ("Karl Altmann ; hrsg. von Erika Jung", "Jung, Erika = pbl", "undefined"),
    ],
)
def test_a_second_entry_answers_for_its_own_name_and_role(text, other, status):
    assert decided(credit(text), entries=[KARL, other]).status == status


@pytest.mark.parametrize(
    ("field", "text", "in_his_life", "after_it"),
    [
        ("edition", "3. durchgesehene Aufl.", "publicdomain", "publicdomain"),
        ("edition", "2nd ed.", "publicdomain", "publicdomain"),
        ("edition", "2e éd.", "publicdomain", "publicdomain"),
        ("edition", "Wohlfeile Volksausgabe, Nachdr. der Ausg. von 1890", "publicdomain", "publicdomain"),
        ("edition", "2., verm. Aufl.", "publicdomain", "undefined"),
        ("edition", "New ed., rev. and enl.", "publicdomain", "undefined"),
        ("edition", "26., völlig neu bearb. Aufl.", "undefined", "undefined"),
        ("edition", "2. Aufl., durchges. von Jung", "undefined", "undefined"),
        ("subtitle", "an introduction to botany", "publicdomain", "publicdomain"),
        ("subtitle", "ein Beitrag zur Geschichte von Sachsen", "publicdomain", "publicdomain"),
        ("subtitle", "with an introduction and notes", "publicdomain", "undefined"),
        ("subtitle", "Lieder nach Gedichten von Jung", "undefined", "undefined"),
        ("subtitle", "nach einer Erzählung der Erika Jung", "undefined", "undefined"),
        ("subtitle", "sur des poèmes de Paul Jung", "undefined", "undefined"),
        ("subtitle", "Lustspiel von Erika Jung", "undefined", "undefined"),
        ("subtitle", "a novel, translated from the German", "undefined", "undefined"),
        ("other", "Illustrierte Geschichte von Sachsen", "publicdomain", "publicdomain"),
        ("other", "Gift, presented by Erika Jung", "publicdomain", "publicdomain"),
        ("other", "Illustrations by Erika Jung.", "undefined", "undefined"),
    ],
)
def test_other_fields_count_where_they_speak_of_a_contribution(field, text, in_his_life, after_it):
    assert decided(credit(text, field), year="1912").status == in_his_life
    assert decided(credit(text, field), year="1950").status == after_it


def test_a_translation_needs_a_dated_translator():
    translation = Translation(place=HERE, value="$hger")
    assert decided(translation).status == "undefined"
    assert decided(translation, entries=[KARL, "Jung, Erika"]).status == "undefined"
    assert decided(translation, entries=[KARL, "Jung, Erika = trl"]).status == "publicdomain"
    assert decided(translation, credit("tr. by E. Jung"), entries=[KARL, "Jung, Erika"]).status == "publicdomain"


def test_each_of_very_many_namesakes_is_found_by_the_given_name():
    given_names = [f"B{first}l{second}n{third}s" for first in "aiou" for second in "aiou" for third in "aiou"]
    entries = [f"Altmann, {each}" for each in given_names]
    credits = [credit(f"von {each} Altmann") for each in given_names]
    assert decided(*credits, entries=entries).status == "publicdomain"
    assert decided(*credits, credit("von Erika Altmann"), entries=entries).status == "undefined"


def test_the_title_of_the_original_is_not_asked_for_as_a_person():
    decision = decided(credit("Translation of: Rheinische Mühlen.", "note"), Translation(place=HERE, value="v"))
    assert [each.name for each in decision.term.missing if each.kind == "death-year"] == []


def test_age_frees_whoever_is_named():
    assert decided(credit("übers. von Erika Jung"), year="1855").status == "publicdomain"


WORDS = "Karl K. Altmann von de Sir Dr. und mit hrsg. [Hrsg.] übers. Pfarrer Leipzig der 3. , ; ( ... - & ʹ ß 山"
wording = st.lists(st.sampled_from(WORDS.split()), max_size=8).map(" ".join)


@given(wording, wording, st.sampled_from([KARL, "Altmann", ",", "de"]))
def test_no_wording_hides_a_stranger_in_a_clause_of_her_own(before, after, entry):
    assert decided(credit(f"{before} ; Erika Jung ; {after}"), entries=[entry]).status == "undefined"
