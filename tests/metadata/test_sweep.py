"""What no reader accounts for is a doubt, unless an exemption covers it."""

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
    "© Verlag Kuntze",
    "Foto: © 2011 Erna Haubold",
    "Copyright by Verlag Kuntze",
    "Urheberrechtlich geschützt",
    "urheberrechtlich\n   geschuetzt",
    "Urheberrechtlich geschu\u0308tzt",
    "Das Werk unterliegt noch dem Urheberrecht.",
    "Alle Rechte vorbehalten",
    "All rights reserved.",
    "Tous droits réservés",
    "Still in copyright",
    "Noch nicht gemeinfrei",
    "Die Rechte liegen bei den Erben.",
    "Schutzfrist bis 2044",
    "Schutzfrist noch nicht abgelaufen",
    "GESPERRT",
    "Sperrfrist: 30 Jahre",
    "Embargo",
    "Persönlichkeitsrechte Dritter betroffen",
    "Darf nicht veröffentlicht werden",
    "Nutzung nur mit Genehmigung der Erben",
    "Nur im Lesesaal",
    "Restricted access",
    "Nur für Angehörige der Hochschule",
    "Anzeige nur in den Räumen des Archivs",
    "Zugang passwortgeschützt",
    "Available to students only",
    "For private study only",
    "Die Lizenz gilt nicht für die Karten",
    "Images are excluded from the CC licence",
    "Auf Wunsch der Erben zurückgezogen",
    "Withdrawn at the request of the publisher",
    "Freigegeben ab 18 Jahren",
    "Exemplar gesperrt bis 2040",
    "Copyright 1938 by Kuntze",
    "Accès réservé aux chercheurs",
    "Protetto dal diritto d’autore",
    "Acceso restringido",
    "Auteursrechtelijk beschermd",
    "Chronione prawem autorskim",
    "Chráněno autorským právem",
    "Upphovsrättsskyddat",
    "Tekijänoikeuden suojaama",
    "Jogvédett",
    "Все права защищены",
    "urheberrechtl. gesch.",
    "urheberrechtlich geschÃ¼tzt",
    "Geschützt bis 2040",
    "Gemeinfrei ab 2041",
    "Rechte: Erben Haubold",
    "Foto©Müller",
    "Mit freundlicher Genehmigung der Erben",
    "Nur für den Dienstgebrauch",
    "Enthält personenbezogene Daten",
    "Reading room only",
    "Closed until 2040",
    "Non-commercial use only",
    "DL-DE BY-NC 1.0",
    "Steht unter einer Creative-Commons-Lizenz",
    "Steht unter CC BY-NC 4.0",
    BY_NC,
    f"Siehe {IN_COPYRIGHT}.",
    "https://example.org/go?to=http%3A%2F%2Frightsstatements.org%2Fvocab%2FInC%2F1.0%2F",
    f"{IN_COPYRIGHT}<b>Umschlag</b>",
    "https://rightsstatements.org/data/InC/1.0.html",
    "http://purl.org/coar/access_right/c_16ec",
    "Alle <!-- sic -->Rechte <i>vorbehalten</i>",
]


@pytest.mark.parametrize("text", RESERVING)
def test_a_reservation_in_a_note_is_a_doubt(tmp_path, text):
    report = judge(tmp_path, mets(OLD_BOOK + note(text)))
    assert (gist(report), set(codes(report))) == (UNDEFINED, {"evidence-unread", "status-undefined"})


@pytest.mark.parametrize(
    "harmless",
    [
        note("© 1799"),
        note("Copyright 1838 by Kuntze"),
        note("Original aus konservatorischen Gründen für die Benutzung gesperrt"),
        note("Benutzung nur im Handschriftenlesesaal"),
        note("Online seit 2012, Volltext ab 01.07.2013 verfügbar"),
        "<mods:abstract>Während des Embargos war die Brücke gesperrt.</mods:abstract>",
        "<mods:extension><rights>Das Werk ist gemeinfrei.</rights></mods:extension>",
        note("Copyright 1799."),
        note("Nicht mehr urheberrechtlich geschützt"),
        note("Schutzfrist abgelaufen."),
        note("Titel gesperrt gedruckt"),
        note("Aus dem Besitz von Albrecht Sperr, Doktor beider Rechte"),
        note(f"Metadaten: {CC0}"),
        note(PDM),
        note("https://example.org/copyright/gesperrt.html"),
        "<mods:subject><mods:topic>Persönlichkeitsrecht</mods:topic></mods:subject>",
        '<mods:titleInfo type="alternative"><mods:title>Das Embargo</mods:title></mods:titleInfo>',
        f'<mods:recordInfo><mods:recordInfoNote type="license">{CC0}</mods:recordInfoNote></mods:recordInfo>',
        "<mods:originInfo><mods:copyrightDate>1799</mods:copyrightDate></mods:originInfo>",
        '<mods:location><mods:url access="preview">https://example.org/1</mods:url></mods:location>',
        "<mods:location><mods:physicalLocation>Nur im Lesesaal</mods:physicalLocation></mods:location>",
        '<mods:extension><metadata name="AccessCondition">OPENACCESS</metadata></mods:extension>',
        '<mods:extension><licence>pdm</licence><embargo/><locked restricted="false"/></mods:extension>',
        f'<mods:relatedItem type="otherFormat">{use(PDM, "Public Domain Mark 1.0")}</mods:relatedItem>',
    ],
)
def test_what_is_not_about_the_rights_in_the_work_leaves_it_free(tmp_path, harmless):
    report = judge(tmp_path, mets(OLD_BOOK + harmless))
    assert (gist(report), codes(report)) == (FREE, [])


@pytest.mark.parametrize(
    "unread",
    [
        "<mods:extension><nutzungsrechte>Stufe 3</nutzungsrechte></mods:extension>",
        '<mods:extension><metadata name="AccessLicense">Haus</metadata></mods:extension>',
        '<mods:extension><rights><level value="3"/></rights></mods:extension>',
        '<mods:extension><scan copyright="true"/></mods:extension>',
        "<mods:extension><personalRight/></mods:extension>",
        '<mods:note type="restriction">Bis 2040</mods:note>',
        f'<mods:relatedItem type="otherFormat">{use(text="auf Anfrage")}</mods:relatedItem>',
        f"<mods:subject><mods:topic>{IN_COPYRIGHT}</mods:topic></mods:subject>",
        f"<mods:recordInfo><mods:recordInfoNote>{IN_COPYRIGHT}</mods:recordInfoNote></mods:recordInfo>",
        "<mods:abstract>Persönlichkeitsrechte sind zu beachten.</mods:abstract>",
        "<mods:titleInfo><mods:title>Briefe [gesperrt bis 2040]</mods:title></mods:titleInfo>",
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


@pytest.mark.parametrize(("ground", "expected"), [("age", UNDEFINED), ("mark", "review"), ("licence", "review")])
def test_a_doubt_keeps_back_any_release_until_staff_decide(tmp_path, ground, expected):
    xml = mets(GROUNDS[ground] + note("Gesperrt bis 2040"))
    assert gist(judge(tmp_path, xml)) == expected
    status, settled = ("copyrighted", LICENSED) if ground == "licence" else ("publicdomain", FREE)
    assert gist(judge(tmp_path, xml, table=f"package;status\n4711;{status}\n")) == settled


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
        ("037A $aSperrfrist bis 2040", UNDEFINED),
        (f"017C $u{IN_COPYRIGHT}", UNDEFINED),
        (f"017H $u{BY_NC}", UNDEFINED),
        ("209A/01 $aMagazin$cWegen Persönlichkeitsrechten nicht freigegeben", UNDEFINED),
        (f"017M $u{PDM}$aPublic Domain Mark$aauf Anfrage", "review"),
        ("011F $n© 1799", FREE),
        ("044K $aEmbargo", FREE),
        ("047I $aEine Geschichte der Mühlen. © Verlag Kuntze", FREE),
        ("209A/01 $aMagazin$cNur im Lesesaal benutzbar", FREE),
        ("032@ $aLizenzausg.", FREE),
    ],
)
def test_every_field_of_a_pica_record_is_swept(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica("011@ $a1800", field))) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("500 $aAlle Rechte vorbehalten", UNDEFINED),
        (f"999 $x{IN_COPYRIGHT}", UNDEFINED),
        ("540 $cVertrag mit den Erben", UNDEFINED),
        ("355 $aVS-NfD", UNDEFINED),
        ("264 $c© 1799", FREE),
        ("650 $aEmbargo, 1807-1809", FREE),
        ("856 $uhttps://example.org/inhalt.pdf$nDE-101$3Inhaltsverzeichnis", FREE),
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
    lookout = scanner_for(())
    assert lookout.may_find(text)
    assert lookout.may_find(f"{'<file/>' * 1000}<note>{text}</note>")


@pytest.mark.parametrize(
    "text",
    [
        "Einsicht nur\n      im Lesesaal",
        "Einsicht nur&#13;\nim Lesesaal",
        "CC\N{NO-BREAK SPACE}BY-NC 4.0",
        "Gesp\N{SOFT HYPHEN}errt",
        "Acce\N{COMBINING GRAVE ACCENT}s restreint",
    ],
)
def test_no_line_break_or_invisible_character_hides_a_signal(tmp_path, text):
    assert result(tmp_path, OLD_BOOK + note(text)) == UNDEFINED


def test_a_field_in_a_wrong_place_of_an_embedded_marc_record_is_swept(tmp_path):
    inner = "<controlfield>https://rightsstatements.org/vocab/InC/1.0/</controlfield>"
    fields = f'<datafield tag="999"><subfield code="a">{inner}</subfield></datafield>'
    marc = f'<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 c 4500</leader>{fields}</record>'
    assert judge(tmp_path, mets(use(PDM), amd=wrapped("sourceMD", "MARC", marc))).outcome == "review"
