"""The guides for staff name the desk's real buttons, and their steps work when they are followed word for word."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import httpx
import pytest

from sip_rights.base.language import texts
from tests.builders import COMMAND, FIXTURES, ROOT
from tests.desk.holdings import status_on_disk
from tests.desk.visitor import Visitor

GUIDES = [pytest.param("guide.md", "en", id="English guide"), pytest.param("anleitung.md", "de", id="German guide")]


@pytest.mark.parametrize(("guide", "lang"), GUIDES)
def test_what_a_guide_sets_in_bold_is_what_the_desk_says(guide, lang):
    desk_phrases = " ".join(entry[lang] for entry in texts("phrases-desk").values())
    bold = re.findall(r"\*\*(.+?)\*\*", (ROOT / "docs" / guide).read_text())
    assert len(bold) > 15
    assert [words for words in bold if words.replace("…", "{count}") not in desk_phrases] == []


@pytest.mark.parametrize(("guide", "lang"), GUIDES)
def test_a_guide_leads_from_review_to_ready(tmp_path, guide, lang):
    text = (ROOT / "docs" / guide).read_text()
    process, serve = re.findall(r"(?m)^\$ (.*)", text)
    preview, save = re.findall(r"(?m)^[23]\. .*?\*\*(.+?)\*\*", text)
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    there = {"cwd": tmp_path, "env": os.environ | {"PATH": f"{Path(COMMAND).parent}:{os.environ['PATH']}"}}
    subprocess.run(["sh", "-c", process], capture_output=True, **there)
    with subprocess.Popen(["sh", "-c", f"exec {serve}"], stdout=subprocess.PIPE, text=True, **there) as desk:
        try:
            address = desk.stdout.readline().strip()
            work_list = Visitor(httpx.Client(base_url=address.partition("?")[0])).get(address)
            case = work_list.follow(texts("findings")["contradiction"][f"{lang}_title"])
            case.press(preview, status="copyrighted", by="Jörg").press(save)
        finally:
            desk.send_signal(signal.SIGINT)
    assert (status_on_disk(tmp_path / "out", "contradiction"), desk.returncode) == ("copyrighted", 0)
