"""`rozvaha serve`: receiving, handling and sending, until a signal stops them."""

import asyncio
import gc
import logging
import os
import re
import signal
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import count

from telegram import Bot, BotCommand, Update
from telegram.error import BadRequest

from analytics.problems import PassingTrouble, Refusal
from bot.desk import Desk
from bot.dialog.commands import MENU
from bot.environment.config import Config
from bot.environment.logs import describe, log
from bot.locales import LANGUAGES, Words
from bot.questions.understanding import understand
from bot.records.account import LOCAL_USER
from bot.store import erasure, inbox, outbox
from bot.store.database import StorageFailure, sole_instance
from bot.telegram.chores import Chores
from bot.telegram.connection import Connection, introduce, persistently, watch_token
from bot.telegram.handling import Handler
from bot.telegram.receiving import Webhook, listen, poll
from bot.telegram.runtime import Threads
from bot.telegram.sending import Sender
from bot.telegram.updates import incoming
from bot.telegram.uploads import Uploads

TICK_SECONDS, TICKS_BETWEEN_SWEEPS = 1.0, 60


def serve(config: Config, webhook: Webhook | None = None, *, paced: bool = True) -> None:
    if not config.token:
        raise Refusal("token_missing")
    if not re.fullmatch(r"[0-9]+:[A-Za-z0-9_-]+", config.token):
        raise Refusal("token_rejected")
    os.environ.setdefault("PTB_TIMEDELTA", "1")
    # Only our own logger speaks: httpx logs every URL, and Telegram's URLs hold the token.
    logging.getLogger().addHandler(logging.NullHandler())
    output = logging.StreamHandler()
    output.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    log.addHandler(output)
    log.setLevel(logging.INFO)
    try:
        with sole_instance(config.home):
            asyncio.run(Service(config, paced=paced).run(webhook))
    except StorageFailure as failure:
        if failure.code == "database_damaged":
            raise
        raise PassingTrouble(failure.code, **failure.details) from failure
    except OSError as error:
        if isinstance(error, PermissionError | NotADirectoryError | FileExistsError | FileNotFoundError):
            raise  # the data folder is set wrongly
        raise PassingTrouble("file_error", path=error.filename or config.home, cause=error.strerror) from error


class Service:
    def __init__(self, config: Config, *, paced: bool) -> None:
        self.config, self.desk, self.storage = config, Desk(config), Threads(1)
        self.token_doubted = asyncio.Event()
        self.requests = (
            Connection(self.token_doubted, connection_pool_size=16, pool_timeout=60, read_timeout=20),
            Connection(self.token_doubted),
        )
        self.bot = Bot(
            config.token,
            base_url=f"{config.telegram_api}/bot",
            base_file_url=f"{config.telegram_api}/file/bot",
            request=self.requests[0],
            get_updates_request=self.requests[1],
        )
        self.sender, self.uploads = Sender(self.bot, self.desk.store, self.storage, paced=paced), Uploads(self.bot)
        self.handler = Handler(self.desk, self.uploads, self.sender, self.storage)
        self.chores = Chores(self.desk, self.storage)

    async def run(self, webhook: Webhook | None) -> None:
        work = asyncio.create_task(self._work(webhook))
        for stop in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(stop, work.cancel)
        try:
            with suppress(asyncio.CancelledError):
                await work
            log.info("Stopping")
        finally:
            self.uploads.close()
            await self.handler.close()
            await self.chores.close()
            await self.sender.close()
            await asyncio.gather(*(request.shutdown() for request in self.requests))
            await self.storage(self.desk.store.close)

    async def _work(self, webhook: Webhook | None) -> None:
        me = await introduce(self.bot)
        understand("jak jsme na tom")  # compiles the vocabulary before the first user waits for it
        gc.freeze()  # what is loaded by now stays, so full collections need not walk it
        log.info("Serving as @%s by %s", me.username, "webhook" if webhook else "polling")
        for user in await self.storage(inbox.users_waiting, self.desk.store):
            self.handler.lanes.wake(user)
        receiving = listen(self.bot, self._accept, webhook) if webhook else poll(self.bot, self._accept)
        jobs = (receiving, watch_token(self.bot, self.token_doubted), self._set_menu(), self._tick(), self.chores.run())
        tasks = [asyncio.create_task(job) for job in jobs]
        try:
            await asyncio.gather(*tasks)
        finally:
            for task in tasks:
                task.cancel()

    async def _set_menu(self) -> None:
        with suppress(BadRequest):
            for code in (None, *LANGUAGES):
                words = Words(code or self.config.language)
                commands = [BotCommand(name, words(f"chat.command.{name}")) for name in MENU]
                await persistently(partial(self.bot.set_my_commands, commands, language_code=code))

    async def _accept(self, updates: Sequence[Update]) -> None:
        arrived = [each for update in updates if (each := incoming(update))]
        admitted = [each for each in arrived if each.private and self.config.allows(each.user)]
        if admitted:
            rows = [inbox.Arrival(each.fingerprint, each.user, each.payload) for each in admitted]
            await self.storage(inbox.add, self.desk.store, rows, time.time())
        for each in arrived:
            words = Words(each.payload["language"] or self.config.language)
            if each.callback:
                self.sender.in_passing(self.bot.answer_callback_query(each.callback))
            if each in admitted:
                self.handler.lanes.wake(each.user)
            elif each.private:
                self.sender.notice(each.chat, words("chat.not_allowed", user=each.user))
            elif (each.payload.get("text") or "").startswith("/"):
                self.sender.notice(each.chat, words("chat.private_only"))

    async def _tick(self) -> None:
        """Pick up what `rozvaha import` and the chores queued, and what quiet hours or an unfinished erasure held."""
        store = self.desk.store
        for tick in count():
            try:
                await self.storage(erasure.finish, store)
                for user in await self.storage(outbox.users_waiting, store, time.time()):
                    if user != LOCAL_USER and self.config.allows(user):
                        self.sender.lanes.wake(user)
            except Exception as error:
                log.error("The outbox could not be read: %s", describe(error))
            if tick % TICKS_BETWEEN_SWEEPS == 0:
                for paced in (self.sender, self.handler.pace, self.uploads.pace):
                    paced.forget_idle()
            await asyncio.sleep(TICK_SECONDS)
