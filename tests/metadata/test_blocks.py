"""The common blocks and fields have readers, so that they need no person."""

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
    term = end and f"<termOfRestriction><startDate>2000-01-01</startDate><endDate>{end}</endDate></termOfRestriction>"
    limit = restriction and f"<restriction>{restriction}</restriction>"
    return f"<rightsGranted><act>{act}</act>{limit}{term}</rightsGranted>"


def mets_rights(category, inner=""):
    start = f'xmlns="http://cosimo.stanford.edu/sdr/metsrights/" RIGHTSCATEGORY="{category}"'
    return f"<RightsDeclarationMD {start}>{inner}</RightsDeclarationMD>"


def public(permissions, users="GENERAL PUBLIC"):
    return f'<Context CONTEXTCLASS="{users}"><Permissions {permissions}/></Context>'


def copyright_md(stated, published="published", inner=""):
    attributes = f'copyright.status="{stated}" publication.status="{published}"'
    return f'<copyright xmlns="http://www.cdlib.org/inside/diglib/copyrightMD" {attributes}>{inner}</copyright>'


def librml(read="", download=""):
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
        (dc("rights", PDM), FREE),
        (dc("rights", IN_COPYRIGHT), PROTECTED),
        (dc("license", CC_BY, terms=True), LICENSED),
        (dc("rights", CC_BY) + dc("accessRights", "Closed Access", terms=True), "review"),
        (dc("rights", CC_BY) + dc("date", "info:eu-repo/date/embargoEnd/2031-01-01"), "review"),
        (dc("rights", CC_BY) + dc("date", "info:eu-repo/date/embargoEnd/2021-01-01"), LICENSED),
        (dc("rights", CC_BY) + dc("available", "2031-01-01T00:00:00Z", terms=True), "review"),
        (edm("Aggregation", edm_rights(PDM) + dc("rights", CC0, terms=True)), FREE),
        (edm("Aggregation", dc("rights", CC0, terms=True)), UNDEFINED),
        (edm("WebResource", edm_rights(PDM)), UNDEFINED),
        (f"<dc>{dc('rights', PDM)}</dc><dc>{dc('title', 'Ein anderes')}</dc>", UNDEFINED),
        (marc(f"540 $u{CC_BY}", year=2001), LICENSED),
        (marc(), FREE),
    ],
)
def test_a_further_section_of_the_item_is_read(tmp_path, block, expected):
    report = judge(tmp_path, with_section(mets(), wrapped("dmdSec", "MORE", block)))
    assert (gist(report), "evidence-unread" in codes(report)) == (expected, False)


BLOCKS = [
    (premis(status("copyrighted")), PROTECTED),
    (premis(status("public domain")), FREE),
    (premis(granted("allow")), FREE),
    (premis(granted("disallow")), "review"),
    (premis(granted("disallow", act="delete")), FREE),
    (premis(granted("", end="2040-12-31")), "review"),
    (premis(granted("disallow", end="open")), "review"),
    (premis(granted("disallow", end="2020-12-31")), FREE),
    (premis("<statuteInformation><statuteCitation>§ 10 ArchivG</statuteCitation></statuteInformation>"), UNDEFINED),
    (
        premis("<otherRightsInformation><otherRightsBasis>personalRight</otherRightsBasis></otherRightsInformation>"),
        "publicdomain ask",
    ),
    (premis(licence("CC BY 4.0")), LICENSED),
    (premis(licence("other")), "copyrighted other ask"),
    (mets_rights("COPYRIGHTED"), PROTECTED),
    (mets_rights("LICENSED", f"<RightsDeclaration>{CC_BY}</RightsDeclaration>"), LICENSED),
    (mets_rights("PUBLIC DOMAIN", public('DISPLAY="true" MODIFY="false" DELETE="false"')), FREE),
    (mets_rights("PUBLIC DOMAIN", public('DISPLAY="false"')), "review"),
    (mets_rights("PUBLIC DOMAIN", public('DISPLAY="true"', users="REPOSITORY MGR")), "review"),
    (copyright_md("copyrighted"), PROTECTED),
    (copyright_md("pd_expired"), FREE),
    (copyright_md("unknown", "unpublished"), UNDEFINED),
    (librml(), FREE),
    (librml(download=None), "review"),
    (librml(read='<restriction type="location" inside="library"/>'), "review"),
    (librml(read='<restriction type="date" fromdate="2029-01-01"/>'), "review"),
    (librml(read='<restriction type="date" fromdate="2019-01-01"/>'), FREE),
    (librml(read='<restriction type="date" fromdate="2019-01-01" todate="2030-01-01"/>'), "review"),
]


@pytest.mark.parametrize("where", ["rightsMD", "digiprovMD", "accessCondition"])
@pytest.mark.parametrize(("block", "expected"), BLOCKS)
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
        (f"542 $a{BY_NC}", "copyrighted CC BY-NC 4.0 limited"),
        ("542 $bCC BY 4.0", LICENSED),
        ("542 $aHaubold, Erna$b1990", "review"),
        ("542 $aHaubold, Erna$b1830", FREE),
        (f"856 $uhttps://example.org/scan$r{IN_COPYRIGHT}", PROTECTED),
        ("856 $uhttps://example.org/scan$tAlle Rechte vorbehalten", UNDEFINED),
        (f"856 $uhttps://example.org/cover$3Cover$r{CC_BY}", FREE),
        (f"845 $u{IN_COPYRIGHT}", PROTECTED),
        ("506/1  $aMitglieder", "review"),
        ("506/0  $aFür jedermann", FREE),
        ("506/0  $aOpen Access$g20310101", "review"),
        ("506/0  $aOpen Access$g20210101", FREE),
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
