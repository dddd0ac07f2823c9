"""A thumbnail of a package's first image. A title page often answers a question that the metadata leaves open."""

import io
import re
import threading
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageOps

from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.settings import Limits
from sip_rights.container.detect import open_container
from sip_rights.container.members import Member
from sip_rights.sip.reading import is_metadata

_IMAGE_NAME = re.compile(r"\.(?:tiff?|jpe?g|jp2|j2k|png|gif|webp|bmp)$", re.I)
_FORMATS = ("TIFF", "JPEG", "JPEG2000", "PNG", "GIF", "WEBP", "BMP")
"""The only formats that are decoded. Pillow knows more, but hands some of them to other programs."""
_MAX_BYTES, _MAX_PIXELS, _MAX_EDGE = 256 * 2**20, 80_000_000, 1400
_decoding_lock = threading.Lock()
"""Lets only one image be decoded at a time, because a decoded scan takes hundreds of megabytes."""


def may_have_image(package: Path, limits: Limits) -> bool:
    """Tell whether a package's web page should include a thumbnail: True unless it is known that none can be made.

    Making the thumbnail gets one second, in a thread. If it takes longer, as in a large tar, the page includes the
    image anyway, and only the browser's request for the image has to wait.
    """
    found: list[bytes | None] = []
    thread = threading.Thread(target=lambda: found.append(first_image(package, limits)), daemon=True)
    thread.start()
    thread.join(1)
    return found != [None]


def first_image(package: Path, limits: Limits) -> bytes | None:
    """Return a JPEG thumbnail of the package's first image, or None if there is no image or it cannot be read."""
    try:
        status = package.stat()
    except OSError:
        return None
    with _decoding_lock:
        return _cached_first_image(package, (status.st_ino, status.st_mtime_ns), limits)


@lru_cache(maxsize=32)
def _cached_first_image(package: Path, _stamp: object, limits: Limits) -> bytes | None:
    """Open a package and return a JPEG thumbnail of its first image.

    Returns None if there is no image, if the first image is too large, or on any error. The result is cached. `_stamp`
    serves only as part of the cache key, so that a changed package is read again.
    """
    # A producer's file can fail a decoder in any way, and the page is usable without the picture.
    with suppress(Exception), open_container(package, limits, is_metadata) as container:
        first = min(filter(_is_image, container.members), key=_page_order, default=None)
        if first and first.size <= _MAX_BYTES:
            content = io.BytesIO()
            with closing(container.chunks(first)) as chunks:
                content.writelines(chunks)
            return _thumbnail(content)
    return None


def _is_image(member: Member) -> bool:
    """Tell whether a file in a package has an image's extension, and is neither hidden nor in a hidden folder."""
    return bool(_IMAGE_NAME.search(member.name)) and not any(map(is_hidden, member.name.split("/")))


def _page_order(member: Member) -> str:
    """Return a sort key for the name of a file in a package, ignoring case, by which page 2 comes before page 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), member.name.casefold())


def _thumbnail(content: io.BytesIO) -> bytes | None:
    """Scale an image down and return it as a JPEG, or return None if it has too many pixels to be decoded."""
    image: Image.Image = Image.open(content, formats=_FORMATS)
    image.draft("RGB", (_MAX_EDGE, _MAX_EDGE))
    if image.width * image.height > _MAX_PIXELS:
        return None
    if image.mode.startswith("I;16"):
        image = image.convert("I").point(lambda value: value / 256)  # Converting alone would clip it to white.
    image = image.convert("RGB")
    image.thumbnail((_MAX_EDGE, _MAX_EDGE))
    small = io.BytesIO()
    ImageOps.exif_transpose(image).save(small, "JPEG", quality=82)
    return small.getvalue()
