"""What a statement is about: the item, its host, or a part."""

from tests.builders import PDM, gist, issued, judge, mets, mods, use

FREE, UNDEFINED = "publicdomain free", "undefined ask"


def test_age_does_not_free_a_book_with_a_recording_in_it(tmp_path):
    part = "<mods:typeOfResource>sound recording</mods:typeOfResource>"
    assert gist(judge(tmp_path, mets(issued(1800), part=part))) == UNDEFINED


def test_a_second_mods_in_the_items_section_protects_and_does_not_free(tmp_path):
    def with_second(first, second):
        return mets(first).replace("</mods:mods>", "</mods:mods>" + mods(second), 1)

    assert gist(judge(tmp_path, with_second(issued(1800), use(text="InC")))) == "copyrighted ask"
    assert gist(judge(tmp_path, with_second("", use(PDM)))) == UNDEFINED
