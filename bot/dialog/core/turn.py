"""One turn of the conversation: the account as it stands, and the replies so far."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Concatenate, NamedTuple, ParamSpec

from analytics.problems import Refusal
from analytics.text import clean_name
from bot.dialog.core import routes as to
from bot.dialog.core.route import Answer, Awaited, Screen, Stale, Target, one_of
from bot.environment.ares import Ares
from bot.environment.clock import local, quiet_until
from bot.locales import Words
from bot.records.account import LOCAL_USER, Account, Preferences
from bot.records.firm import Firm
from bot.records.messages import KEPT_LINES, Attachment, Button, Line, Reply
from bot.records.state import OpenQuestion, State
from bot.views.case import Case
from rules.model import RuleBase

MOST_FIRMS, MOST_SAVED = 50, 20
LONGEST_TRAIL = 12
P = ParamSpec("P")


class NoFigures(Exception):
    """The screen needs a firm with statements."""


class ScreenHandler(NamedTuple):
    route: Screen[...]
    run: Callable[..., None]


class AnswerHandler(NamedTuple):
    route: Answer[...]
    run: Callable[..., None]


def shown_by(route: Screen[P], run: Callable[Concatenate["Turn", P], None]) -> ScreenHandler:
    return ScreenHandler(route, run)


def answered_by(route: Answer[P], run: Callable[Concatenate["Turn", str, P], None]) -> AnswerHandler:
    return AnswerHandler(route, run)


class Handlers:
    """By the routes' stable names."""

    def __init__(self, *handlers: ScreenHandler | AnswerHandler) -> None:
        self.screens = {each.route.name: each for each in handlers if isinstance(each, ScreenHandler)}
        self.answers = {each.route.name: each for each in handlers if isinstance(each, AnswerHandler)}


@dataclass(frozen=True)
class Services:
    rules: RuleBase
    ares: Ares
    handlers: Handlers


@dataclass
class Turn:
    """The records are immutable: to change one, assign a changed copy to `state`, `preferences` or `firm`."""

    account: Account
    services: Services
    now: float
    attended: bool = True  # False when the work comes from outside the chat
    transcript: Callable[[], Sequence[tuple[Line, Attachment | None]]] = tuple  # read only for an export
    replies: list[Reply] = field(default_factory=list)
    looked_up: dict[int, str] = field(default_factory=dict)  # by firm, how this turn's look at the register went

    # The account

    @property
    def state(self) -> State:
        return self.account.state

    @state.setter
    def state(self, state: State) -> None:
        self.account = replace(self.account, state=state)

    @property
    def preferences(self) -> Preferences:
        return self.account.preferences

    @preferences.setter
    def preferences(self, preferences: Preferences) -> None:
        self.account = replace(self.account, preferences=preferences)

    @property
    def words(self) -> Words:
        firm = self.current
        return Words(self.account.language, firm.statement.currency if firm else "CZK")

    @property
    def today(self) -> date:
        return local(self.now).date()

    def next_number(self) -> int:
        """Never reused, so that an old button cannot come to mean something else."""
        self.state = replace(self.state, counter=self.state.counter + 1)
        return self.state.counter

    # Its firms

    @property
    def firms(self) -> list[Firm]:
        return list(self.account.firms.values())

    @property
    def current(self) -> Firm | None:
        return self.account.firms.get(self.state.firm)

    @property
    def firm(self) -> Firm:
        if self.current is None:
            raise NoFigures
        return self.current

    @firm.setter
    def firm(self, firm: Firm) -> None:
        self.keep(firm)
        self.select(firm.number)

    @property
    def has_figures(self) -> bool:
        return self.current is not None and self.current.has_figures

    @property
    def is_sole_trader(self) -> bool:
        return self.current is not None and self.current.is_sole_trader

    def keep(self, firm: Firm) -> Firm:
        """Put a changed firm in the account, whichever one is in view."""
        self.account = replace(self.account, firms={**self.account.firms, firm.number: firm})
        return firm

    def select(self, number: int) -> None:
        self.state = replace(self.state, firm=number)

    def new_firm(self, name: str = "", ico: str | None = None) -> Firm:
        if len(self.account.firms) >= MOST_FIRMS:
            raise Refusal("limit_firms", limit=MOST_FIRMS)
        self.firm = Firm(self.next_number(), name, ico)
        return self.firm

    def select_own_firm(self) -> Firm:
        """The current firm if it is the user's own, else the first that is, else a new one."""
        own = [firm for firm in (self.current, *self.firms) if firm and firm.is_own]
        self.firm = own[0] if own else self.new_firm()
        return self.firm

    def case_of(self, firm: Firm, position: int | None = None) -> Case:
        rivals = [other for other in self.firms if other.role == "competitor"] if firm.is_own else []
        variants = self.preferences.variants
        return Case(firm, self.account.language, variants, self.services.rules, self.today, rivals, position)

    def case(self, end: date | None = None) -> Case:
        """The current firm, in the period that ends on the given day or else the latest."""
        if not self.has_figures:
            raise NoFigures
        ends = [period.end for period in self.firm.statement.periods]
        return self.case_of(self.firm, ends.index(one_of(end, ends)) if end else None)

    def case_if_any(self) -> Case | None:
        return self.case() if self.has_figures else None

    # Going somewhere

    def open(self, target: Target) -> None:
        if self.is_sole_trader and target.screen in to.FOR_COMPANIES:
            self.show(self.words("cash.trader.not_for_you"), *self.buttons(to.verdict(), to.cash(), to.levers()))
        else:
            self.services.handlers.screens[target.screen.name].run(self, *target.arguments)

    def link(self, label: str, target: Target, *, firm: Firm | None = None) -> Button:
        """A button remembers its firm, so that it still means the same when the user has moved on."""
        about = firm or self.current
        return Button(label, target.button_data(about.number if about else 0))

    def button(self, target: Target, label: str = "", *, firm: Firm | None = None) -> Button:
        """A link worded by a key in [button] of chat.toml, which is the route's name unless `label` gives another."""
        return self.link(self.words(f"chat.button.{label or target.screen.name}"), target, firm=firm)

    def buttons(self, *targets: Target) -> list[Button]:
        return [self.button(target) for target in targets]

    def start_trail(self, target: Target) -> None:
        self.state = replace(self.state, trail=(self.link("", target).data,))

    def extend_trail(self, data: str) -> None:
        self.state = replace(self.state, trail=(*self.state.trail[-LONGEST_TRAIL:], data))

    # Replying

    def say(self, text: str, *buttons: Button | None, attachment: Attachment | None = None) -> None:
        self.replies.append(Reply(text, [button for button in buttons if button], attachment))

    def show(self, text: str, *buttons: Button | None, attachment: Attachment | None = None) -> None:
        """A screen: its own buttons, then the way back."""
        self.say(text, *buttons, *self.buttons(to.back(), to.menu()), attachment=attachment)

    @property
    def privacy_notice(self) -> str:
        channel = "local" if self.account.user == LOCAL_USER else "telegram"
        return self.words("chat.privacy", channel=self.words(f"chat.privacy_{channel}", most=KEPT_LINES))

    def hold_for_quiet_hours(self) -> None:
        """For replies that the user did not ask for."""
        until = quiet_until(self.now, self.preferences.quiet)
        self.replies = [replace(reply, hold_until=until) for reply in self.replies]

    # Asking

    def ask(self, prompt: str, then: Awaited, *buttons: Button | None) -> None:
        """The next text goes to `then`."""
        choices = [*filter(None, buttons), self.button(to.cancel())]
        question = OpenQuestion(then.name, then.arguments, self.state.firm, prompt, tuple(choices))
        self.state = replace(self.state, asking=question)
        self.replies.append(Reply(prompt, choices, asks=True))

    def ask_again(self, question: OpenQuestion, remark: str) -> None:
        self.replies.append(Reply(remark, list(question.buttons), asks=True))

    def drop_question(self) -> OpenQuestion | None:
        question = self.state.asking
        self.state = replace(self.state, asking=None)
        return question

    def await_confirmation(self) -> str:
        """A token that only this user's latest question carries, so that no old or borrowed button can delete."""
        token = secrets.token_hex(4)
        self.state = replace(self.state, confirming=token)
        return token

    def confirm(self, token: str) -> None:
        if token != self.state.confirming:
            raise Stale
        self.state = replace(self.state, confirming=None)

    def name_in(self, text: str) -> str:
        if not (name := clean_name(text)):
            raise self.unreadable(text, "name")
        return name

    def unreadable(self, text: str, kind: str) -> Refusal:
        return Refusal("unreadable_value", text=" ".join(text.split())[:60], hint=self.words(f"chat.hint.{kind}"))
