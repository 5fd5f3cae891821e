"""What the service does by the calendar: reminders, and a new look at the register."""

import asyncio
import time
from functools import partial

from bot.desk import Desk
from bot.dialog.alerts.register import recheck
from bot.environment.logs import describe, log
from bot.store import accounts, inbox
from bot.telegram.runtime import Threads

PAUSE_SECONDS = 60
_BETWEEN_FIRMS = 0.3  # ARES allows 500 requests a minute, and a firm takes two


class Chores:
    def __init__(self, desk: Desk, storage: Threads) -> None:
        self._desk, self._storage = desk, storage
        self._own = Threads(1)  # a slow register must hold up no one's messages

    async def run(self) -> None:
        while True:
            for chore in (self._remind, self._forget_old_updates, self._check_register):
                try:
                    await chore()
                except Exception as error:
                    log.error("A chore failed: %s", describe(error))
            await asyncio.sleep(PAUSE_SECONDS)

    async def _remind(self) -> None:
        for user in await self._storage(accounts.due_for_reminder, self._desk.store, time.time()):
            await self._own(self._desk.remind, user)

    async def _forget_old_updates(self) -> None:
        await self._storage(inbox.forget_old, self._desk.store, time.time())

    async def _check_register(self) -> None:
        if self._desk.config.ares_api is None:
            return
        for user, ico in await self._storage(accounts.due_for_register_check, self._desk.store, time.time()):
            await self._own(partial(self._desk.run, user, partial(recheck, ico=ico), attended=False))
            await asyncio.sleep(_BETWEEN_FIRMS)

    async def close(self) -> None:
        await asyncio.to_thread(self._own.pool.shutdown, cancel_futures=True)
