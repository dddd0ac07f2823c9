"""Access control: who may read the web interface, and who may change something. Each request is checked first."""

import hashlib
import hmac
import re
from http import HTTPStatus

from flask import Flask, g, redirect, request
from msgspec import Struct
from werkzeug import Response

from sip_rights.desk import rendering
from sip_rights.desk.state import desk

PROXY_HEADER = "X-Desk-Secret"
_LOOPBACK = re.compile(r"(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?", re.I)
_PREFIX = re.compile(r"(?:/[\w~-][\w.~-]*)+", re.A)
_READ_METHODS = ("GET", "HEAD")
_FORM_BYTES = 2**14
"""The room that an upload gets for the form fields and headers that a browser sends along with the file."""
_SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self' data:; form-action 'self'; "
        "frame-ancestors 'none'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard(Struct, frozen=True):
    """Admits only the HTTP requests that bring the web interface's secret."""

    secret: str
    user_header: str = ""
    """The header in which the proxy names the user. If it is empty, no header is trusted to name anybody."""

    def protect(self, app: Flask) -> None:
        """Make the application check every request, and add the security headers to every response."""
        app.before_request(self._check_request)
        app.after_request(_add_security_headers)

    def _check_request(self) -> Response | None:
        """Check that the current HTTP request is authorised. Return None if it may go on, else a refusal or redirect.

        The request must name a loopback host, and bring the secret in the reverse proxy's header or in the cookie. A
        secret in the URL is answered with a redirect that sets the cookie.

        A request other than GET or HEAD also needs the form's CSRF token. If `user_header` is configured, such a
        request must name the user too.

        Sets `g.user`, `g.token`, the proxy's URL prefix and an upload's size limit.
        """
        # Against DNS rebinding: a foreign site can point its name at 127.0.0.1, but the browser then sends that name.
        if not _LOOPBACK.fullmatch(request.headers.get("Host", "")):
            return rendering.refusal("refused-host")
        cookie = f"desk-{request.environ['SERVER_PORT']}"  # Browsers do not keep cookies apart by port.
        if request.method in _READ_METHODS and _matches(request.args.get("secret", ""), self.secret):
            response = redirect(rendering.link("worklist.show"), HTTPStatus.SEE_OTHER)
            response.set_cookie(cookie, self.secret, httponly=True, samesite="Lax")
            return response
        if _matches(request.headers.get(PROXY_HEADER, ""), self.secret):
            _mount_at(request.headers.get("X-Forwarded-Prefix", "").rstrip("/"))
        elif not _matches(request.cookies.get(cookie, ""), self.secret):
            return rendering.refusal("refused-secret")
        g.user = self._user_name()
        g.token = hmac.new(self.secret.encode(), f"form {g.user}".encode(), hashlib.sha256).hexdigest()
        if request.method not in _READ_METHODS:
            if request.endpoint == "sources.upload":
                request.max_content_length = desk().settings.desk.upload_bytes + _FORM_BYTES
            if not _matches(request.form.get("token", ""), g.token):
                return rendering.error_page("trouble-token", HTTPStatus.BAD_REQUEST)
            if self.user_header and not g.user:
                return rendering.error_page("trouble-nameless", HTTPStatus.FORBIDDEN)
        return None

    def _user_name(self) -> str:
        """Return the user's name from the proxy's header, or "" if there is none."""
        name = request.headers.get(self.user_header, "").strip() if self.user_header else ""
        try:
            return name.encode("latin-1").decode()  # WSGI reads every header as Latin-1.
        except UnicodeError:
            return name


def _matches(given: str, expected: str) -> bool:
    """Tell whether a given secret or token is the expected one, by a comparison that takes constant time."""
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())


def _mount_at(prefix: str) -> None:
    """Store the URL prefix that the reverse proxy has stripped, so that this request's links start with it.

    A prefix that is not a plain path is ignored.
    """
    if _PREFIX.fullmatch(prefix):
        g.prefix = prefix


def _add_security_headers(response: Response) -> Response:
    for name, value in _SECURITY_HEADERS.items():
        response.headers.setdefault(name, value)
    return response
