"""Taking updates by polling or by webhook. Telegram hears that an update arrived only after it is stored."""

import asyncio
import errno
import hmac
import json
import secrets
import socket
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from telegram import Bot, Update
from telegram.error import BadRequest, Conflict, TelegramError

from analytics.problems import PassingTrouble, Refusal
from bot.environment.logs import describe, log
from bot.store.database import StorageFailure
from bot.telegram.connection import persistently
from bot.telegram.runtime import waits
from bot.telegram.updates import KINDS

Accept = Callable[[Sequence[Update]], Awaitable[None]]
POLL_SECONDS, WEBHOOK_RENEWAL_SECONDS = 25, 30
_CONFLICTS_TOLERATED = 5
_CONFLICT_PAUSE, _ESTABLISHED_SECONDS, _RIVAL_GONE_SECONDS = 0.1, 0.75, 60.0


@dataclass(frozen=True)
class Webhook:
    url: str
    host: str
    port: int
    secret: str = ""


class _Rivalry:
    """Which of two pollers gives way. Telegram ends the older poll, so both see conflicts, the elder first."""

    def __init__(self) -> None:
        self._quiet_since = time.monotonic()
        self._established, self._conflicts = False, 0

    def conflict(self) -> None:
        """The elder polls again at once, so a newcomer never gets a quiet spell."""
        quiet, self._quiet_since = time.monotonic() - self._quiet_since, time.monotonic()
        self._established |= quiet > (_RIVAL_GONE_SECONDS if self._conflicts else _ESTABLISHED_SECONDS)
        self._conflicts += 1
        if not self._established and self._conflicts >= _CONFLICTS_TOLERATED:
            raise PassingTrouble("token_in_use")
        if self._established and (self._conflicts == 1 or quiet > _RIVAL_GONE_SECONDS):
            log.warning("Another program takes updates with this token; carrying on")


async def poll(bot: Bot, accept: Accept) -> None:
    await persistently(bot.delete_webhook)
    offset, pauses, rivalry = 0, waits(), _Rivalry()

    async def fetch() -> Sequence[Update]:
        return await bot.get_updates(offset or None, timeout=POLL_SECONDS, allowed_updates=KINDS)

    while True:
        try:
            updates = await persistently(fetch)
            await accept(updates)
        except Conflict as error:
            rivalry.conflict()
            await asyncio.sleep(_CONFLICT_PAUSE)
            if "webhook" in error.message.lower():
                await persistently(bot.delete_webhook)
            continue
        except (StorageFailure, BadRequest) as error:
            log.error("Updates are left with Telegram for now: %s", describe(error))
            await asyncio.sleep(next(pauses))
            continue
        # After an empty poll everything is confirmed; forgetting the offset lets Telegram's numbering start anew.
        offset, pauses = updates[-1].update_id + 1 if updates else 0, waits()


async def listen(bot: Bot, accept: Accept, webhook: Webhook) -> None:
    from tornado.web import Application, RequestHandler

    secret = webhook.secret or secrets.token_urlsafe(32)

    class Receiver(RequestHandler):
        async def post(self, *path: Any) -> None:
            offered = self.request.headers.get("X-Telegram-Bot-Api-Secret-Token", "")
            if not hmac.compare_digest(offered.encode(), secret.encode()):
                self.set_status(403)
                return
            try:
                update = Update.de_json(json.loads(self.request.body), bot)
            except (ValueError, TypeError, KeyError, AttributeError):
                self.set_status(400)
                return
            try:
                await accept([update])
            except StorageFailure as error:
                log.error("An update is left with Telegram for now: %s", describe(error))
                self.set_status(503)

    try:
        server = Application([(r"/.*", Receiver)]).listen(webhook.port, webhook.host, max_body_size=1_000_000)
    except OSError as error:
        busy = error.errno in (errno.EADDRINUSE, errno.EADDRNOTAVAIL, socket.EAI_AGAIN)
        raise (PassingTrouble if busy else Refusal)("webhook_failed", cause=error.strerror) from None
    # One connection, because updates sent in parallel can overtake each other.
    register = partial(bot.set_webhook, webhook.url, secret_token=secret, allowed_updates=KINDS, max_connections=1)
    try:
        await persistently(register)
        while True:  # any program that starts to poll with this token deletes the webhook
            await asyncio.sleep(WEBHOOK_RENEWAL_SECONDS)
            with suppress(TelegramError):
                await register()
    except BadRequest as error:
        unresolved = "resolve host" in error.message.lower()
        raise (PassingTrouble if unresolved else Refusal)("webhook_failed", cause=error.message) from None
    finally:
        server.stop()
