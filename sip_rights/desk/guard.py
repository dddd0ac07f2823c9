"""Who may ask, and who may change something. Every request passes here first."""

import hashlib
import hmac
import re
from dataclasses import dataclass
from http import HTTPStatus

from flask import Flask, g, redirect, request
from werkzeug import Response

from sip_rights.desk import rendering
from sip_rights.desk.state import desk

PROXY_HEADER = "X-Desk-Secret"
_LOOPBACK = re.compile(r"(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?", re.I)
_PREFIX = re.compile(r"(?:/[\w~-][\w.~-]*)+", re.A)
_READING = ("GET", "HEAD")
_FORM_BYTES = 2**14
"""What a browser sends with a file."""
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self' data:; form-action 'self'; "
        "frame-ancestors 'none'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Guard:
    secret: str
    user_header: str = ""
    """The header in which the proxy names the user. Without this option no header names anybody."""

    def protect(self, app: Flask) -> None:
        app.before_request(self._admit)
        app.after_request(_with_headers)

    def _admit(self) -> Response | None:
        # A page elsewhere can point a name of its own at 127.0.0.1, but the browser then sends that name.
        if not _LOOPBACK.fullmatch(request.headers.get("Host", "")):
            return rendering.refusal("refused-host")
        cookie = f"desk-{request.environ['SERVER_PORT']}"  # Browsers do not keep cookies apart by port.
        if request.method in _READING and _same(request.args.get("secret", ""), self.secret):
            response = redirect(rendering.link("worklist.show"), HTTPStatus.SEE_OTHER)
            response.set_cookie(cookie, self.secret, httponly=True, samesite="Lax")
            return response
        if _same(request.headers.get(PROXY_HEADER, ""), self.secret):
            _mount_at(request.headers.get("X-Forwarded-Prefix", "").rstrip("/"))
        elif not _same(request.cookies.get(cookie, ""), self.secret):
            return rendering.refusal("refused-secret")
        g.user = self._user()
        g.token = hmac.new(self.secret.encode(), f"form {g.user}".encode(), hashlib.sha256).hexdigest()
        if request.method not in _READING:
            if request.endpoint == "sources.upload":
                request.max_content_length = desk().settings.desk.upload_bytes + _FORM_BYTES
            if not _same(request.form.get("token", ""), g.token):
                return rendering.trouble("trouble-token", HTTPStatus.BAD_REQUEST)
            if self.user_header and not g.user:
                return rendering.trouble("trouble-nameless", HTTPStatus.FORBIDDEN)
        return None

    def _user(self) -> str:
        name = request.headers.get(self.user_header, "").strip() if self.user_header else ""
        try:
            return name.encode("latin-1").decode()  # WSGI reads every header as Latin-1.
        except UnicodeError:
            return name


def _same(given: str, right: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), right.encode())


def _mount_at(prefix: str) -> None:
    """The proxy has taken this from the start of the path, so every link needs it again."""
    if _PREFIX.fullmatch(prefix):
        g.prefix = prefix


def _with_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response
