"""The local user's turns, one after another, each written to the transcript that the page shows."""

import asyncio
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from analytics.problems import Refusal
from analytics.readers.limits import LIMITS
from analytics.readers.reading import Batch, Upload
from analytics.readers.worker import Interrupted, read_safely, stop_readers
from analytics.text import clean_name
from bot.desk import Desk
from bot.dialog.conversation import LONGEST_MESSAGE
from bot.dialog.intake.paste import is_table
from bot.environment.logs import describe, log
from bot.locales import Words, plain
from bot.records.account import LOCAL_USER
from bot.records.messages import Event, Reply
from bot.store import accounts, erasure, transcript
from bot.store.database import StorageFailure


class WebChat:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.store = desk, desk.store
        self.progress: str | None = None
        self._turns = ThreadPoolExecutor(1)

    @property
    def words(self) -> Words:
        return self.desk.words(LOCAL_USER)

    async def in_turn(self, work: Callable[[], None]) -> None:
        await asyncio.get_running_loop().run_in_executor(self._turns, self._apologising, work)

    def _apologising(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Interrupted:
            self._show([Reply(self.words("web.interrupted"))])
        except StorageFailure:
            raise  # nothing can be written, so the page tells it
        except Exception as error:
            log.error("A message could not be handled: %s", describe(error))
            self._show([Reply(self.words("chat.failed"))])

    def open(self) -> None:
        """A question that the terminal left open is shown, as the next message would answer it."""
        shown, question = transcript.lines(self.store, LOCAL_USER), self.desk.open_question(LOCAL_USER)
        if question and not any(list(line.buttons) == list(question.buttons) for line in shown[-1:]):
            self._show([question])
        elif not shown:
            self._handle(Event(text="/start"))

    def say(self, text: str, label: str | None = None) -> None:
        """A pasted table is not kept, as it may name people."""
        is_pasting = accounts.load(self.store, LOCAL_USER, self.desk.config.language).state.paste is not None
        pasted = is_table(text, continuing=is_pasting) and self.words(
            "web.pasted", count=len(text.strip().splitlines())
        )
        self._echo(label or pasted or text)
        self._handle(Event(text=text))

    def press(self, data: str, label: str) -> None:
        self._echo(label)
        self._handle(Event(button=data))

    def upload(self, uploads: Sequence[Upload]) -> None:
        words = self.words

        def tell(done: int, total: int) -> None:
            self.progress = words("chat.reading", page=done + 1, pages=total)

        self._echo("\n".join(f"📎 {clean_name(each.name)}" for each in uploads))
        self.progress = words("web.reading")
        try:
            self._handle(Event(files=read_safely(uploads, tell)))
        finally:
            self.progress = None

    def refuse_upload(self) -> None:
        refusal = Refusal("limit_total_megabytes", limit=LIMITS["unpacked_megabytes"])
        self._handle(Event(files=Batch(refusals=(("📎", refusal),))))

    def clear(self) -> None:
        transcript.clear(self.store, LOCAL_USER)
        self.open()

    def remind(self) -> None:
        if LOCAL_USER in accounts.due_for_reminder(self.store, self.desk.clock()):
            self.desk.remind(LOCAL_USER)

    def collect(self) -> None:
        """What came from outside a turn, such as an import's alerts. It waits in the outbox until a page asks."""
        with suppress(StorageFailure):
            erasure.finish(self.store)
            transcript.take_from_outbox(self.store, LOCAL_USER, self.desk.clock())

    def _echo(self, text: str) -> None:
        self.collect()
        transcript.add(self.store, LOCAL_USER, self.desk.clock(), [Reply(plain(text)[:LONGEST_MESSAGE])], is_own=True)

    def _handle(self, event: Event) -> None:
        self._show(self.desk.handle(LOCAL_USER, event))

    def _show(self, replies: Sequence[Reply]) -> None:
        transcript.add(self.store, LOCAL_USER, self.desk.clock(), replies)

    def close(self) -> None:
        stop_readers()
        self._turns.shutdown(cancel_futures=True)
