"""Credit lines, notes and abstracts in MODS, MARC and PICA. The book is of 1912, and all entries died in 1920."""

import time

import pytest

from sip_rights.base.language import Place
from sip_rights.facts.raw import Contributor
from sip_rights.wording import free_text
from tests.builders import determination_of, gist, identifier, issued, judge, mets, pica
from tests.metadata.places import FREE, UNDEFINED, by_marc, note, result

KARL, ERIKA = ("Altmann", "Karl Gottlob", "aut"), ("Jung", "Erika", "edt")
OTHER = ("Altmann", "Karl Gottlob", "oth")


def in_mods(tmp_path, entries, credit="", remark="", abstract=""):
    names = "".join(
        f'<mods:name type="personal"><mods:namePart>{family}, {given}</mods:namePart>'
        f'<mods:namePart type="date">1850-1920</mods:namePart>'
        f"<mods:role><mods:roleTerm>{role}</mods:roleTerm></mods:role></mods:name>"
        for family, given, role in entries
    )
    line = f'<mods:note type="statement of responsibility">{credit}</mods:note>'
    return result(tmp_path, issued(1912) + names + line + note(remark) + f"<mods:abstract>{abstract}</mods:abstract>")


def in_marc(tmp_path, entries, credit="", remark="", abstract=""):
    names = [
        f"{100 if role == 'aut' else 700} $a{family}, {given}$d1850-1920$4{role}" for family, given, role in entries
    ]
    return gist(by_marc(tmp_path, *names, f"245 $c{credit}", f"500 $a{remark}", f"520 $a{abstract}", year=1912))


def in_pica(tmp_path, entries, credit="", remark="", abstract=""):
    names = [
        f"028{'A' if role == 'aut' else 'C'} $d{given}$a{family}$h1850-1920$4{role}" for family, given, role in entries
    ]
    texts = [
        f"{start}{text}" for start, text in (("021A $h", credit), ("037A $a", remark), ("047I $a", abstract)) if text
    ]
    return gist(judge(tmp_path, mets(identifier()), pica("011@ $a1912", *names, *texts)))


MODS, MARC, PICA = (
    pytest.param(in_mods, id="MODS"),
    pytest.param(in_marc, id="MARC"),
    pytest.param(in_pica, id="PICA"),
)
in_each_format = pytest.mark.parametrize("outcome", [MODS, MARC, PICA])


@in_each_format
@pytest.mark.parametrize(
    "credit",
    [
        pytest.param("Karl Altmann. Besorgt von Erika Jung ...", id="German"),
        pytest.param("Karl Altmann. [General ed. by E. Jung ...]", id="English in brackets"),
        pytest.param("Karl Altmann ; publié par Erika Jung…", id="French with one sign"),
        pytest.param("Karl Altmann ; a cura di Erika Jung . . .", id="Italian with blanks"),
        pytest.param("Karl Altmann ; kuvittanut Erika Jung...", id="unknown language"),
        pytest.param("Karl Altmann. Texte von Erika Jung ...", id="plain by"),
        pytest.param("Karl Altmann ; Erika Jung (Hrsg.) ...", id="after a role in brackets"),
        pytest.param("Hrsg.: Erika Jung ... Text von Karl Altmann", id="within the line"),
        pytest.param("Karl Altmann ; hrsg. von Erika Jung, Lehrerin ...", id="after an office"),
    ],
)
def test_dots_after_a_contributor_stand_for_more(tmp_path, outcome, credit):
    whole = credit.replace("...", " ").replace("…", "").replace(". . .", "")
    assert outcome(tmp_path, [KARL, ERIKA], whole) == FREE
    assert outcome(tmp_path, [KARL, ERIKA], credit) == UNDEFINED


@pytest.mark.parametrize("outcome", [MARC, PICA])
@pytest.mark.parametrize(
    "credit",
    [
        pytest.param("by Karl Altmann ...", id="after the main entry"),
        pytest.param("by Karl Altmann ... and Erika Jung ...", id="after each joint author"),
        pytest.param("by Karl Altmann ; edited ... by Erika Jung", id="before the name"),
    ],
)
def test_dots_that_stand_for_other_words_are_harmless(tmp_path, outcome, credit):
    assert outcome(tmp_path, [KARL, ERIKA], credit) == FREE


def test_dots_after_an_author_count_if_no_main_entry_is_known(tmp_path):
    assert in_mods(tmp_path, [KARL], "von Karl Altmann ...") == UNDEFINED


@in_each_format
@pytest.mark.parametrize("field", [pytest.param("remark", id="note"), pytest.param("abstract", id="abstract")])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("Von Erika Jung", UNDEFINED, id="German"),
        pytest.param("A sketch of the valley. By E. Jung.", UNDEFINED, id="second sentence"),
        pytest.param("[Par Mme Jung]", UNDEFINED, id="title and family name"),
        pytest.param("Von Karl Altmann und Erika Jung", UNDEFINED, id="after the author"),
        pytest.param("Besorgt von Karl Altmann ...", UNDEFINED, id="dots"),
        pytest.param("Von Karl Altmann. Beschreibt Alte Mühlen.", FREE, id="the author"),
        pytest.param("Von Dresden nach Prag", FREE, id="a journey"),
    ],
)
def test_a_sentence_that_opens_with_by_is_a_credit_line(tmp_path, outcome, field, text, expected):
    assert outcome(tmp_path, [KARL], **{field: text}) == expected


@in_each_format
@pytest.mark.parametrize(
    ("credit", "expected"),
    [
        pytest.param("par M. Karl Altmann", FREE, id="M. and a given name"),
        pytest.param("par M. Altmann", FREE, id="M. and the family name"),
        pytest.param("par Monsieur Karl Altmann", FREE, id="Monsieur"),
        pytest.param("von D. Karl Altmann", FREE, id="doctor of theology"),
        pytest.param("del Signor Altmann", FREE, id="Signor"),
        pytest.param("von Hans Moor (Pseud.)", FREE, id="marked pen name"),
        pytest.param("by Hans Moor [pseud.]", FREE, id="mark in square brackets"),
        pytest.param("Hans Moor [d. i. Karl Altmann]", FREE, id="real name in German"),
        pytest.param("by Hans Moor [i.e. K. G. Altmann]", FREE, id="real name in English"),
        pytest.param("by Hans Moor, pseud. of Karl Altmann", FREE, id="pen name of"),
        pytest.param("Karl Altmann (Pseud. Hans Moor)", FREE, id="pen name in brackets"),
        pytest.param("von M. Altmann", UNDEFINED, id="M. as a relative's initial"),
        pytest.param("par M. Kurt Altmann", UNDEFINED, id="M. and another given name"),
        pytest.param("par M. Altmann et Karl Altmann", UNDEFINED, id="two of one family"),
        pytest.param("par Karl Altmann et Madame Karl Altmann", UNDEFINED, id="his wife"),
        pytest.param("hrsg. von seinem Sohn Karl Altmann", UNDEFINED, id="his son"),
        pytest.param("Karl Altmann ; ill. von Karl Altmann sen.", UNDEFINED, id="his father"),
        pytest.param("von Hans Moor", UNDEFINED, id="unmarked name"),
        pytest.param("von Hans Moor (Pseud.) und Karl Altmann", UNDEFINED, id="pen name beside the author"),
        pytest.param("Bilder von Hans Moor (Pseud.)", UNDEFINED, id="pen name of an artist"),
        pytest.param("Karl Altmann (Pseud.), Erika Jung", UNDEFINED, id="name after the mark"),
        pytest.param("von Hans Moor [d. i. Erika Jung]", UNDEFINED, id="somebody else's pen name"),
        pytest.param("von Karl Altmann [d. i. Jung]", UNDEFINED, id="the entry is the pen name"),
    ],
)
def test_the_author_is_known_under_a_title_or_a_pen_name(tmp_path, outcome, credit, expected):
    assert outcome(tmp_path, [KARL], credit) == expected


def test_a_marked_pen_name_is_not_guessed_among_two_authors(tmp_path):
    assert in_mods(tmp_path, [KARL, ("Jung", "Erika", "aut")], "von Hans Moor (Pseud.)") == UNDEFINED


@in_each_format
@pytest.mark.parametrize(
    ("credit", "entries", "expected"),
    [
        pytest.param("von Karl Altmann", [OTHER], FREE, id="von"),
        pytest.param("Written by Dr. K. Altmann", [OTHER], FREE, id="written by"),
        pytest.param("von Karl Altmann, Pfarrer in Pirna", [OTHER], FREE, id="with an office"),
        pytest.param("Karl Altmann", [OTHER], UNDEFINED, id="without by"),
        pytest.param("hrsg. von Karl Altmann", [OTHER], UNDEFINED, id="edited"),
        pytest.param("printed by Karl Altmann", [OTHER], UNDEFINED, id="printed"),
        pytest.param("von Karl Altmann gesammelt", [OTHER], UNDEFINED, id="collected"),
        pytest.param("von Karl Altmann xylographiert", [OTHER], UNDEFINED, id="unknown word"),
        pytest.param("von Karl Altmann ...", [OTHER], UNDEFINED, id="dots"),
        pytest.param("von Karl Altmann jun.", [OTHER], UNDEFINED, id="a son"),
        pytest.param("von Erika Jung", [ERIKA], UNDEFINED, id="entered as editor"),
        pytest.param("von Karl Altmann", [OTHER, ERIKA], UNDEFINED, id="not the only person"),
    ],
)
def test_a_plain_by_names_the_only_creator_as_author(tmp_path, outcome, credit, entries, expected):
    assert outcome(tmp_path, entries, credit) == expected


@pytest.mark.parametrize(
    "field",
    [
        pytest.param("505 $tDer Wolf$rvon Karl Altmann", id="of a part"),
        pytest.param("500 $aDer Wolf / von Karl Altmann", id="in a note"),
    ],
)
def test_only_the_title_page_names_the_author(tmp_path, field):
    assert gist(by_marc(tmp_path, "700 $aAltmann, Karl$d1850-1920", field, year=1912)) == UNDEFINED


@pytest.mark.slow
@pytest.mark.parametrize(
    "piece",
    [
        pytest.param("Karl Altmann, ", id="creators"),
        pytest.param("Erika Altmann ", id="one endless name"),
        pytest.param("von ", id="particles"),
        pytest.param("Jung de ", id="names with particles"),
        pytest.param("„ » < ", id="open quotes"),
        pytest.param("Von Erika Jung. ", id="sentences"),
        pytest.param("a", id="one word"),
    ],
)
def test_a_long_text_takes_linear_time(piece):
    def seconds(length):
        text, place, start = piece * (length // len(piece)), Place("record"), time.process_time()
        author = Contributor(place=place, value="", name="Altmann, Karl")
        determination_of([author, *free_text.responsibility(text, place), *free_text.note(text, place)])
        return time.process_time() - start

    assert seconds(200_000) < 25 * seconds(20_000) + 0.5
