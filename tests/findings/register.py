"""For each code of findings-7-register.toml: an input that provokes it, then its outcome and all other codes."""

from sip_rights import Settings
from sip_rights.assessment import assess
from sip_rights.container.detect import open_container
from sip_rights.report.building import Result, report
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sources import Sources
from tests.builders import PDM, TODAY, judge, mets, person, use, write


def decided_before(xml):
    def provoke(tmp):
        memory, settings = None, Settings(table=write(tmp / "t.csv", "package;status\nitem;publicdomain"))
        for content in (mets(), xml):
            with open_container(write(tmp / "item.xml", content), settings.limits, is_metadata) as container:
                delivery = read(container, settings)
            assessment = assess(delivery, Sources(settings), TODAY, memory)
            memory = assessment.memory
        return report(Result(delivery, assessment), "en")

    return provoke


CASES = {
    "lift-idle": (lambda tmp: judge(tmp, mets(use(PDM)), table="package;lift\nitem;trademark"), "ready"),
    "decision-outdated": (decided_before(mets(person("1900-1990"))), "review staff-decision staff-overruled"),
    "decision-other-work": (decided_before(mets(title="Die Mühlen von Pirna")), "review status-undefined"),
}
