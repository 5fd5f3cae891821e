"""What the service's tasks share: a task for each busy chat, pacing, and threads."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from typing import Any, TypeVar

from telegram.error import RetryAfter

from bot.environment.logs import describe, log

T = TypeVar("T")
LONGEST_WAIT = 30.0


def waits() -> Iterator[float]:
    wait = 0.25
    while True:
        yield wait
        wait = min(2 * wait, LONGEST_WAIT)


def asked_wait(error: RetryAfter) -> float:
    wait = error.retry_after
    return wait.total_seconds() if isinstance(wait, timedelta) else float(wait)


class Threads:
    def __init__(self, count: int) -> None:
        self.pool = ThreadPoolExecutor(count)

    async def __call__(self, function: Callable[..., T], *arguments: Any) -> T:
        return await asyncio.get_running_loop().run_in_executor(self.pool, function, *arguments)


class Pace:
    """So many a second after a burst, for each key."""

    def __init__(self, per_second: float, burst: int) -> None:
        self._interval, self._allowance = 1 / per_second, (burst - 1) / per_second
        self._due: dict[int, float] = {}

    def reserve(self, key: int = 0) -> float:
        """Take a turn, and return how long to wait for it."""
        now = time.monotonic()
        due = max(self._due.get(key, now), now)
        self._due[key] = due + self._interval
        return max(0.0, due - self._allowance - now)

    def take(self, key: int) -> bool:
        """Take a turn only if there is no wait."""
        return self._due.get(key, 0.0) - self._allowance <= time.monotonic() and self.reserve(key) == 0

    def forget_idle(self) -> None:
        self._due = {key: due for key, due in self._due.items() if due > time.monotonic()}


class Lanes:
    """At most one task for each user, so a chat keeps its order and no chat waits for another."""

    def __init__(self, step: Callable[[int], Coroutine[Any, Any, bool]]) -> None:
        self._step = step  # does one piece of work; False when there was none
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._woken: set[int] = set()

    def wake(self, user: int) -> None:
        self._woken.add(user)
        if user not in self._tasks:
            self._tasks[user] = asyncio.create_task(self._drain(user))

    async def _drain(self, user: int) -> None:
        pauses = waits()
        try:
            while user in self._woken:
                self._woken.discard(user)
                try:
                    while await self._step(user):
                        pauses = waits()
                except Exception as error:
                    log.error("Work for a chat failed and will be retried: %s", describe(error))
                    self._woken.add(user)
                    await asyncio.sleep(next(pauses))
        finally:
            del self._tasks[user]

    async def close(self) -> None:
        tasks = list(self._tasks.values())
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
