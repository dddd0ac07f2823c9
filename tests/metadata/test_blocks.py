"""The common rights blocks and MARC fields have readers, so that no person has to decide on them."""

import pytest

from tests.builders import CC_BY, PDM, codes, corpus, gist, issued, judge, mets, use, wrapped
from tests.metadata.places import (
    BY_NC,
    CC0,
    FREE,
    IN_COPYRIGHT,
    LICENSED,
    OLD_BOOK,
    PROTECTED,
    UNDEFINED,
    by_marc,
    dc,
    marc,
    result,
    with_section,
)

RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'


def edm(around, inner):
    """Return an EDM record with one resource, whose class is `around`."""
    return f'<rdf:RDF {RDF}><{around} xmlns="http://www.openarchives.org/ore/terms/">{inner}</{around}></rdf:RDF>'


def edm_rights(address):
    return f'<rights xmlns="http://www.europeana.eu/schemas/edm/" {RDF} rdf:resource="{address}"/>'


def premis(inner):
    return f'<rights xmlns="http://www.loc.gov/premis/v3"><rightsStatement>{inner}</rightsStatement></rights>'


def status(stated, where="de"):
    inner = f"<copyrightStatus>{stated}</copyrightStatus><copyrightJurisdiction>{where}</copyrightJurisdiction>"
    return f"<rightsBasis>copyright</rightsBasis><copyrightInformation>{inner}</copyrightInformation>"


def licence(terms):
    address = f"<licenseDocumentationIdentifierValue>{CC_BY}</licenseDocumentationIdentifierValue>"
    document = f"<licenseDocumentationIdentifier>{address}</licenseDocumentationIdentifier>"
    return f"<licenseInformation>{document}<licenseTerms>{terms}</licenseTerms></licenseInformation>"


def granted(restriction, end="", act="disseminate"):
    """Return a PREMIS rightsGranted with a restriction on an act, and with a period if `end` is given."""
    period = end and f"<termOfRestriction><startDate>2000-01-01</startDate><endDate>{end}</endDate></termOfRestriction>"
    limit = restriction and f"<restriction>{restriction}</restriction>"
    return f"<rightsGranted><act>{act}</act>{limit}{period}</rightsGranted>"


def mets_rights(category, inner=""):
    start = f'xmlns="http://cosimo.stanford.edu/sdr/metsrights/" RIGHTSCATEGORY="{category}"'
    return f"<RightsDeclarationMD {start}>{inner}</RightsDeclarationMD>"


def public(permissions, users="GENERAL PUBLIC"):
    """Return a METSRights context that gives these permissions to a class of users."""
    return f'<Context CONTEXTCLASS="{users}"><Permissions {permissions}/></Context>'


def copyright_md(stated, published="published", inner=""):
    attributes = f'copyright.status="{stated}" publication.status="{published}"'
    return f'<copyright xmlns="http://www.cdlib.org/inside/diglib/copyrightMD" {attributes}>{inner}</copyright>'


def librml(read="", download=""):
    """Return a LibRML block with these restrictions on reading and download. None leaves the action out."""
    actions = {"read": read, "download": download}
    inner = "".join(
        f'<action type="{kind}" permission="true">{limits}</action>'
        for kind, limits in actions.items()
        if limits is not None
    )
    return f'<libRML xmlns="http://librml.org/schema"><item copyright="false">{inner}</item></libRML>'


@pytest.mark.parametrize(
    ("block", "expected"),
    [
        pytest.param(dc("rights", PDM), FREE, id="mark in dc:rights"),
        pytest.param(dc("rights", IN_COPYRIGHT), PROTECTED, id="in copyright in dc:rights"),
        pytest.param(dc("license", CC_BY, terms=True), LICENSED, id="licence in dcterms"),
        pytest.param(
            dc("rights", CC_BY) + dc("accessRights", "Closed Access", terms=True),
            "review",
            id="licence with closed access",
        ),
        pytest.param(
            dc("rights", CC_BY) + dc("date", "info:eu-repo/date/embargoEnd/2031-01-01"),
            "review",
            id="embargo still running",
        ),
        pytest.param(
            dc("rights", CC_BY) + dc("date", "info:eu-repo/date/embargoEnd/2021-01-01"), LICENSED, id="embargo over"
        ),
        pytest.param(
            dc("rights", CC_BY) + dc("available", "2031-01-01T00:00:00Z", terms=True),
            "review",
            id="available only in the future",
        ),
        pytest.param(
            edm("Aggregation", edm_rights(PDM) + dc("rights", CC0, terms=True)),
            FREE,
            id="EDM mark beside the record's licence",
        ),
        pytest.param(edm("Aggregation", dc("rights", CC0, terms=True)), UNDEFINED, id="only the EDM record's licence"),
        pytest.param(edm("WebResource", edm_rights(PDM)), UNDEFINED, id="mark on one web resource"),
        pytest.param(
            f"<dc>{dc('rights', PDM)}</dc><dc>{dc('title', 'Ein anderes')}</dc>",
            UNDEFINED,
            id="mark in one of two records",
        ),
        pytest.param(marc(f"540 $u{CC_BY}", year=2001), LICENSED, id="licence in a MARC record"),
        pytest.param(marc(), FREE, id="old year in a MARC record"),
    ],
)
def test_a_further_section_of_the_item_is_read(tmp_path, block, expected):
    report = judge(tmp_path, with_section(mets(), wrapped("dmdSec", "MORE", block)))
    assert (gist(report), "evidence-unread" in codes(report)) == (expected, False)


BLOCK_CASES = [
    pytest.param(premis(status("copyrighted")), PROTECTED, id="PREMIS copyrighted"),
    pytest.param(premis(status("public domain")), FREE, id="PREMIS public domain in Germany"),
    pytest.param(premis(granted("allow")), FREE, id="PREMIS act allowed"),
    pytest.param(premis(granted("disallow")), "review", id="PREMIS act disallowed"),
    pytest.param(premis(granted("disallow", act="delete")), FREE, id="PREMIS only deletion disallowed"),
    pytest.param(premis(granted("", end="2040-12-31")), "review", id="PREMIS restriction still running"),
    pytest.param(premis(granted("disallow", end="open")), "review", id="PREMIS restriction without end"),
    pytest.param(premis(granted("disallow", end="2020-12-31")), FREE, id="PREMIS restriction over"),
    pytest.param(
        premis("<statuteInformation><statuteCitation>§ 10 ArchivG</statuteCitation></statuteInformation>"),
        UNDEFINED,
        id="PREMIS statute",
    ),
    pytest.param(
        premis("<otherRightsInformation><otherRightsBasis>personalRight</otherRightsBasis></otherRightsInformation>"),
        "publicdomain ask",
        id="PREMIS personal right",
    ),
    pytest.param(premis(licence("CC BY 4.0")), LICENSED, id="PREMIS known licence"),
    pytest.param(premis(licence("other")), "copyrighted other ask", id="PREMIS other licence"),
    pytest.param(mets_rights("COPYRIGHTED"), PROTECTED, id="METSRights copyrighted"),
    pytest.param(
        mets_rights("LICENSED", f"<RightsDeclaration>{CC_BY}</RightsDeclaration>"),
        LICENSED,
        id="METSRights declared licence",
    ),
    pytest.param(
        mets_rights("PUBLIC DOMAIN", public('DISPLAY="true" MODIFY="false" DELETE="false"')),
        FREE,
        id="METSRights only changes denied",
    ),
    pytest.param(mets_rights("PUBLIC DOMAIN", public('DISPLAY="false"')), "review", id="METSRights display denied"),
    pytest.param(
        mets_rights("PUBLIC DOMAIN", public('DISPLAY="true"', users="REPOSITORY MGR")),
        "review",
        id="METSRights nothing for the public",
    ),
    pytest.param(copyright_md("copyrighted"), PROTECTED, id="copyrightMD copyrighted"),
    pytest.param(copyright_md("pd_expired"), FREE, id="copyrightMD expired"),
    pytest.param(copyright_md("unknown", "unpublished"), UNDEFINED, id="copyrightMD unpublished"),
    pytest.param(librml(), FREE, id="LibRML all allowed"),
    pytest.param(librml(download=None), "review", id="LibRML no download"),
    pytest.param(
        librml(read='<restriction type="location" inside="library"/>'), "review", id="LibRML reading on site only"
    ),
    pytest.param(
        librml(read='<restriction type="date" fromdate="2029-01-01"/>'), "review", id="LibRML reading from a later day"
    ),
    pytest.param(
        librml(read='<restriction type="date" fromdate="2019-01-01"/>'), FREE, id="LibRML reading from a past day"
    ),
    pytest.param(
        librml(read='<restriction type="date" fromdate="2019-01-01" todate="2030-01-01"/>'),
        "review",
        id="LibRML reading with an end",
    ),
]
BLOCKS = [case.values for case in BLOCK_CASES]
"""The same cases as plain pairs. The fuzzer starts from their blocks."""


@pytest.mark.parametrize("where", ["rightsMD", "digiprovMD", "accessCondition"])
@pytest.mark.parametrize(("block", "expected"), BLOCK_CASES)
def test_a_rights_block_is_read_wherever_it_stands(tmp_path, where, block, expected):
    inline = where == "accessCondition"
    xml = mets(OLD_BOOK + use(text=block)) if inline else mets(OLD_BOOK, amd=wrapped(where, "B", block))
    report = judge(tmp_path, xml)
    assert (gist(report), "evidence-unread" in codes(report)) == (expected, False)


def test_a_licence_beside_an_unknown_status_releases_nothing(tmp_path):
    assert result(tmp_path, rights=premis(status("unknown") + licence("CC BY 4.0"))) == PROTECTED


def test_a_status_of_another_country_frees_nothing(tmp_path):
    for block in (premis(status("public domain", "us")), copyright_md("pd_usfed"), mets_rights("PUBLIC DOMAIN")):
        assert result(tmp_path, issued(1990), rights=block) == UNDEFINED


def test_a_block_in_a_rightsmd_that_nobody_can_read_is_a_doubt_even_if_it_has_no_text(tmp_path):
    assert result(tmp_path, OLD_BOOK, rights='<policy level="3"/>') == UNDEFINED
    assert result(tmp_path, use(CC_BY), rights="<intern/>") == "review"


def test_librml_needs_no_xmldata(tmp_path):
    block = wrapped("rightsMD", "L", librml(download=None)).replace("<mets:xmlData>", "")
    assert result(tmp_path, use(PDM), amd=block.replace("</mets:xmlData>", "")) == "review"


def test_of_librmls_own_examples_only_those_that_allow_reading_and_download_leave_access_open(tmp_path):
    open_to_all = set()
    for path in (corpus() / "librml").iterdir():
        report = judge(tmp_path, mets(use(CC_BY), rights=path.read_text().partition("?>")[2]))
        open_to_all |= set() if "access-restricted" in codes(report) else {path.stem}
    assert open_to_all == {"CC0", "CCBYNCND4", "PDM1", "copyright_openaccess"}


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param(f"542 $a{BY_NC}", "copyrighted CC BY-NC 4.0 limited", id="licence in place of the creator"),
        pytest.param("542 $bCC BY 4.0", LICENSED, id="licence in place of the death"),
        pytest.param("542 $aHaubold, Erna$b1990", "review", id="creator died recently"),
        pytest.param("542 $aHaubold, Erna$b1830", FREE, id="creator died long ago"),
        pytest.param(f"856 $uhttps://example.org/scan$r{IN_COPYRIGHT}", PROTECTED, id="in copyright on a link"),
        pytest.param("856 $uhttps://example.org/scan$tAlle Rechte vorbehalten", UNDEFINED, id="reservation on a link"),
        pytest.param(f"856 $uhttps://example.org/cover$3Cover$r{CC_BY}", FREE, id="licence for the cover only"),
        pytest.param(f"845 $u{IN_COPYRIGHT}", PROTECTED, id="in copyright on a holding"),
        pytest.param("506/1  $aMitglieder", "review", id="access restricted by indicator"),
        pytest.param("506/0  $aFür jedermann", FREE, id="access open by indicator"),
        pytest.param("506/0  $aOpen Access$g20310101", "review", id="available in the future"),
        pytest.param("506/0  $aOpen Access$g20210101", FREE, id="available already"),
    ],
)
def test_the_further_marc_fields_are_read(tmp_path, field, expected):
    assert gist(by_marc(tmp_path, field)) == expected


def test_a_link_to_a_related_resource_licenses_nothing(tmp_path):
    assert gist(by_marc(tmp_path, f"856/42 $uhttps://example.org/review$r{CC_BY}", year=2001)) == PROTECTED


def test_a_public_permission_with_an_end_restricts_access(tmp_path):
    lasting = public('DISPLAY="true"')
    ending = lasting.replace("<Context ", '<Context end-date="2020-01-01" ')
    results = [result(tmp_path, use(CC_BY), rights=mets_rights("", each)) for each in (lasting, ending)]
    assert results == [LICENSED, "review"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("Ask Mrs Berg first", UNDEFINED, id="unknown words"),
        pytest.param("No known restrictions", FREE, id="understood"),
        pytest.param("", FREE, id="empty"),
        pytest.param("N/A", FREE, id="form left blank"),
    ],
)
@pytest.mark.parametrize(
    "block",
    [
        pytest.param(
            premis("<rightsGranted><act>use</act><rightsGrantedNote>{}</rightsGrantedNote></rightsGranted>"),
            id="PREMIS grant",
        ),
        pytest.param(
            premis("<copyrightInformation><copyrightNote>{}</copyrightNote></copyrightInformation>"),
            id="PREMIS copyright",
        ),
        pytest.param(mets_rights("PUBLIC DOMAIN", "<RightsDeclaration>{}</RightsDeclaration>"), id="METSRights"),
        pytest.param(
            mets_rights(
                "PUBLIC DOMAIN", "<RightsHolder><RightsHolderComments>{}</RightsHolderComments></RightsHolder>"
            ),
            id="METSRights holder",
        ),
        pytest.param(copyright_md("pd", inner="<general.note>{}</general.note>"), id="copyrightMD"),
        pytest.param(copyright_md("pd", inner="<services><note>{}</note></services>"), id="copyrightMD services"),
        pytest.param(librml().replace("</item>", "<x>{}</x></item>"), id="LibRML"),
    ],
)
def test_every_word_of_a_note_in_a_rights_block_must_be_understood(tmp_path, block, text, expected):
    assert result(tmp_path, OLD_BOOK, amd=wrapped("rightsMD", "B", block.format(text))) == expected


def test_the_end_of_a_premis_restriction_must_be_understood_whole(tmp_path):
    def ending(end):
        return result(tmp_path, OLD_BOOK, amd=wrapped("rightsMD", "B", premis(granted("disallow", end=end))))

    assert (ending("2020-12-31T10:00:00+01:00"), ending("2020-12-31, extended")) == (FREE, "review")
