"""Creators whom only the wording shows. Everybody with an entry died long ago; the year is 2026."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sip_rights.base.language import Place
from sip_rights.facts.raw import Contributor, PublicationDate, ResponsibilityStatement, Translation
from tests.builders import determination_of

HERE = Place("record")
KARL = "Altmann, Karl"


def determined(*extra_facts, entries=(KARL,), year="1912"):
    """Apply the rules to a book with these facts and entries. The first entry is the author.

    An entry is a name, or a name and a role, as in "Jung, Erika = trl". Everybody with an entry lived from 1850 to
    1920.
    """
    facts = [PublicationDate(place=HERE, value=year, date=year), *extra_facts]
    for position, entry in enumerate(entries):
        name, _, role = entry.partition(" = ")
        roles = (role,) if role else () if position else ("aut",)
        facts.append(Contributor(place=HERE, value=name, name=name, roles=roles, dates="1850-1920"))
    return determination_of(facts)


def responsibility(text, field="responsibility"):
    return ResponsibilityStatement(place=HERE, value=text, text=text, field=field)


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        pytest.param("Carl Altmann", KARL, id="C for K"),
        pytest.param("Altmann, Karl", KARL, id="inverted name"),
        pytest.param("von K[arl] Altmann", KARL, id="supplied letters"),
        pytest.param("VON KARL ALTMANN", KARL, id="capitals"),
        pytest.param("nach den Quellen dargestellt von Prof. Dr. Karl Altmann", KARL, id="phrase and academic titles"),
        pytest.param("von Dr. jur. u. phil. Karl Altmann, Rechtsanwalt", KARL, id="two doctorates and a profession"),
        pytest.param(
            "von Karl Altmann, Oberlehrer an der Kgl. Realschule zu Bad Elster", KARL, id="office with school and town"
        ),
        pytest.param("von Geh. Hofrat Altmann", KARL, id="title and family name only"),
        pytest.param("by Karl Altmann, M. A., Fellow of Trinity College, Cambridge", KARL, id="degree and fellowship"),
        pytest.param('by Karl Altmann, author of "Old Mills", "Green Valleys"', KARL, id="author of other books"),
        pytest.param("von Karl Altmann, Leipzig.", KARL, id="city after the name"),
        pytest.param("by Karl Altmann, of Fincastle.", KARL, id="of a place"),
        pytest.param("von Karl Altmann, Pastor", KARL, id="office after the name"),
        pytest.param("von Karl Altmann, Lehrer, Wehlen", KARL, id="office and small town"),
        pytest.param("von Graf Karl Altmann, Ritter des Ordens", KARL, id="title of nobility and order"),
        pytest.param("by his nephew, Sir Karl Altmann", KARL, id="kinship and Sir"),
        pytest.param("by Karl Altmann ; with illustrations by the author", KARL, id="illustrated by the author"),
        pytest.param("written and illustrated by Karl Altmann", KARL, id="two contributions of the author"),
        pytest.param(
            "Tr. and ed., with notes and an introduction, by Karl Altmann", KARL, id="many contributions of the author"
        ),
        pytest.param("Karl Altmann (Hrsg.)", KARL, id="role in brackets"),
        pytest.param(
            "von Karl Freiherr von Altmann. Mit Zeichnungen des Verfassers", KARL, id="nobility within the name"
        ),
        pytest.param("Delivered in the Senate, March 14, 1860.", KARL, id="occasion without a name"),
        pytest.param("von Ph. H. Kolb", "Kolb, Philipp Hedwig", id="shortened given names"),
        pytest.param("von Ed. Herzog", "Herzog, Eduard", id="Ed. as a given name"),
        pytest.param("par Eugène Hallé", "Hallé, Louis Eugène", id="second given name only"),
        pytest.param("von Marian San Rocco", "San Rocco, Mariano", id="shorter form of the given name"),
        pytest.param("von Robt. Roberts", "Roberts, Robert", id="contracted given name"),
        pytest.param("by Wm. O'Dowd", "O'Dowd, William", id="contraction and apostrophe"),
        pytest.param("Tze-chung Lo.", "Lo, Tze-chung", id="hyphenated given name"),
        pytest.param("von Fritz v. Mueller-Pirna", "Müller-Pirna, Fritz von", id="umlaut spelled out and particle"),
        pytest.param("António de Alcântara Prado", "Prado, Antônio de Alcântara", id="other accent"),
        pytest.param(
            "von Ernst II. Herzog von Sachsen-Pirna",
            "Ernst II., Sachsen-Pirna, Herzog",
            id="ruler with number and land",
        ),
        pytest.param("von Ernst II. Herzog von Sachsen-Pirna-Wehlen", "Ernst", id="ruler entered by name alone"),
    ],
)
def test_a_statement_that_names_only_the_dated_author_frees(text, entry):
    assert determined(responsibility(text), entries=[entry]).status == "publicdomain"


@pytest.mark.parametrize(
    ("text", "uncatalogued"),
    [
        pytest.param("Karl Altmann ; translated from the German by Edith Young.", "Edith Young", id="translator"),
        pytest.param("von Karl Altmann. [Mit e. Nachw. von Erika Jung]", "Erika Jung", id="afterword in brackets"),
        pytest.param("Karl Altmann ; Erika Jung", "Erika Jung", id="after a semicolon"),
        pytest.param("Karl Altmann, Erika Jung", "Erika Jung", id="after a comma"),
        pytest.param("Karl Altmann. Erika Jung", "Erika Jung", id="after a full stop"),
        pytest.param("Erika Jung, Karl Altmann", "Erika Jung", id="before the author"),
        pytest.param("Karl Altmann, Arjan de Haan", "Arjan de Haan", id="name with a particle"),
        pytest.param("Karl Altmann, Pfarrer Jung", "Jung", id="office and family name"),
        pytest.param("Karl Altmann, Dr. Jung", "Jung", id="doctor and family name"),
        pytest.param("Altmann, Jung", "Jung", id="two family names"),
        pytest.param("von Karl Altmann, Stapel", "Stapel", id="unknown word after a comma"),
        pytest.param("von Karl Altmann, König", "König", id="König after a comma"),
        pytest.param("Karl Altmann ; Graf", "Graf", id="Graf after a semicolon"),
        pytest.param("Kaiser und Karl Altmann", "Kaiser", id="Kaiser before and"),
        pytest.param("Karl Altmann, Dr. König", "König", id="König with a doctorate"),
        pytest.param("Altmann-Jung", "Jung", id="joined by a hyphen"),
        pytest.param("von Karl Altmann u. Jung", "Jung", id="after abbreviated and"),
        pytest.param("Karl Altmann & E. Jung", "E. Jung", id="after an ampersand"),
        pytest.param("Karl Altmann. Bilder: Jung", "Jung", id="after a contribution and colon"),
        pytest.param(
            "von Karl Altmann, Professor in Leipzig, und Erika Jung", "Erika Jung", id="after the author's office"
        ),
        pytest.param("Karl Altmann in Verbindung mit Erika Jung", "Erika Jung", id="in association with"),
        pytest.param("by Karl Altmann, with the assistance of Erika Jung", "Erika Jung", id="assistant"),
        pytest.param("Karl Altmann. Deutsch von Erika Jung", "Erika Jung", id="German version by"),
        pytest.param("Karl Altmann ; kuvittanut Eila Nuori", "Eila Nuori", id="unknown language"),
        pytest.param("Karl Altmann nach Jung", "Jung", id="adapted from"),
        pytest.param("von Erika und Karl Altmann", "Erika", id="shared family name"),
        pytest.param("Karl Altmann ; hrsg. von Kurt Altmann", "Kurt Altmann", id="other given name"),
        pytest.param("Karl Altmann ; hrsg. von Karla Altmann", "Karla Altmann", id="given name with one more letter"),
        pytest.param(
            "Karl Altmann ; ill. von Erika K. Altmann", "Erika K. Altmann", id="author's initial as middle name"
        ),
        pytest.param("by Karl Altmann ; completed by his son Karl Altmann", "Karl Altmann", id="son of the same name"),
        pytest.param("Karl Altmann ; hrsg. von Karl Altmann d. J.", "Karl Altmann", id="the younger of the same name"),
        pytest.param("Karl Altmann ; hrsg. von Karl-Heinz Altmann", "Karl Heinz Altmann", id="compound given name"),
        pytest.param("Karl Altmann, Erika Graf", "Erika Graf", id="Graf as a family name"),
        pytest.param("Karl Altmann ; E. J.", "E. J", id="initials only"),
        pytest.param("Karl Altmann as told to Erika Jung", "Erika Jung", id="as told to"),
        pytest.param("Karl Altmann, estudio de Ortega", "Ortega", id="Spanish contribution"),
        pytest.param("Karl Altmann ; перевод Анны Ивановой", "Анны Ивановой", id="Cyrillic name"),
    ],
)
def test_a_name_without_an_entry_is_an_undated_creator(text, uncatalogued):
    determination = determined(responsibility(text))
    assert determination.status == "undefined"
    assert [each.name for each in determination.term.missing if each.kind == "death-year"] == [uncatalogued]


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(
            "by Karl Altmann ; With illustrations from paintings by celebrated artists.", id="celebrated artists"
        ),
        pytest.param("maps by various hands, text by Karl Altmann", id="various hands"),
        pytest.param("by Karl Altmann and his wife", id="his wife"),
        pytest.param("by Mr. and Mrs. Karl Altmann", id="Mr. and Mrs."),
        pytest.param("karl altmann ; translated by edith young", id="all in lower case"),
        pytest.param("Karl Altmann. Aus dem Englischen", id="from another language"),
        pytest.param("Karl Altmann. Autorisierte Übersetzung", id="authorised translation"),
        pytest.param("Karl Altmann. Mit einem Nachwort", id="afterword"),
        pytest.param("Karl Altmann ; hrsg. vom Verein für Erdkunde", id="society as editor"),
        pytest.param("unter Mitwirkung zahlreicher Fachgenossen von Karl Altmann", id="many collaborators"),
        pytest.param("unter Mitarbeit hrsg. ; Karl Altmann", id="collaboration without a name"),
        pytest.param("Illustrated. By Karl Altmann", id="illustrated before the author's by"),
        pytest.param("Translated from the German of Karl Altmann", id="translated from the author's German"),
        pytest.param("Aus dem Englischen von Karl Altmann", id="from the author's English"),
        pytest.param(
            "Karl Altmann. Übersetzung mit Genehmigung des Verfassers", id="translated with the author's consent"
        ),
        pytest.param("Karl Altmann. Mit einem Nachwort über den Verfasser", id="afterword about the author"),
    ],
)
def test_a_contribution_of_somebody_nameless_is_an_undated_creator(text):
    assert determined(responsibility(text)).status == "undefined"


@pytest.mark.parametrize(
    ("text", "other", "status"),
    [
        pytest.param(
            "Karl Altmann ; übers. von E. Jung", "Jung, Erika", "publicdomain", id="named translator has an entry"
        ),
        pytest.param(
            "von Erika und Karl Altmann", "Altmann, Erika", "publicdomain", id="shared family name has an entry"
        ),
        pytest.param(
            "Karl Altmann. Aus dem Engl. übers.",
            "Jung, Erika = trl",
            "publicdomain",
            id="nameless translation with a translator's entry",
        ),
        pytest.param(
            "Karl Altmann. Aus dem Engl. übers.",
            "Jung, Erika = ill",
            "undefined",
            id="nameless translation with an illustrator's entry",
        ),
        pytest.param(
            "Karl Altmann ; übers. von Erika Jung und Max Alt",
            "Jung, Erika = trl",
            "undefined",
            id="second translator has no entry",
        ),
        pytest.param(
            "Karl Altmann ; F. J. Jung ; F. D. Jung", "Jung, F. J.", "undefined", id="other initials have no entry"
        ),
        pytest.param(
            "Karl Altmann ; hrsg. von Erika Jung",
            "Jung, Erika = pbl",
            "undefined",
            id="editor entered only as publisher",
        ),
    ],
)
def test_a_second_entry_answers_for_its_own_name_and_role(text, other, status):
    assert determined(responsibility(text), entries=[KARL, other]).status == status


@pytest.mark.parametrize(
    ("field", "text", "in_his_life", "after_it"),
    [
        pytest.param("edition", "3. durchgesehene Aufl.", "publicdomain", "publicdomain", id="checked edition"),
        pytest.param("edition", "2nd ed.", "publicdomain", "publicdomain", id="English edition number"),
        pytest.param("edition", "2e éd.", "publicdomain", "publicdomain", id="French edition number"),
        pytest.param(
            "edition",
            "Wohlfeile Volksausgabe, Nachdr. der Ausg. von 1890",
            "publicdomain",
            "publicdomain",
            id="reprint",
        ),
        pytest.param("edition", "2., verm. Aufl.", "publicdomain", "undefined", id="enlarged edition"),
        pytest.param(
            "edition", "New ed., rev. and enl.", "publicdomain", "undefined", id="revised and enlarged edition"
        ),
        pytest.param("edition", "26., völlig neu bearb. Aufl.", "undefined", "undefined", id="reworked edition"),
        pytest.param(
            "edition", "2. Aufl., durchges. von Jung", "undefined", "undefined", id="checked by somebody else"
        ),
        pytest.param(
            "subtitle", "an introduction to botany", "publicdomain", "publicdomain", id="introduction as the subject"
        ),
        pytest.param(
            "subtitle",
            "ein Beitrag zur Geschichte von Sachsen",
            "publicdomain",
            "publicdomain",
            id="von before a place",
        ),
        pytest.param(
            "subtitle", "with an introduction and notes", "publicdomain", "undefined", id="added introduction and notes"
        ),
        pytest.param(
            "subtitle", "Lieder nach Gedichten von Jung", "undefined", "undefined", id="after another's poems"
        ),
        pytest.param(
            "subtitle", "nach einer Erzählung der Erika Jung", "undefined", "undefined", id="after another's story"
        ),
        pytest.param(
            "subtitle", "sur des poèmes de Paul Jung", "undefined", "undefined", id="another's poems in French"
        ),
        pytest.param("subtitle", "Lustspiel von Erika Jung", "undefined", "undefined", id="play by another"),
        pytest.param(
            "subtitle", "a novel, translated from the German", "undefined", "undefined", id="translated novel"
        ),
        pytest.param(
            "other",
            "Illustrierte Geschichte von Sachsen",
            "publicdomain",
            "publicdomain",
            id="illustrated as part of a title",
        ),
        pytest.param("other", "Gift, presented by Erika Jung", "publicdomain", "publicdomain", id="donor"),
        pytest.param("other", "Illustrations by Erika Jung.", "undefined", "undefined", id="named illustrator"),
    ],
)
def test_other_fields_count_where_they_speak_of_a_contribution(field, text, in_his_life, after_it):
    assert determined(responsibility(text, field), year="1912").status == in_his_life
    assert determined(responsibility(text, field), year="1950").status == after_it


def test_a_translation_needs_a_dated_translator():
    translation = Translation(place=HERE, value="$hger")
    assert determined(translation).status == "undefined"
    assert determined(translation, entries=[KARL, "Jung, Erika"]).status == "undefined"
    assert determined(translation, entries=[KARL, "Jung, Erika = trl"]).status == "publicdomain"
    assert (
        determined(translation, responsibility("tr. by E. Jung"), entries=[KARL, "Jung, Erika"]).status
        == "publicdomain"
    )


def test_each_of_very_many_namesakes_is_found_by_the_given_name():
    given_names = [f"B{first}l{second}n{third}s" for first in "aiou" for second in "aiou" for third in "aiou"]
    entries = [f"Altmann, {each}" for each in given_names]
    statements = [responsibility(f"von {each} Altmann") for each in given_names]
    assert determined(*statements, entries=entries).status == "publicdomain"
    assert determined(*statements, responsibility("von Erika Altmann"), entries=entries).status == "undefined"


def test_the_title_of_the_original_is_not_asked_for_as_a_person():
    determination = determined(
        responsibility("Translation of: Rheinische Mühlen.", "note"), Translation(place=HERE, value="v")
    )
    assert [each.name for each in determination.term.missing if each.kind == "death-year"] == []


def test_age_frees_whoever_is_named():
    assert determined(responsibility("übers. von Erika Jung"), year="1855").status == "publicdomain"


WORDS = "Karl K. Altmann von de Sir Dr. und mit hrsg. [Hrsg.] übers. Pfarrer Leipzig der 3. , ; ( ... - & ʹ ß 山"
wording = st.lists(st.sampled_from(WORDS.split()), max_size=8).map(" ".join)


@given(wording, wording, st.sampled_from([KARL, "Altmann", ",", "de"]))
def test_no_wording_hides_an_uncatalogued_contributor_in_a_clause_of_her_own(before, after, entry):
    assert determined(responsibility(f"{before} ; Erika Jung ; {after}"), entries=[entry]).status == "undefined"
