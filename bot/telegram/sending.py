"""Delivering the outbox, at least once and in each chat's order."""

import asyncio
import html
import time
from collections.abc import Awaitable, Sequence
from contextlib import suppress
from typing import Any

from telegram import Bot, InlineKeyboardButton, InlineKeyboardMarkup, LinkPreviewOptions
from telegram.error import BadRequest, Forbidden, RetryAfter, TelegramError

from bot.environment.logs import describe, log
from bot.locales import BOLD, UNBOLD, plain
from bot.records.messages import Button, Reply
from bot.store import accounts, outbox
from bot.store.database import Store
from bot.telegram.runtime import Lanes, Pace, Threads, asked_wait, waits

SET_ASIDE_AFTER, SET_ASIDE_SECONDS = 6, 300
_SHORT_LABEL, _LONGEST_LABEL = 20, 60


def keyboard(buttons: Sequence[Button]) -> InlineKeyboardMarkup | None:
    """Two short labels share a row; a long one would be cut off on a phone."""
    rows: list[list[InlineKeyboardButton]] = []
    for button in buttons:
        key = InlineKeyboardButton(button.label[:_LONGEST_LABEL], callback_data=button.data)
        pairs = rows and len(rows[-1]) == 1 and max(len(rows[-1][0].text), len(key.text)) <= _SHORT_LABEL
        if pairs and not button.data.startswith("back:"):
            rows[-1].append(key)
        else:
            rows.append([key])
    return InlineKeyboardMarkup(rows) if rows else None


class Sender:
    def __init__(self, bot: Bot, store: Store, storage: Threads, *, paced: bool = True) -> None:
        self._bot, self._store, self._storage, self._paced = bot, store, storage, paced
        self.lanes = Lanes(self._send_next)
        self._chat_pace, self._overall_pace, self._notice_pace = Pace(1, 2), Pace(28, 1), Pace(1 / 60, 1)
        self._in_flight: set[asyncio.Task[Any]] = set()

    def in_passing(self, call: Awaitable[object]) -> None:
        """A call that is not worth retrying."""

        async def attempt() -> None:
            with suppress(TelegramError):
                await call

        self._track(asyncio.create_task(attempt()))

    def notice(self, chat: int, text: str) -> None:
        """A message that must not or cannot be stored; at most one a minute for a chat."""
        if self._notice_pace.take(chat):
            self.in_passing(self._bot.send_message(chat, text))

    def _track(self, task: "asyncio.Task[Any]") -> "asyncio.Task[Any]":
        self._in_flight.add(task)
        task.add_done_callback(self._in_flight.discard)
        return task

    async def _send_next(self, user: int) -> bool:
        if (waiting := await self._storage(outbox.first, self._store, user, time.time())) is None:
            return False
        message, reply = waiting
        failures, pauses = 0, waits()
        while True:
            if self._paced:
                await asyncio.sleep(self._chat_pace.reserve(user))
                await asyncio.sleep(self._overall_pace.reserve())
            try:
                # Shielded, so that a stop cannot fall between the sending and its record.
                await asyncio.shield(self._track(asyncio.create_task(self._deliver(user, message, reply))))
                return True
            except RetryAfter as error:
                await asyncio.sleep(asked_wait(error))
            except TelegramError as error:
                log.warning("Message %d was not sent: %s", message, type(error).__name__)
                if (failures := failures + 1) >= SET_ASIDE_AFTER and await self._reachable():
                    await self._storage(outbox.postpone, self._store, message, time.time() + SET_ASIDE_SECONDS)
                    return True
                await asyncio.sleep(next(pauses))

    async def _reachable(self) -> bool:
        """When Telegram answers otherwise, the message is the trouble, and the ones behind it may go first."""
        try:
            await self._bot.get_me()
        except TelegramError:
            return False
        return True

    async def _deliver(self, user: int, message: int, reply: Reply) -> None:
        try:
            try:
                await self._call(user, reply, formatted=True)
            except BadRequest as error:
                if "parse entities" not in error.message.lower():
                    raise
                await self._call(user, reply, formatted=False)
        except Forbidden:
            await self._storage(accounts.mark_blocked, self._store, user)
            return
        except BadRequest as error:
            if "chat not found" in error.message.lower():  # the user has not opened the chat yet
                await self._storage(accounts.mark_blocked, self._store, user)
                return
            log.error("Telegram refuses message %d, which is dropped", message)
        for pause in waits():  # sending again would repeat the message; only the record is retried
            try:
                await self._storage(outbox.remove, self._store, message)
                return
            except Exception as error:
                log.error("A sent message could not be recorded: %s", describe(error))
                await asyncio.sleep(pause)

    async def _call(self, user: int, reply: Reply, *, formatted: bool) -> None:
        text = (
            html.escape(reply.text, quote=False).replace(BOLD, "<b>").replace(UNBOLD, "</b>")
            if formatted
            else plain(reply.text)
        )
        common: dict[str, Any] = {"reply_markup": keyboard(reply.buttons), "parse_mode": "HTML" if formatted else None}
        if (file := reply.attachment) is None:
            await self._bot.send_message(
                user, text, link_preview_options=LinkPreviewOptions(is_disabled=True), **common
            )
        elif file.is_picture:
            await self._bot.send_photo(user, file.data, caption=text or None, filename=file.name, **common)
        else:
            await self._bot.send_document(user, file.data, caption=text or None, filename=file.name, **common)

    def forget_idle(self) -> None:
        self._chat_pace.forget_idle()
        self._notice_pace.forget_idle()

    async def close(self) -> None:
        await self.lanes.close()
        if self._in_flight:
            await asyncio.wait(self._in_flight, timeout=5)
