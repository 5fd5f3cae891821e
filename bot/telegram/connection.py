"""Talking to the Bot API: what waiting can mend, and the one thing that it cannot, a rejected token."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from http import HTTPStatus
from itertools import islice
from typing import Any, TypeVar

from telegram import Bot, User
from telegram.error import BadRequest, Conflict, InvalidToken, RetryAfter, TelegramError
from telegram.request import HTTPXRequest

from analytics.problems import PassingTrouble, Refusal
from bot.environment.logs import log
from bot.telegram.runtime import asked_wait, waits

T = TypeVar("T")
TOKEN_CHECK_SECONDS = 60
_NOT_FOUND_TRIES = 5


class NotFound(TelegramError):
    """A 404, which the library would report as an invalid token."""


class Connection(HTTPXRequest):
    def __init__(self, token_doubted: asyncio.Event, **options: Any) -> None:
        super().__init__(**options)
        self._token_doubted = token_doubted

    async def do_request(self, *arguments: Any, **options: Any) -> tuple[int, bytes]:
        status, body = await super().do_request(*arguments, **options)
        if status == HTTPStatus.NOT_FOUND:
            raise NotFound("Not found")
        if status == HTTPStatus.UNAUTHORIZED:
            self._token_doubted.set()
        return status, body


async def persistently(call: Callable[[], Awaitable[T]], *, unless: tuple[type[TelegramError], ...] = ()) -> T:
    """Outlast the network and Telegram's own failures. A 401 is left to watch_token."""
    pauses = waits()
    while True:
        try:
            return await call()
        except RetryAfter as error:
            await asyncio.sleep(asked_wait(error))
        except TelegramError as error:
            if isinstance(error, (BadRequest, Conflict, *unless)):
                raise
            log.warning("Telegram cannot be reached: %s", type(error).__name__)
            await asyncio.sleep(next(pauses))


async def introduce(bot: Bot) -> User:
    for pause in islice(waits(), _NOT_FOUND_TRIES):
        try:
            return await persistently(bot.get_me, unless=(InvalidToken, NotFound))
        except InvalidToken:
            raise Refusal("token_rejected") from None
        except NotFound:
            await asyncio.sleep(pause)
    raise PassingTrouble("api_not_found")


async def watch_token(bot: Bot, doubted: asyncio.Event) -> None:
    """Ask after any 401, and now and then: a webhook whose token is revoked simply hears nothing more."""
    while True:
        with suppress(TimeoutError):
            async with asyncio.timeout(TOKEN_CHECK_SECONDS):
                await doubted.wait()
        doubted.clear()
        try:
            await bot.get_me()
        except InvalidToken:
            raise Refusal("token_rejected") from None
        except TelegramError:
            continue
