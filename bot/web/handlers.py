"""The page, its messages, and their files."""

import asyncio
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from tornado.httputil import HTTPFile, HTTPInputError, parse_body_arguments
from tornado.web import HTTPError

from analytics.readers.limits import LIMITS, MEGABYTE
from analytics.readers.reading import Upload
from bot.locales import section
from bot.records.account import LOCAL_USER
from bot.records.messages import Attachment, Line
from bot.store import transcript
from bot.web.chat import WebChat
from bot.web.guard import Guarded

_PAGE = Path(__file__).with_name("page")
_PAGE_WORDS = "web.page."
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


class Page(Guarded):
    def get(self, name: str) -> None:
        path = _PAGE / (name or "index.html")
        if not path.is_file():
            raise HTTPError(404)
        self.set_header("Content-Type", f"{_TYPES[path.suffix]}; charset=utf-8")
        self.write(path.read_bytes())


class _OfChat(Guarded):
    def initialize(self, chat: WebChat) -> None:
        self.chat = chat


class File(_OfChat):
    async def get(self, number: str) -> None:
        if not (file := await asyncio.to_thread(transcript.file_of, self.chat.store, LOCAL_USER, int(number))):
            raise HTTPError(404)
        # A report in HTML is saved, and never shown as a page of this site.
        self.set_header("Content-Type", "image/png" if file.is_picture else "application/octet-stream")
        manner = "inline" if file.is_picture else "attachment"
        self.set_header("Content-Disposition", f'{manner}; filename="{file.name}"')
        self.write(file.data)


def _shown(line: Line) -> dict[str, Any]:
    name = line.file_name
    return {
        "id": line.number,
        "at": line.at,
        "own": line.is_own,
        "text": line.text,
        "buttons": [{"label": each.label, "data": each.data} for each in line.buttons],
        "file": name and {"name": name, "picture": Attachment(name, b"").is_picture},
    }


class Messages(_OfChat):
    """GET gives the messages after `after`. POST takes a form with one event, and then gives the same."""

    def prepare(self) -> None:
        super().prepare()
        self.chunks: list[bytes] = []
        self.room = LIMITS["unpacked_megabytes"] * MEGABYTE if self.is_admitted else 0
        # What is over the limit is read and dropped, as a browser that is cut off cannot be told why.
        self.request.connection.set_max_body_size(2**40)  # type: ignore[union-attr]

    def data_received(self, chunk: bytes) -> None:
        self.room -= len(chunk)
        if self.room < 0:
            self.chunks.clear()
        else:
            self.chunks.append(chunk)

    async def get(self) -> None:
        self.write(await asyncio.to_thread(self._news, self._after))

    async def post(self) -> None:
        after = self._after
        await self.chat.in_turn(self.chat.refuse_upload if self.room < 0 else self._work())
        self.write(await asyncio.to_thread(self._news, after))

    @property
    def _after(self) -> int:
        text = self.get_query_argument("after", "0")
        if not text.isdecimal() or len(text) > 15:
            raise HTTPError(400)
        return int(text)

    def _work(self) -> Callable[[], None]:
        given: dict[str, list[bytes]] = {}
        files: dict[str, list[HTTPFile]] = {}
        try:
            parse_body_arguments(self.request.headers.get("Content-Type", ""), b"".join(self.chunks), given, files)
        except HTTPInputError:
            raise HTTPError(400) from None
        form = {name: values[0].decode(errors="replace").replace("\r\n", "\n") for name, values in given.items()}
        if sent := files.get("file"):
            return partial(self.chat.upload, [Upload(unquote(each.filename), each.body) for each in sent])
        if "button" in form:
            return partial(self.chat.press, form["button"], form.get("label", "…"))
        if form.get("text", "").strip():
            return partial(self.chat.say, form["text"], form.get("label"))
        if "open" in form or "clear" in form:
            return self.chat.open if "open" in form else self.chat.clear
        raise HTTPError(400)

    def _news(self, after: int) -> dict[str, Any]:
        self.chat.collect()
        store, words = self.chat.store, self.chat.words
        page = (key for key in section("web") if key.startswith(_PAGE_WORDS))
        return {
            "messages": [_shown(line) for line in transcript.lines(store, LOCAL_USER, after)],
            "oldest": transcript.oldest(store, LOCAL_USER),
            "progress": self.chat.progress,
            "language": words.language,
            "words": {key.removeprefix(_PAGE_WORDS): words.template(key) for key in page},
            "limits": {"files": LIMITS["files"], "bytes": LIMITS["megabytes"] * MEGABYTE},
        }
