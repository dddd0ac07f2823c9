"""Evidence against a release that no reader accounts for is a doubt, unless an exemption covers it."""

from string import printable

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sip_rights.metadata.sweep.scanner import scanner_for
from sip_rights.wording.rights import reservations
from tests.builders import CC_BY, PDM, codes, gist, identifier, judge, mets, pica, record, use, wrapped
from tests.metadata.places import (
    BY_NC,
    CC0,
    FREE,
    GROUNDS,
    IN_COPYRIGHT,
    LICENSED,
    OLD_BOOK,
    PERSONAL,
    UNDEFINED,
    by_marc,
    note,
    result,
)

RESERVING = [
    pytest.param("© Verlag Kuntze", id="copyright sign with a name"),
    pytest.param("Foto: © 2011 Erna Haubold", id="photo credit with a year"),
    pytest.param("Copyright by Verlag Kuntze", id="copyright by"),
    pytest.param("Urheberrechtlich geschützt", id="protected in German"),
    pytest.param("urheberrechtlich\n   geschuetzt", id="line break and ue"),
    pytest.param("Urheberrechtlich geschu\u0308tzt", id="combining umlaut"),
    pytest.param("Das Werk unterliegt noch dem Urheberrecht.", id="still subject to copyright"),
    pytest.param("Alle Rechte vorbehalten", id="rights reserved in German"),
    pytest.param("All rights reserved.", id="rights reserved in English"),
    pytest.param("Tous droits réservés", id="rights reserved in French"),
    pytest.param("Still in copyright", id="still in copyright"),
    pytest.param("Noch nicht gemeinfrei", id="not yet public domain"),
    pytest.param("Die Rechte liegen bei den Erben.", id="rights lie with the heirs"),
    pytest.param("Schutzfrist bis 2044", id="term with an end"),
    pytest.param("Schutzfrist noch nicht abgelaufen", id="term not over"),
    pytest.param("GESPERRT", id="blocked in capitals"),
    pytest.param("Sperrfrist: 30 Jahre", id="closure period"),
    pytest.param("Embargo", id="embargo"),
    pytest.param("Persönlichkeitsrechte Dritter betroffen", id="personality rights"),
    pytest.param("Darf nicht veröffentlicht werden", id="must not be published"),
    pytest.param("Nutzung nur mit Genehmigung der Erben", id="only with permission"),
    pytest.param("Nur im Lesesaal", id="reading room in German"),
    pytest.param("Restricted access", id="restricted access"),
    pytest.param("Nur für Angehörige der Hochschule", id="university members only"),
    pytest.param("Anzeige nur in den Räumen des Archivs", id="on the premises only"),
    pytest.param("Zugang passwortgeschützt", id="password"),
    pytest.param("Available to students only", id="students only"),
    pytest.param("For private study only", id="private study"),
    pytest.param("Die Lizenz gilt nicht für die Karten", id="licence excludes maps"),
    pytest.param("Images are excluded from the CC licence", id="licence excludes images"),
    pytest.param("Auf Wunsch der Erben zurückgezogen", id="withdrawn in German"),
    pytest.param("Withdrawn at the request of the publisher", id="withdrawn in English"),
    pytest.param("Freigegeben ab 18 Jahren", id="age limit"),
    pytest.param("Exemplar gesperrt bis 2040", id="copy blocked until a year"),
    pytest.param("Copyright 1938 by Kuntze", id="recent copyright notice"),
    pytest.param("Accès réservé aux chercheurs", id="access reserved in French"),
    pytest.param("Protetto dal diritto d’autore", id="Italian"),
    pytest.param("Acceso restringido", id="Spanish"),
    pytest.param("Auteursrechtelijk beschermd", id="Dutch"),
    pytest.param("Chronione prawem autorskim", id="Polish"),
    pytest.param("Chráněno autorským právem", id="Czech"),
    pytest.param("Upphovsrättsskyddat", id="Swedish"),
    pytest.param("Tekijänoikeuden suojaama", id="Finnish"),
    pytest.param("Jogvédett", id="Hungarian"),
    pytest.param("Все права защищены", id="Russian"),
    pytest.param("urheberrechtl. gesch.", id="abbreviated"),
    pytest.param("urheberrechtlich geschÃ¼tzt", id="wrongly decoded umlaut"),
    pytest.param("Geschützt bis 2040", id="protected until a year"),
    pytest.param("Gemeinfrei ab 2041", id="public domain from a later year"),
    pytest.param("Rechte: Erben Haubold", id="rights label with a name"),
    pytest.param("Foto©Müller", id="copyright sign without blanks"),
    pytest.param("Mit freundlicher Genehmigung der Erben", id="by kind permission"),
    pytest.param("Nur für den Dienstgebrauch", id="official use only"),
    pytest.param("Enthält personenbezogene Daten", id="personal data"),
    pytest.param("Reading room only", id="reading room in English"),
    pytest.param("Closed until 2040", id="closed until a year"),
    pytest.param("Non-commercial use only", id="non-commercial use"),
    pytest.param("DL-DE BY-NC 1.0", id="German data licence"),
    pytest.param("Steht unter einer Creative-Commons-Lizenz", id="unnamed Creative Commons licence"),
    pytest.param("Steht unter CC BY-NC 4.0", id="name of a licence"),
    pytest.param(BY_NC, id="address of a licence"),
    pytest.param(f"Siehe {IN_COPYRIGHT}.", id="address in a sentence"),
    pytest.param(
        "https://example.org/go?to=http%3A%2F%2Frightsstatements.org%2Fvocab%2FInC%2F1.0%2F",
        id="percent-encoded address",
    ),
    pytest.param(f"{IN_COPYRIGHT}<b>Umschlag</b>", id="address before markup"),
    pytest.param("https://rightsstatements.org/data/InC/1.0.html", id="data address of a statement"),
    pytest.param("http://purl.org/coar/access_right/c_16ec", id="COAR restricted access"),
    pytest.param("Alle <!-- sic -->Rechte <i>vorbehalten</i>", id="phrase cut by markup"),
]


@pytest.mark.parametrize("text", RESERVING)
def test_a_reservation_in_a_note_is_a_doubt(tmp_path, text):
    report = judge(tmp_path, mets(OLD_BOOK + note(text)))
    assert (gist(report), set(codes(report))) == (UNDEFINED, {"evidence-unread", "status-undefined"})


@pytest.mark.parametrize(
    "harmless",
    [
        pytest.param(note("© 1799"), id="copyright sign with only a date"),
        pytest.param(note("Copyright 1838 by Kuntze"), id="old copyright notice"),
        pytest.param(
            note("Original aus konservatorischen Gründen für die Benutzung gesperrt"),
            id="original blocked for conservation",
        ),
        pytest.param(note("Benutzung nur im Handschriftenlesesaal"), id="manuscript reading room"),
        pytest.param(note("Online seit 2012, Volltext ab 01.07.2013 verfügbar"), id="available since a past day"),
        pytest.param(
            "<mods:abstract>Während des Embargos war die Brücke gesperrt.</mods:abstract>", id="embargo in the plot"
        ),
        pytest.param(
            "<mods:extension><rights>Das Werk ist gemeinfrei.</rights></mods:extension>",
            id="public domain in a rights element",
        ),
        pytest.param(note("Copyright 1799."), id="copyright with only a date"),
        pytest.param(note("Nicht mehr urheberrechtlich geschützt"), id="no longer protected"),
        pytest.param(note("Schutzfrist abgelaufen."), id="term over"),
        pytest.param(note("Titel gesperrt gedruckt"), id="letter-spacing"),
        pytest.param(
            note("Aus dem Besitz von Albrecht Sperr, Doktor beider Rechte"), id="name and degree like rights words"
        ),
        pytest.param(note(f"Metadaten: {CC0}"), id="licence of the metadata"),
        pytest.param(note(PDM), id="mark in a note"),
        pytest.param(note("https://example.org/copyright/gesperrt.html"), id="rights words in an address"),
        pytest.param(
            "<mods:subject><mods:topic>Persönlichkeitsrecht</mods:topic></mods:subject>", id="rights word as subject"
        ),
        pytest.param(
            '<mods:titleInfo type="alternative"><mods:title>Das Embargo</mods:title></mods:titleInfo>',
            id="rights word in a title",
        ),
        pytest.param(
            f'<mods:recordInfo><mods:recordInfoNote type="license">{CC0}</mods:recordInfoNote></mods:recordInfo>',
            id="licence in recordInfo",
        ),
        pytest.param(
            "<mods:originInfo><mods:copyrightDate>1799</mods:copyrightDate></mods:originInfo>", id="copyright date"
        ),
        pytest.param(
            '<mods:location><mods:url access="preview">https://example.org/1</mods:url></mods:location>',
            id="access attribute of a link",
        ),
        pytest.param(
            "<mods:location><mods:physicalLocation>Nur im Lesesaal</mods:physicalLocation></mods:location>",
            id="location of the copy",
        ),
        pytest.param(
            '<mods:extension><metadata name="AccessCondition">OPENACCESS</metadata></mods:extension>',
            id="open access in an extension",
        ),
        pytest.param(
            '<mods:extension><licence>pdm</licence><embargo/><locked restricted="false"/></mods:extension>',
            id="empty or false rights fields",
        ),
        pytest.param(
            f'<mods:relatedItem type="otherFormat">{use(PDM, "Public Domain Mark 1.0")}</mods:relatedItem>',
            id="mark on another format",
        ),
    ],
)
def test_what_is_not_about_the_rights_in_the_work_leaves_it_free(tmp_path, harmless):
    report = judge(tmp_path, mets(OLD_BOOK + harmless), policy={"notes": "listed"})
    assert (gist(report), codes(report)) == (FREE, [])


@pytest.mark.parametrize(
    "unread",
    [
        pytest.param(
            "<mods:extension><nutzungsrechte>Stufe 3</nutzungsrechte></mods:extension>", id="element named for rights"
        ),
        pytest.param(
            '<mods:extension><metadata name="AccessLicense">Haus</metadata></mods:extension>',
            id="attribute names a rights field",
        ),
        pytest.param(
            '<mods:extension><rights><level value="3"/></rights></mods:extension>', id="value below a rights element"
        ),
        pytest.param('<mods:extension><scan copyright="true"/></mods:extension>', id="attribute named for rights"),
        pytest.param("<mods:extension><personalRight/></mods:extension>", id="empty restriction element"),
        pytest.param('<mods:note type="restriction">Bis 2040</mods:note>', id="note of type restriction"),
        pytest.param(
            f'<mods:relatedItem type="otherFormat">{use(text="auf Anfrage")}</mods:relatedItem>',
            id="condition on another format",
        ),
        pytest.param(
            f"<mods:subject><mods:topic>{IN_COPYRIGHT}</mods:topic></mods:subject>", id="protecting address as subject"
        ),
        pytest.param(
            f"<mods:recordInfo><mods:recordInfoNote>{IN_COPYRIGHT}</mods:recordInfoNote></mods:recordInfo>",
            id="protecting address in recordInfo",
        ),
        pytest.param(
            "<mods:abstract>Persönlichkeitsrechte sind zu beachten.</mods:abstract>",
            id="personality rights in the abstract",
        ),
        pytest.param(
            "<mods:titleInfo><mods:title>Briefe [gesperrt bis 2040]</mods:title></mods:titleInfo>",
            id="outright notice in a title",
        ),
    ],
)
def test_a_place_made_for_rights_must_be_understood_and_some_signals_are_never_exempt(tmp_path, unread):
    assert result(tmp_path, OLD_BOOK + unread) == UNDEFINED


def test_labels_are_titles_unless_they_are_outright_notices(tmp_path):
    def labelled(label):
        xml = mets(OLD_BOOK).replace("<mets:mets ", f'<mets:mets LABEL="{label}" ')
        return gist(judge(tmp_path, xml.replace('DMDID="DMD"', f'DMDID="DMD" LABEL="{label}"')))

    assert labelled("Die Rechte des Menschen und das Embargo") == FREE
    assert labelled("Tafel aus urheberrechtlichen Gründen nicht angezeigt") == UNDEFINED
    assert labelled("Der Fuchs [aus urheberrechtlichen Gründen ausgeblendet]") == UNDEFINED
    assert labelled("Tafel 3 (© Erna Haubold)") == UNDEFINED


def test_a_colour_profile_may_have_a_copyright_but_technical_metadata_may_not_hide_a_restriction(tmp_path):
    def technical(text):
        mix = f'<mix xmlns="http://www.loc.gov/mix/v20"><iccProfileName>{text}</iccProfileName></mix>'
        return result(tmp_path, OLD_BOOK, amd=wrapped("techMD", "T", mix))

    assert technical("Copyright (c) 1998 Example Company. All rights reserved") == FREE
    assert technical("Persönlichkeitsrecht") == UNDEFINED


@pytest.mark.parametrize(
    ("ground", "expected"),
    [
        pytest.param("age", UNDEFINED, id="free by age"),
        pytest.param("mark", "review", id="free by a mark"),
        pytest.param("licence", "review", id="released by a licence"),
    ],
)
def test_a_doubt_keeps_back_any_release_until_staff_decide(tmp_path, ground, expected):
    xml = mets(GROUNDS[ground] + note("Gesperrt bis 2040"))
    assert gist(judge(tmp_path, xml)) == expected
    status, decided = ("copyrighted", LICENSED) if ground == "licence" else ("publicdomain", FREE)
    assert gist(judge(tmp_path, xml, table=f"package;status\n4711;{status}\n")) == decided


def test_a_delivered_record_does_not_release_beside_a_doubt(tmp_path):
    licensed = record("copyrighted", '<license version="4.0">CC BY</license>')
    for delivered in (record("publicdomain"), licensed):
        assert result(tmp_path, note("Gesperrt bis 2040"), rights=delivered) == "review"


def test_a_doubt_quotes_the_passage_and_gives_its_place(tmp_path):
    report = judge(tmp_path, mets(OLD_BOOK + note("Ein langer Vorspann. " * 30 + "Gesperrt bis 2040.")))
    finding = report.findings[codes(report).index("evidence-unread")]
    assert "Gesperrt bis 2040." in finding.message
    assert finding.location == "item.xml:5 note"


def test_a_restriction_in_a_signal_is_kept_under_a_staff_decision(tmp_path):
    table = "package;status\n4711;publicdomain\n"
    for signal in ("http://nutzungshinweis.slub-dresden.de/ez-am-pr/1.0/", record(restrictions=PERSONAL)):
        assert judge(tmp_path, mets(note(signal)), table=table).rights.restrictions == ("personalRight",)


def test_a_licence_that_is_only_repeated_is_no_doubt_and_another_is(tmp_path):
    repeated = judge(tmp_path, mets(use(CC_BY) + note(f"Lizenz siehe {CC_BY}")))
    assert (gist(repeated), codes(repeated)) == (LICENSED, [])
    assert result(tmp_path, use(CC_BY) + note(f"Lizenz siehe {BY_NC}")) == "review"


def test_the_mere_name_of_creative_commons_beside_one_of_its_licences_is_no_doubt(tmp_path):
    report = judge(tmp_path, mets(identifier()), pica(f"017M $u{CC_BY}$qCreative Commons"))
    assert (gist(report), codes(report)) == (LICENSED, [])
    assert gist(judge(tmp_path, mets(identifier()), pica(f"017M $u{PDM}$qCreative Commons"))) == FREE


def test_a_denial_in_an_access_field_restricts_nothing(tmp_path):
    assert gist(by_marc(tmp_path, "506 $fno login required$uhttp://w3id.org/kim/conditionsOfAccess/no_login")) == FREE


def test_the_archives_own_statements_are_looked_for_too(tmp_path):
    xml = mets(OLD_BOOK + note("https://archiv.example/haus/3"))
    own = {"name": "Hausregel", "claim": "protected", "uris": ["archiv.example/haus/*"]}
    assert gist(judge(tmp_path, xml)) == FREE
    assert gist(judge(tmp_path, xml, policy={"vocabulary": [own]})) == UNDEFINED


def test_a_full_text_inside_the_mets_is_content(tmp_path):
    alto = '<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><String CONTENT="gesperrt"/></alto>'
    entry = f'<mets:file ID="F"><mets:FContent><mets:xmlData>{alto}</mets:xmlData></mets:FContent></mets:file>'
    assert result(tmp_path, OLD_BOOK, files=[entry]) == FREE


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("037A $aSperrfrist bis 2040", UNDEFINED, id="closure in a note"),
        pytest.param(f"017C $u{IN_COPYRIGHT}", UNDEFINED, id="protecting address as link"),
        pytest.param(f"017H $u{BY_NC}", UNDEFINED, id="licence address as link"),
        pytest.param(
            "209A/01 $aMagazin$cWegen Persönlichkeitsrechten nicht freigegeben",
            UNDEFINED,
            id="personality rights on a copy",
        ),
        pytest.param(f"017M $u{PDM}$aPublic Domain Mark$aauf Anfrage", "review", id="second text in a rights field"),
        pytest.param("011F $n© 1799", FREE, id="copyright date"),
        pytest.param("044K $aEmbargo", FREE, id="rights word as subject"),
        pytest.param("047I $aEine Geschichte der Mühlen. © Verlag Kuntze", FREE, id="copyright of the summary"),
        pytest.param("209A/01 $aMagazin$cNur im Lesesaal benutzbar", FREE, id="reading room for a copy"),
        pytest.param("032@ $aLizenzausg.", FREE, id="licensed edition"),
    ],
)
def test_every_field_of_a_pica_record_is_swept(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica("011@ $a1800", field))) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("500 $aAlle Rechte vorbehalten", UNDEFINED, id="reservation in a note"),
        pytest.param(f"999 $x{IN_COPYRIGHT}", UNDEFINED, id="protecting address in a local field"),
        pytest.param("540 $cVertrag mit den Erben", UNDEFINED, id="unread subfield of a rights field"),
        pytest.param("355 $aVS-NfD", UNDEFINED, id="security classification"),
        pytest.param("264 $c© 1799", FREE, id="copyright date"),
        pytest.param("650 $aEmbargo, 1807-1809", FREE, id="rights word as subject"),
        pytest.param(
            "856 $uhttps://example.org/inhalt.pdf$nDE-101$3Inhaltsverzeichnis", FREE, id="link to the contents"
        ),
    ],
)
def test_every_field_of_a_marc_record_is_swept(tmp_path, field, expected):
    assert gist(by_marc(tmp_path, field)) == expected


WORDINGS = (
    reservations.COPYRIGHT_SIGN,
    reservations.LEGAL_GROUND,
    reservations.COPYRIGHT_NOTICE,
    reservations.RESERVATION,
    reservations.RESTRICTION,
    reservations.OUTRIGHT_NOTICE,
)


@settings(max_examples=700)
@given(
    st.one_of(
        st.from_regex(each.pattern, fullmatch=True, alphabet=f"{printable}©℗§–łæавторскпзщиены") for each in WORDINGS
    )
)
def test_the_quick_test_lets_no_wording_slip_alone_or_in_a_long_section(text):
    scanner = scanner_for(())
    assert scanner.may_find(text)
    assert scanner.may_find(f"{'<file/>' * 1000}<note>{text}</note>")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("Einsicht nur\n      im Lesesaal", id="line break"),
        pytest.param("Einsicht nur&#13;\nim Lesesaal", id="carriage return"),
        pytest.param("CC\N{NO-BREAK SPACE}BY-NC 4.0", id="no-break space"),
        pytest.param("Gesp\N{SOFT HYPHEN}errt", id="soft hyphen"),
        pytest.param("Acce\N{COMBINING GRAVE ACCENT}s restreint", id="combining accent"),
    ],
)
def test_no_line_break_or_invisible_character_hides_a_signal(tmp_path, text):
    assert result(tmp_path, OLD_BOOK + note(text)) == UNDEFINED


def test_a_field_in_a_wrong_place_of_an_embedded_marc_record_is_swept(tmp_path):
    inner = "<controlfield>https://rightsstatements.org/vocab/InC/1.0/</controlfield>"
    fields = f'<datafield tag="999"><subfield code="a">{inner}</subfield></datafield>'
    marc = f'<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 c 4500</leader>{fields}</record>'
    assert judge(tmp_path, mets(use(PDM), amd=wrapped("sourceMD", "MARC", marc))).outcome == "review"
