"""Finding the right record."""

from tests.builders import OTHER_PPN, PDM, PPN, identifier, judge, mets, pica


def test_neither_of_two_records_that_one_number_finds_frees(tmp_path):
    records = pica(f"017M $u{PDM}"), pica(f"003S $0{PPN}", f"017M $u{PDM}", number=OTHER_PPN)
    report = judge(tmp_path, mets(identifier(kind="ppn")), *records)
    assert {(each.about, each.claim) for each in report.evidence} == {("uncertain", "none")}
