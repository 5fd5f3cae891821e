"""Handling stored updates, each once and in each chat's order."""

import asyncio
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile

from analytics.readers.worker import Interrupted, stop_readers
from bot.desk import Desk
from bot.dialog.core.turn import Turn
from bot.environment.logs import describe, log
from bot.locales import Words
from bot.records.messages import Event, Reply
from bot.store import inbox, outbox
from bot.store.database import StorageFailure
from bot.store.inbox import Waiting
from bot.telegram.runtime import Lanes, Pace, Threads
from bot.telegram.sending import Sender
from bot.telegram.uploads import Uploads

MESSAGES_A_MINUTE = 120
ALBUM_SECONDS = 1.5  # an album's files arrive as separate updates, with no mark on the last
MOST_CRASHES = 10


class Handler:
    def __init__(self, desk: Desk, uploads: Uploads, sender: Sender, storage: Threads) -> None:
        self._desk, self._uploads, self._sender, self._storage = desk, uploads, sender, storage
        self._turns = Threads(6)
        self._started = time.time()
        self.pace = Pace(MESSAGES_A_MINUTE / 60, MESSAGES_A_MINUTE)
        self.lanes = Lanes(self._handle_next)

    async def _handle_next(self, user: int) -> bool:
        if not (waiting := await self._storage(inbox.waiting, self._desk.store, user)):
            return False
        head = waiting[0]
        album = head.payload.get("album")
        batch = list(takewhile(lambda each: each.payload.get("album") == album, waiting)) if album else [head]
        if album and len(batch) == len(waiting):
            if (rest := max(batch[-1].received, self._started) + ALBUM_SECONDS - time.time()) > 0:
                await asyncio.sleep(min(rest, ALBUM_SECONDS))
                return True
        words = Words(head.payload["language"] or self._desk.config.language)
        if wait := self.pace.reserve(user):
            self._sender.notice(user, words("chat.too_fast", limit=MESSAGES_A_MINUTE))
            await asyncio.sleep(wait)
        try:
            await self._turns(self._take_turn, user, await self._event(user, batch), batch)
        except StorageFailure:
            self._sender.notice(user, words("chat.storage_trouble"))
            raise
        self._sender.lanes.wake(user)
        return True

    async def _event(self, user: int, batch: Sequence[Waiting]) -> Event:
        payload, loop, store = batch[0].payload, asyncio.get_running_loop(), self._desk.store
        if "file" not in payload:
            return Event(text=payload.get("text"), button=payload.get("button"), edited="edited" in payload)

        def tell(page: int, pages: int) -> None:
            with suppress(StorageFailure):
                words = self._desk.words(user, payload["language"])
                outbox.add_alone(store, user, Reply(words("chat.reading", page=page, pages=pages)))
                loop.call_soon_threadsafe(self._sender.lanes.wake, user)

        files = [each.payload for each in batch]
        caption = "\n".join(dict.fromkeys(file["caption"] for file in files if file.get("caption")))
        return Event(files=await self._uploads.read(user, files, tell), caption=caption)

    def _take_turn(self, user: int, event: Event, batch: Sequence[Waiting]) -> None:
        """An update that raises, or keeps killing the process, gets an apology and holds up nothing after it."""
        updates, language = [each.id for each in batch], batch[0].payload["language"]
        if batch[0].attempts < MOST_CRASHES:
            inbox.count_attempt(self._desk.store, batch[0].id)
            try:
                self._desk.handle(user, event, language=language, updates=updates)
                return
            except (StorageFailure, Interrupted):
                with suppress(StorageFailure):
                    inbox.count_attempt(self._desk.store, batch[0].id, -1)
                raise
            except Exception as error:
                log.error("Update %d could not be handled: %s", batch[0].id, describe(error))
        self._desk.run(user, _apologise, language=language, updates=updates)

    async def close(self) -> None:
        await self.lanes.close()
        stop_readers()  # a turn may be waiting for one
        await asyncio.to_thread(self._turns.pool.shutdown, cancel_futures=True)


def _apologise(turn: Turn) -> None:
    turn.say(Words(turn.account.language)("chat.failed"))
