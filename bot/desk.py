"""Running turns against the store. Every channel, and `rozvaha import`, comes through here."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from shutil import rmtree

from bot.dialog.alerts import quarterly
from bot.dialog.cash import watching
from bot.dialog.conversation import respond
from bot.dialog.core.turn import Services, Turn
from bot.dialog.core.unseen import is_invitation
from bot.dialog.handlers import HANDLERS
from bot.environment.ares import Ares
from bot.environment.config import Config
from bot.locales import Words
from bot.records.account import LOCAL_USER
from bot.records.messages import Event, Reply
from bot.store import accounts, erasure, outbox, transcript
from bot.store.database import StorageFailure, Store
from rules.loading import load_rules


def services_for(config: Config) -> Services:
    config.load_rates()
    return Services(load_rules(config.rules), Ares(config.ares_api), HANDLERS)


def _both_reminders(turn: Turn) -> None:
    quarterly.remind(turn)
    watching.remind(turn)


class Desk:
    def __init__(self, config: Config, clock: Callable[[], float] = time.time) -> None:
        self.config, self.clock = config, clock
        self.services = services_for(config)
        self.store = Store(config.home)

    def handle(
        self, user: int, event: Event, *, language: str | None = None, updates: Sequence[int] = ()
    ) -> list[Reply]:
        """Replies to stored updates go to the outbox, in the transaction that marks the updates handled."""
        return self.run(
            user, lambda turn: respond(turn, event), language=language, updates=updates, queued=bool(updates)
        )

    def words(self, user: int, language: str | None = None) -> Words:
        """`language` is the channel's guess, for a user who has no account yet."""
        return Words(accounts.language_of(self.store, user) or language or self.config.language)

    def open_question(self, user: int) -> Reply | None:
        """For a channel that carries on where the conversation stopped."""
        question = accounts.load(self.store, user, self.config.language).state.asking
        return Reply(question.prompt, question.buttons, asks=True) if question and not is_invitation(question) else None

    def remind(self, user: int) -> None:
        """Queue the requests for fresh figures that are due."""
        self.run(user, _both_reminders, attended=False)

    def run(
        self,
        user: int,
        work: Callable[[Turn], object],
        *,
        language: str | None = None,
        updates: Sequence[int] = (),
        queued: bool = True,
        attended: bool = True,
    ) -> list[Reply]:
        """No lock is held while the work runs; if another process got in first, it runs again on the new state."""
        while True:
            account = accounts.load(self.store, user, language or self.config.language)
            turn = Turn(
                account, self.services, self.clock(), attended, partial(transcript.with_files, self.store, user)
            )
            work(turn)
            if not attended and not turn.account.revision and not turn.account.firms and not turn.replies:
                return []  # a chore must not bring an erased account back
            try:
                accounts.commit(
                    self.store, turn.account, turn.replies if queued or turn.account.erased else (), updates
                )
            except accounts.Overtaken:
                continue
            return self._after_erasure(turn, queued=queued) if turn.account.erased else turn.replies

    def _after_erasure(self, turn: Turn, *, queued: bool) -> list[Reply]:
        """The confirmation is in the outbox, and leaves it only when the last copy is gone."""
        user = turn.account.user
        if user == LOCAL_USER:
            rmtree(self.config.saved_files, ignore_errors=True)
        with suppress(StorageFailure):  # the turn is committed, and the next try finishes the job
            if erasure.finish(self.store):
                return turn.replies if queued else outbox.take_all(self.store, user, self.clock())
        notice = Reply(turn.words("chat.erasing"))
        with suppress(StorageFailure):
            erasure.reword(self.store, user, turn.words("chat.erased_late"))  # by then the user may have begun anew
            if queued:
                outbox.add_alone(self.store, user, notice)
        return [notice]
