"""A firm's name, sector and insolvency entry from ARES, the public register. Everything works without it."""

import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import httpx

PATH = "/ekonomicke-subjekty-v-be/rest"
TIMEOUT_SECONDS = 4.0
_LARGEST_REPLY = 2_000_000
_SECTORS = {
    "agriculture": range(1, 4),
    "manufacture": range(10, 34),
    "construction": range(41, 44),
    "retail": range(45, 48),
}


@dataclass(frozen=True)
class Entry:
    name: str | None
    insolvency: bool | None  # None when the reply does not say
    activity: str | None = None  # the main one, as a CZ-NACE code

    @property
    def sector(self) -> str | None:
        division = (self.activity or "")[:2]
        return next((name for name, span in _SECTORS.items() if division.isdecimal() and int(division) in span), None)


class Unavailable(Exception):
    pass


class Ares:
    def __init__(self, root: str | None, timeout: float = TIMEOUT_SECONDS) -> None:
        self._root, self._timeout = root, timeout

    def look_up(self, ico: str) -> Entry | None:
        """None for an IČO that the register does not know. The time limit is for the whole look-up."""
        if self._root is None:
            raise Unavailable
        import asyncio

        import httpx

        base = self._root.removesuffix(PATH) + PATH
        found: list[Entry | None] = []

        async def fetch() -> None:
            async with asyncio.timeout(self._timeout), httpx.AsyncClient(base_url=base, timeout=None) as client:
                record = await _get(client, f"/ekonomicke-subjekty/{ico}")
                found.append(entry := None if record is None else _entry(record))
                if entry and (statistics := await _get(client, f"/ekonomicke-subjekty-res/{ico}")):
                    found.append(replace(entry, activity=_main_activity(statistics)))

        def run() -> None:
            # Whatever arrived before a failure still counts.
            with suppress(httpx.HTTPError, httpx.InvalidURL, OSError, ValueError, AttributeError, TypeError, KeyError):
                asyncio.run(fetch())

        # On a thread of its own, because nothing can cancel the resolving of a name.
        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        thread.join(self._timeout)
        if not found:
            raise Unavailable
        return found[-1]


async def _get(client: "httpx.AsyncClient", path: str) -> Any:
    import json

    async with client.stream("GET", path) as response:
        if response.status_code == 404:
            return None
        body = bytearray()
        async for chunk in response.raise_for_status().aiter_bytes():
            if len(body := body + chunk) > _LARGEST_REPLY:
                raise ValueError
    return json.loads(body)


def _entry(record: dict[str, Any]) -> Entry:
    name, listed = record.get("obchodniJmeno"), (record.get("seznamRegistraci") or {}).get("stavZdrojeIr")
    return Entry(name if isinstance(name, str) else None, None if listed is None else listed == "AKTIVNI")


def _main_activity(statistics: dict[str, Any]) -> str | None:
    records = sorted(statistics.get("zaznamy") or [], key=lambda record: not record.get("primarniZaznam"))
    codes = (record.get(key) for record in records[:1] for key in ("czNacePrevazujici", "czNacePrevazujici2008"))
    return next((str(code) for code in codes if code), None)
