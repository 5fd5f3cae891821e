"""What keeps other sites, and other users of this computer, away from the books."""

import secrets
from types import TracebackType
from typing import Any

from tornado.web import HTTPError, RequestHandler, stream_request_body

from analytics.problems import Refusal
from bot.environment.logs import describe, log
from bot.locales import LANGUAGES, Words
from bot.views.problems import refusal_text

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
    " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
    " require-trusted-types-for 'script'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


@stream_request_body  # so that a request is judged before its body is kept
class Guarded(RequestHandler):
    """The secret is the path's first part. A cookie would also go to any other port of this host."""

    def set_default_headers(self) -> None:
        self.clear_header("Server")
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        headers, given = self.request.headers, self.request.path.removeprefix("/").partition("/")[0]
        host = headers.get("Host", "")
        is_ours = host in self.settings["hosts"] and headers.get("Origin") in (None, f"http://{host}")
        self.is_admitted = is_ours and secrets.compare_digest(given.encode(), self.settings["secret"].encode())
        if not self.is_admitted:
            # In place of the handler, after the body has been dropped: closing on an unread one would lose the answer.
            setattr(self, str(self.request.method).lower(), self._refuse)

    def _refuse(self, *_: str) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.write("\n\n".join(Words(language)("web.forbidden") for language in LANGUAGES))

    def data_received(self, chunk: bytes) -> None:
        """Dropped, unless a handler wants it."""

    def write_error(self, status_code: int, **details: Any) -> None:
        error, words = details.get("exc_info", (None, None))[1], Words(self.settings["language"])
        self.finish({"error": refusal_text(words, error) if isinstance(error, Refusal) else words("chat.failed")})

    def log_exception(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        """Tornado's own entry would quote the address, and so the secret."""
        if isinstance(error, Exception) and not isinstance(error, HTTPError):  # a stop cancels what waits
            log.error("A request failed: %s", describe(error))


class Missing(Guarded):
    def get(self) -> None:
        if self.request.path.count("/") > 1:
            raise HTTPError(404)
        self.redirect(f"{self.request.path}/")  # the page's links are relative
