"""The conversation in a terminal, or from a pipe."""

import shlex
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from analytics.text import fold
from bot.desk import Desk
from bot.dialog.core import routes as to
from bot.environment.local_files import read_paths
from bot.locales import BOLD, UNBOLD, Words, plain
from bot.records.account import LOCAL_USER
from bot.records.messages import Button, Event, Reply
from bot.store import accounts, erasure, outbox


class Terminal:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.choices: list[Button] = []
        self.asking = False

    @property
    def words(self) -> Words:
        return self.desk.words(LOCAL_USER)

    def run(self) -> None:
        print(self.words("chat.terminal"), end="\n\n")
        if question := self.desk.open_question(LOCAL_USER):
            self._show([question])
        else:
            self._send(Event(text="/start"))
        for line in self._lines():
            if line.strip() in ("/quit", "/exit", "/konec"):
                break
            if line.strip():
                self._send(self._event(line))
        if accounts.load(self.desk.store, LOCAL_USER, "cs").state.paste is not None:
            self._send(Event(button=to.paste_done().button_data(0)))

    def _lines(self) -> Iterator[str]:
        interactive = sys.stdin.isatty()
        while True:
            try:
                line = input("> " if interactive else "")
            except (EOFError, KeyboardInterrupt):
                return
            if not interactive and line.strip():
                print(f"> {line}\n")
            yield line

    def _event(self, line: str) -> Event:
        text = line.strip()
        command, _, rest = text.partition(" ")
        if command == "/upload" and rest:
            return Event(files=read_paths(_paths(rest.strip()), self.words))
        # While a figure is awaited, a bare number is that figure, and a choice is picked as #number.
        number = text.removeprefix("#") if text.startswith("#") or not self.asking else ""
        if number.isdecimal() and len(number) < 5 and 1 <= int(number) <= len(self.choices):
            return Event(button=self.choices[int(number) - 1].data)
        named = (
            each for each in reversed(self.choices) if fold(each.label).strip("‹☰ .") == fold(text).strip("‹☰ .")
        )
        return Event(button=button.data) if (button := next(named, None)) else Event(text=line)

    def _send(self, event: Event) -> None:
        replies = self.desk.handle(LOCAL_USER, event)
        erasure.finish(self.desk.store)
        while waiting := outbox.first(self.desk.store, LOCAL_USER, self.desk.clock()):  # from `rozvaha import`
            self._show([waiting[1]])
            outbox.remove(self.desk.store, waiting[0])
        self._show(replies)

    def _show(self, replies: Sequence[Reply]) -> None:
        if replies:
            self.choices, self.asking = [], any(reply.asks for reply in replies)
        for reply in replies:
            styled = reply.text.replace(BOLD, "\x1b[1m").replace(UNBOLD, "\x1b[0m")
            print(styled if sys.stdout.isatty() else plain(reply.text))
            if reply.attachment:
                print(self.words("chat.saved_file", path=self._save(reply.attachment.name, reply.attachment.data)))
            labels = (
                f"[{'#' * self.asking}{n}] {each.label}" for n, each in enumerate(reply.buttons, len(self.choices) + 1)
            )
            print("  ".join(labels) + "\n" * bool(reply.buttons), flush=True)
            self.choices += reply.buttons

    def _save(self, name: str, data: bytes) -> Path:
        folder = self.desk.config.saved_files
        folder.mkdir(mode=0o700, exist_ok=True)
        (folder / name).write_bytes(data)
        return folder / name


def _paths(text: str) -> list[Path]:
    """One path with spaces as it stands, or several as a shell would split and expand them."""
    try:
        if Path(text).expanduser().is_file():
            return [Path(text).expanduser()]
        names = shlex.split(text)
    except (ValueError, OSError, RuntimeError):
        names = text.split()
    paths = [Path(name).expanduser() if name.startswith("~/") else Path(name) for name in names]
    return [found for path in paths for found in ("*" in path.name and sorted(path.parent.glob(path.name))) or [path]]
