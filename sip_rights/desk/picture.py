"""The first image of a package, made small: a title page often settles what the metadata cannot."""

import io
import re
import threading
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageOps

from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.settings import Limits
from sip_rights.container.base import Container
from sip_rights.container.detect import open_container
from sip_rights.container.members import Member
from sip_rights.sip.reading import is_metadata

_NAME = re.compile(r"\.(?:tiff?|jpe?g|jp2|j2k|png|gif|webp|bmp)$", re.I)
_FORMATS = ("TIFF", "JPEG", "JPEG2000", "PNG", "GIF", "WEBP", "BMP")
"""Pillow knows more, and hands some to other programs."""
_LARGEST_FILE, _MOST_PIXELS, _EDGE = 256 * 2**20, 80_000_000, 1400
_one_at_a_time = threading.Lock()
"""A decoded scan takes hundreds of megabytes."""


def may_have_one(package: Path, limits: Limits) -> bool:
    """A page does not wait until a large tar has been listed: it then names the image, and the browser waits."""
    found: list[bytes | None] = []
    thread = threading.Thread(target=lambda: found.append(first_image(package, limits)), daemon=True)
    thread.start()
    thread.join(1)
    return found != [None]


def first_image(package: Path, limits: Limits) -> bytes | None:
    """A JPEG, or nothing if the package has no image that can be read."""
    try:
        status = package.stat()
    except OSError:
        return None
    with _one_at_a_time:
        return _remembered(package, (status.st_ino, status.st_mtime_ns), limits)


@lru_cache(maxsize=32)
def _remembered(package: Path, _edition: object, limits: Limits) -> bytes | None:
    # A producer's file can fail a decoder in any way, and the page is whole without the picture.
    with suppress(Exception), open_container(package, limits, is_metadata) as container:
        first = min(filter(_is_image, container.members), key=_page_order, default=None)
        return _made_small(_content(container, first)) if first and first.size <= _LARGEST_FILE else None
    return None


def _is_image(member: Member) -> bool:
    return bool(_NAME.search(member.name)) and not any(map(is_hidden, member.name.split("/")))


def _page_order(member: Member) -> str:
    """Page 2 comes before page 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), member.name.casefold())


def _content(container: Container, member: Member) -> io.BytesIO:
    content = io.BytesIO()
    with closing(container.chunks(member)) as chunks:
        content.writelines(chunks)
    return content


def _made_small(content: io.BytesIO) -> bytes | None:
    image: Image.Image = Image.open(content, formats=_FORMATS)
    image.draft("RGB", (_EDGE, _EDGE))
    if image.width * image.height > _MOST_PIXELS:
        return None
    if image.mode.startswith("I;16"):
        image = image.convert("I").point(lambda value: value / 256)  # Converting alone would clip it to white.
    image = image.convert("RGB")
    image.thumbnail((_EDGE, _EDGE))
    small = io.BytesIO()
    ImageOps.exif_transpose(image).save(small, "JPEG", quality=82)
    return small.getvalue()
