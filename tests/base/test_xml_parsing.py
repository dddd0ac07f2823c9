import subprocess
import sys

import pytest

from sip_rights.base.errors import Stop
from sip_rights.base.xml.parsing import XmlFile
from tests.builders import write

SHORT_OF_MEMORY = """
import resource, sys
from sip_rights.base.xml.parsing import XmlFile
xml_file = XmlFile.of("sip.xml", {document})
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 20 * 2**20, resource.RLIM_INFINITY))
try:
    xml_file.{call}
except MemoryError:
    print("out of memory")
"""


@pytest.mark.parametrize("call", ["parse(200)", "parse_with_callback(200, ['c'], print)"])
@pytest.mark.parametrize(
    "document",
    ["b'<a>' + b'<b c=\"d\">e</b>' * 10**6 + b'</a>'", "b'<a b=\"' + b'c' * 40 * 10**6 + b'\"/>'"],
    ids=["many elements", "one long attribute"],
)
def test_a_lack_of_memory_is_not_blamed_on_the_file(document, call):
    script = SHORT_OF_MEMORY.format(document=document, call=call)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "out of memory\n", done.stderr


def test_a_dtd_is_never_loaded(tmp_path):
    dtd = write(tmp_path / "a.dtd", "<!this would be an error")
    xml_file = XmlFile.of("a.xml", f'<!DOCTYPE a SYSTEM "{dtd}"><a/>'.encode())
    assert xml_file.parse(200).tag == xml_file.parse_with_callback(200, ["b"], print).tag == "a"


def test_a_wrong_byte_far_down_in_a_file_is_named_with_its_line():
    with pytest.raises(Stop) as stop:
        XmlFile.of("a.xml", b"<a>" + "€\n".encode() * 50_000 + b"\xe4</a>")
    assert stop.value.findings[0].place.line == 50_001
