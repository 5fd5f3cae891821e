"""Everything kept about one user. A turn makes a changed copy, and the store saves it whole."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.records.firm import Firm
from bot.records.state import State

LOCAL_USER = 0  # whoever sits at this computer, in the browser or the terminal


class QuietHours(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True)
class Preferences:
    variants: Mapping[str, str] = field(default_factory=dict)  # those that differ from the defaults
    muted: bool = False
    quiet: QuietHours | None = None
    no_reminders: bool = False


@dataclass(frozen=True)
class PastAlert:
    at: float
    firm: int
    text: str


@dataclass(frozen=True)
class Account:
    user: int
    language: str = "cs"
    state: State = field(default_factory=State)
    preferences: Preferences = field(default_factory=Preferences)
    firms: Mapping[int, Firm] = field(default_factory=dict)
    alerts: tuple[PastAlert, ...] = ()  # oldest first
    remind_at: float | None = None
    revision: int = 0  # 0 until it is first stored
    erased: bool = False
