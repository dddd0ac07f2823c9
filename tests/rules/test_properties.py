"""What holds for the rules on any combination of facts."""

from datetime import date
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from sip_rights.base.language import Place
from sip_rights.facts import model, raw
from sip_rights.record import convert, serialise, validation
from sip_rights.record.model import Contract, Restriction, RestrictionKind, RightsRecord, Status
from tests.builders import determination_of


def determine(known):
    return determination_of(known, granted_codes=("LE",))


one = st.sampled_from
year = st.integers(1800, 2030).map(str)
words = st.text(min_size=1).filter(lambda text: serialise.xml_safe(text).strip())


def fact(cls, relations=(*[model.Relation.ITEM] * 4, *model.Relation), **fields):
    """Return a strategy for facts of one class. Most of them are about the item, unless `relations` says otherwise."""
    return st.builds(cls, place=one([Place("a"), Place("b")]), value=st.just("v"), relation=one(relations), **fields)


def clearance(codes, years=year):
    return fact(model.Clearance, codes=st.tuples(one(codes)), years=st.tuples(years), dates=st.just(("2012-11-06",)))


restriction = st.builds(Restriction, one(RestrictionKind), st.text())


def records(statuses):
    return st.builds(RightsRecord, one(statuses), restrictions=st.lists(restriction, max_size=1).map(tuple))


protective = st.one_of(
    fact(model.ExistingRecord, record=records([Status.COPYRIGHTED])),
    fact(
        raw.Statement,
        text=one(["InC", "reserved", "cc0", "CC BY 2.0", "CC BY-NC", "dl-de/by-2-0", "InC-OW-EU", "???x"]),
    ),
    fact(raw.Contributor, name=one(["A B", "C D"]), dates=one(["1900-1956", "1926-", "19XX-"])),
    clearance("ijktm"),
    clearance("asc", st.integers(1956, 2026).map(str)),
    fact(raw.OutOfPrint),
    fact(raw.HeldRight, code=st.just("Urhr")),
    fact(model.Licensing, code=one(["LE", "XX"]), day=one([date(2016, 3, 1), None]), file_number=st.text()),
)
KINDS = {
    raw.Statement: fact(
        raw.Statement, text=one(["pdm", "NoC-NC", "CNE", "ez-am-pr", "CC BY 4.0", "CC BY", "CC BY 3.0 DE"])
    ),
    raw.AccessStatus: fact(raw.AccessStatus, texts=st.tuples(one(["Open Access", "Closed Access", "ez-am-pr", "pdm"]))),
    raw.Signal: fact(raw.Signal, text=one(["pdm", "CC BY", "intern"]), in_rights_field=st.booleans()),
    raw.HarmlessWording: fact(raw.HarmlessWording, wording=one(["intern", "InC", "Closed Access"])),
    raw.Provider: fact(raw.Provider, name=words),
    raw.OutOfPrint: fact(raw.OutOfPrint, note=one(["", "§ 51 VGG", "§ 52 VGG"])),
    model.ExistingRecord: fact(
        model.ExistingRecord, record=records(Status), valid=st.booleans(), superseded=st.booleans()
    ),
    model.Clearance: clearance("abrux"),
    raw.HeldRight: fact(
        raw.HeldRight, code=one(["Pson", "Nvva"]), holder=st.just("SLUB Dresden"), remark=st.just("vom 3.10.2017")
    ),
    model.Licensing: fact(model.Licensing, code=one(["LE", "XX"])),
    model.Link: fact(model.Link, url=st.just("https://example.org")),
    model.Holder: fact(model.Holder, name=words),
    raw.Contributor: fact(
        raw.Contributor,
        name=one(["A B", "C D"]),
        roles=one([(), ("aut",), ("pbl",)]),
        dates=one(["", "1800-1900", "1850-"]),
        gnd=one(["", "1"]),
        linked_by_machine=st.booleans(),
        naming=one([model.Naming.ENTRY, *model.Naming]),
    ),
    model.KnownPerson: fact(
        model.KnownPerson,
        numbers=one([(), ((model.GND, "1"),)]),
        names=one([(), ("A B",), ("C D",)]),
        born=one([None, 1800, 1930]),
        died=one([None, 1900, 1960]),
        alive_in=one([None, 1890, 1960]),
        trusted=st.booleans(),
    ),
    raw.ResponsibilityStatement: fact(
        raw.ResponsibilityStatement,
        text=one(["von A B", "hrsg. von C D"]) | st.text(),
        field=one(["responsibility", "subtitle"]),
    ),
    raw.Translation: fact(raw.Translation),
    raw.Illustrations: fact(raw.Illustrations, only_maps=st.booleans()),
    raw.Arrangement: fact(raw.Arrangement),
    model.Identity: fact(model.Identity, number=one(["", "1"]), title=st.text()),
    raw.PublicationDate: fact(
        raw.PublicationDate,
        date=year | st.just("1800"),
        starts=st.booleans(),
        ends=st.booleans(),
        only_later=st.booleans(),
    ),
    model.WorkForm: fact(model.WorkForm, kind=one(model.WorkKind)),
    model.SerialCutoff: fact(
        model.SerialCutoff, [model.Relation.HOST], status=one(Status), years=st.just(range(1800, 1900))
    ),
    model.RememberedFact: fact(
        model.RememberedFact,
        claim=one(["none", "doubt", "stated-free", "computed-free", "stated-protected", "computed-protected"]),
        free_from=st.none() | st.integers(2000, 2050),
        rights=records([Status.UNDEFINED]),
    ),
    model.StaffEntry: fact(
        model.StaffEntry, restriction=restriction, contract=st.builds(Contract, st.just("2017-10-03"), words, st.text())
    ),
}
others = st.one_of(*KINDS.values())
facts = st.lists(st.one_of(others, others, protective), max_size=6)
decided = fact(model.StaffEntry, [model.Relation.ITEM], status=one(Status))


def test_every_kind_of_fact_is_generated():
    assert (
        set(KINDS)
        == set(get_args(raw.Fact))
        == {it for it in model.Citation.__subclasses__() if it.__module__ in (model.__name__, raw.__name__)}
    )


def test_a_kind_of_fact_without_a_rule_is_an_error():
    with pytest.raises(AssertionError):
        determine([model.Citation(place=Place("a"), value="v")])


@given(facts, protective)
def test_a_protective_fact_never_yields_publicdomain(known, added):
    assert determine([*known, added]).status is not Status.PUBLIC_DOMAIN


@given(facts.flatmap(lambda known: st.tuples(st.just(known), st.permutations(known))))
def test_the_order_of_facts_never_matters(orders):
    first, second = (determine(each) for each in orders)
    assert (first.record, first.free_from, set(first.evidence)) == (
        second.record,
        second.free_from,
        set(second.evidence),
    )


@given(facts, st.lists(decided, max_size=1), one(["0.9", "1.0"]))
def test_every_built_record_is_valid_and_has_every_restriction(known, decision, schema):
    if built := determine(known + decision).record:
        root = etree.fromstring(serialise.write(convert.fit(built, schema, Place("x"))[0], schema))
        assert validation.is_valid(root)
        alone = [determine([each]).record_as(Status.UNDEFINED) for each in known]
        expected = {each.kind for record in alone for each in record.restrictions}
        expected |= {each.restriction.kind for each in known if isinstance(each, model.StaffEntry)}
        assert {each.kind for each in serialise.read(root).restrictions} == expected
        assert not serialise.read(root).release.freer_than(built.release)
