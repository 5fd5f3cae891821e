"""Every button leads somewhere, and so does all that a released version sent or stored.

data/released.json holds buttons, open questions, states and firms' details as commit aef2c93 wrote them.
"""

import json
import re
from collections import deque
from dataclasses import replace

import pytest

from analytics.readers.reading import Batch, Grid
from analytics.readers.tables.assemble import read_grids
from bot.desk import services_for
from bot.dialog import commands
from bot.dialog.conversation import respond
from bot.dialog.core import routes
from bot.dialog.core.route import Answer, Screen
from bot.dialog.core.turn import Turn
from bot.dialog.handlers import HANDLERS
from bot.environment.config import Config
from bot.records.account import Account
from bot.records.codec import dump_account, load_account
from bot.records.firm import Firm
from bot.records.messages import Event
from tests.support import bank, writers
from tests.support.bank import ISDOC
from tests.support.chat import NOON
from tests.support.firms import DATA, random_rows, read, typical_text, xy_years

RELEASED = json.loads((DATA / "released.json").read_text("utf-8"))
ANSWERS = ("2024", "500", "3", "tisíce", "zásoby", "22-6", "27829049", "0,05 %", "1.3.2026", "2 % 5 dní 10 %")


def test_every_route_has_one_handler_under_a_name_of_its_own():
    for kind, handled in ((Screen, HANDLERS.screens), (Answer, HANDLERS.answers)):
        declared = [route for route in vars(routes).values() if isinstance(route, kind)]
        assert len(declared) == len(handled) and all(handled[route.name].route is route for route in declared)


@pytest.mark.parametrize("data", RELEASED["buttons"])
def test_a_released_button_names_the_same_place(data):
    name, firm, *arguments = data.split(":")
    assert HANDLERS.screens[name].route.read(arguments).button_data(int(firm)) == data.rstrip(":")


@pytest.mark.parametrize(("name", "arguments"), RELEASED["questions"])
def test_a_released_question_can_be_answered(name, arguments):
    assert HANDLERS.answers[name].route.read(arguments).keys() == arguments.keys()


def without_defaults(value):
    if isinstance(value, dict):
        return {key: kept for key, each in value.items() if (kept := without_defaults(each))}
    return [without_defaults(each) for each in value] if isinstance(value, list | tuple) else value


@pytest.mark.parametrize(
    ("state", "details"),
    [*((state, {}) for state in RELEASED["states"]), *(({}, details) for details in RELEASED["details"])],
)
def test_what_a_released_version_stored_is_read_and_written_whole(state, details):
    stored = dump_account(Account(7, firms={1: Firm(1)}))
    stored["state"], stored["firms"][0]["details"] = state, details
    assert without_defaults(dump_account(load_account(stored))) == without_defaults(stored)


def doubtful_scan():
    parts = writers.tables([random_rows(1), random_rows(2)], writers.Style(numbers="plain", row_numbers=False))
    next(row for row in parts[2] if "Tržby z prodeje výrobků a služeb" in row)[2] = 777
    grids = [
        Grid([list(map(str, row)) for row in part], str(n), paged=True, scanned=True) for n, part in enumerate(parts)
    ]
    return Event(files=Batch((read_grids(grids, "scan"),)))


def files(*texts):
    return Event(files=read(*texts))


def openings():
    """Conversations that leave a user in each kind of situation. Any step's buttons are pressed."""
    invoices = "Číslo;Odběratel;Splatnost;Částka\n" + "".join(f"{n};Firma {n};1.3.2026;5000\n" for n in range(45))
    year = next(rows for seed in range(20) if (rows := random_rows(seed))["liabilities"]["long.bank_debt"])
    statement = bank.export(bank.workshop(), 300_000)
    asked = [
        "upozorni mě, když klesne likvidita",
        "1,2",
        "chci zvýšit ROE o 5 %",
        "jak se dostanu na vyšší likviditu?",
        "/alerts",
        "jaké bude počasí?",
        "co když zisk klesne o 20 %?",
        "co když energie zdraží o 20 %?",
        "co když zdražím o 5 %?",
    ]
    return [
        ["/start", "/menu", "Aktiva celkem 1 000\nOběžná aktiva 800\nZásoby 3", "/cancel", "27829049"],
        ["/sample", *(f"/{command}" for command in commands.MENU), *asked, "jaké mám ROE?"],
        [files(xy_years(2006)), files(xy_years(2007)), files(invoices), "27829049", "/sample", "/firms"],
        [files(xy_years(2006).replace(" (v Kč)", "")), "/menu"],
        [files(xy_years(2006)), files(xy_years(2007).replace("2007", "2006"))],
        [files(xy_years(2006)), files(xy_years(2007).replace("Společnost XY – ", ""))],
        [
            files(
                "Rozvaha 2024 (v tis. Kč)\nAktiva celkem;1000\nOběžná aktiva;800\nVlastní kapitál;300\nCizí zdroje;700"
            )
        ],
        [files(writers.as_text([writers.trial_balance(year)]))],
        [doubtful_scan()],
        ["tržby 180 mil., aktiva 10 mil.", "Dílna", "2025", "zisk 600 tis."],
        ["tržby 18 mil., zisk 600 tis.", "Dílna", "2025"],
        [files(typical_text("insolvent")), "co s tím?"],
        [files(typical_text("property"))],
        [
            files(statement),
            "v lednu nic nevyfakturujeme",
            "co když přijmu člověka za 40 tisíc hrubého?",
            files(ISDOC),
            Event(button="drop_item:1:vat"),
            Event(button="cash_items:1"),
            Event(button="cash_item:1:vat"),
        ],
        [files(bank.export(bank.workshop()))],
        [files(xy_years(2006)), files(typical_text("cafe")), files(statement)],
        [files(typical_text("novak")), "/forecast", "tržby porostou o 5 % ročně", Event(button="forecast_drivers:3")],
        [files(typical_text("novak")), "/bank", "2 mil.", "5"],
        [
            files(typical_text("novak")),
            "/forecast",
            "investice 2 mil. v roce 2027",
            "/bank",
            "2 mil. na 5 let na stroj",
        ],
        [files(xy_years(2006)), "/forecast", files(xy_years(2007)), "/forecast"],
        ["jsem OSVČ", Event(button="type_trade:1")],
        [
            "/sample",
            *(Event(button=data) for data in ("lever:1:loan", "stack:1:2", "scenarios:1", "value:1:employees")),
        ],
    ]


def test_every_button_that_any_screen_shows_is_answered(home, monkeypatch):
    monkeypatch.setattr("bot.reports.canvas._as_png", lambda figure: b"picture")
    monkeypatch.setattr("bot.dialog.analysis.reports.make_report", lambda case, kind: b"report")
    monkeypatch.setattr("bot.dialog.forecast.pack.make_pack", lambda case: b"pack")
    services, waiting, tried = services_for(Config(home)), deque(), set()
    pressed, answered = set(), set()

    def step(account, event):
        respond(turn := Turn(account, services, NOON), event)
        stale = turn.words("chat.stale")
        assert turn.replies and all(reply.text != stale for reply in turn.replies), event
        account = replace(load_account(json.loads(json.dumps(dump_account(turn.account)))), revision=1)
        for button in (button for reply in turn.replies for button in reply.buttons):
            assert len(button.data.encode()) <= 64
            follow(
                re.sub(r"(?<=:)[\d-]+(?=:|$)|(?<=:)[\da-f]{7,8}$", "", button.data), account, Event(button=button.data)
            )
        if question := account.state.asking:
            for text in ANSWERS:
                follow((question.route, question.arguments.get("option"), text), account, Event(text=text))
        return account

    def follow(kind, account, event):
        if kind not in tried:
            tried.add(kind)
            waiting.append((account, event))

    for opening in openings():
        account = Account(7)
        for event in opening:
            account = step(account, Event(text=event) if isinstance(event, str) else event)
    while waiting:
        account, event = waiting.popleft()
        if event.button:
            pressed.add(event.button.partition(":")[0])
        else:
            answered.add(account.state.asking.route)
        step(account, event)
    assert HANDLERS.screens.keys() - pressed == {"start"}  # only the command leads there
    assert HANDLERS.answers.keys() == answered
