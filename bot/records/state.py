"""Where a user's conversation stands between two turns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from analytics.readers.reading import Reading
from analytics.statements.model import Statement
from bot.records.cash import WaitingStatements
from bot.records.messages import Button
from bot.records.scenario import LeverCall

NEW_FIRM = 0  # in place of a firm's number: the user chose to start one


@dataclass(frozen=True)
class OpenQuestion:
    """A question of the bot's, which the next text answers."""

    route: str
    arguments: Mapping[str, object]  # as the route wrote them
    firm: int
    prompt: str
    buttons: tuple[Button, ...]


@dataclass(frozen=True)
class PendingFiles:
    """Files that wait for a unit, a year or a length. The token ties a button to them."""

    token: int
    readings: tuple[Reading, ...]
    firm: int | None


@dataclass(frozen=True)
class PendingStatement:
    """Figures that wait to be told whose they are, or that they may replace others."""

    token: int
    statement: Statement
    firm: int | None
    may_replace: bool = False


Pending = PendingFiles | PendingStatement


@dataclass(frozen=True)
class Typing:
    """Key figures being typed. The firm, the period and the unit are asked first, in that order."""

    items: tuple[str, ...]
    values: Mapping[str, float | None] = field(default_factory=dict)  # None for one that was skipped
    firm: int | None = None
    name: str | None = None  # typed in place of picking a firm
    end: date | None = None
    months: float = 12
    unit: int | None = None
    completing: bool = False  # they add to a stored period
    queried: Mapping[str, float] = field(default_factory=dict)  # figures that looked implausible, as first typed

    @property
    def has_firm(self) -> bool:
        return self.firm is not None or self.name is not None

    @property
    def awaited(self) -> str | None:
        return next((item for item in self.items if item not in self.values), None) if self.unit else None


@dataclass(frozen=True)
class Draft:
    """A what-if as it was shown."""

    call: LeverCall
    proposed: tuple[str, ...] = ()  # the options that Rozvaha chose, and not the user


@dataclass(frozen=True)
class LastQuestion:
    """What "and last year?" or "and 3 %?" follows on from."""

    intent: str
    topics: tuple[str, ...]
    options: Mapping[str, Any] = field(default_factory=dict)  # of the lever that is its first topic
    base: str | None = None  # unused; stored states may hold it
    year: int | None = None
    said: str = ""  # the message, if it supposed a change
    told: Mapping[str, str] = field(default_factory=dict)  # the answers to doubts about it
    token: int | None = None  # ties the buttons of the open doubt to it


@dataclass(frozen=True)
class State:
    greeted: bool = False
    counter: int = 0  # the last number given to a firm, a draft or anything else that a button names
    firm: int = 0  # the one in view
    trail: tuple[str, ...] = ()  # the buttons that led here, for "back"
    asking: OpenQuestion | None = None
    confirming: str | None = None  # the token of a deletion that awaits its yes
    pending: tuple[Pending, ...] = ()  # the first is the one being asked about
    paste: str | None = None
    typing: Typing | None = None
    drafts: Mapping[int, Draft] = field(default_factory=dict)
    last: LastQuestion | None = None
    waiting: WaitingStatements | None = None
