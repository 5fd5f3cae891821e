"""The real `rozvaha serve` against the loopback Bot API server."""

import json
import sqlite3
import stat

import httpx
import pytest

from tests.support.bot_api import TOKEN, eventually, free_port
from tests.support.faults import run_faults
from tests.support.firms import sample_paths, xy_years
from tests.support.key_figures import SAFE_YEAR, WEAK_YEAR, summary_table


def test_the_main_job(api, start, home):
    bot = start()
    api.say(1, "/start")
    assert "nejsou koncově šifrované" in api.wait_for(1, "Rozvaha").text
    for path in sample_paths("prefa"):
        api.upload(1, path.name, path.read_bytes(), album="prefa")
    verdict = api.wait_for(1, "2017: šedá zóna")
    assert "IN05 1,09" in verdict.text and "Kralickův test 2,25" in verdict.text
    api.press(1, verdict.buttons["Co s tím?"])
    api.press(1, api.wait_for(1, "nejdůležitější").buttons["Faktoring"])
    assert "uvolnil 28,6 mil. Kč" in api.wait_for(1, "Před → po").text

    api.upload(1, "xy-2006.tsv", xy_years(2006).encode())
    api.wait_for(1, "Společnost XY 2006: bezpečná zóna")
    api.upload(1, "xy-2007.tsv", xy_years(2007).encode())
    alert = api.wait_for(1, "🔔").text
    assert (
        "IN05 se zhoršuje: 2,09 → −6,45" in alert
        and "Výnosnost majetku" in alert
        and "Vlastní kapitál je záporný" in alert
    )

    api.upload(2, "2023.csv", summary_table(2023, SAFE_YEAR).encode())
    api.upload(2, "2024.csv", summary_table(2024, WEAK_YEAR).encode())
    assert "nově šedá zóna (dříve bezpečná zóna)" in api.wait_for(2, "🔔").text

    assert bot.stop() == 0
    assert sum("🔔" in message.text for message in api.sent[1]) == 1
    assert sum("Načteno: Prefa" in message.text for message in api.sent[1]) == 1
    assert api.floods == 0
    assert set(api.commands) == {None, "cs", "en"} and api.commands["cs"] != api.commands["en"]
    log = bot.log.read_text()
    assert "Serving" in log and TOKEN.partition(":")[2] not in log and "865" not in log.replace(",865", "")
    assert all(stat.S_IMODE(path.stat().st_mode) & 0o077 == 0 for path in (home, *home.iterdir()))


def test_a_question_survives_a_restart_and_an_import_alerts(api, start, process, tmp_path):
    bot = start("--unpaced")
    api.upload(1, "xy.tsv", xy_years(2006).replace(" (v Kč)", "").encode())
    question = api.wait_for(1, "neuvádí jednotku")
    bot.kill()
    start("--unpaced")
    api.press(1, question.buttons["V korunách"])
    api.wait_for(1, "2006: bezpečná zóna")
    (newer := tmp_path / "xy.tsv").write_text(xy_years(2007))
    assert json.loads(process("import", "--user", 1, newer, "--json").stdout)["messages"] == 1
    api.wait_for(1, "🔔")
    assert json.loads(process("import", "--user", 1, newer, "--json").stdout)["messages"] == 0
    assert process("backup", tmp_path / "copy.db").returncode == 0
    assert "jiná instance" in process("restore", tmp_path / "copy.db").stderr


def test_only_allowed_users_in_private_chats_are_served(api, start, home):
    start("--unpaced", ALLOWED_USERS="1,2")
    api.say(3, "/start")
    api.say(1, "/sample", chat=-50)
    api.say(1, "/sample", language="en")
    api.say(
        2,
        sticker={
            "file_id": "s",
            "file_unique_id": "s",
            "type": "regular",
            "width": 1,
            "height": 1,
            "is_animated": False,
            "is_video": False,
        },
    )
    api.upload(2, "big.pdf", b"x", size=21 * 1024 * 1024)
    api.wait_for(3, "soukromý")
    api.wait_for(-50, "soukromě")
    api.wait_for(2, "Rozumím jen textu")
    api.wait_for(2, "limit 20 MB")
    verdict = api.wait_for(1, "2017: gray zone")
    seen = len(api.sent[2])
    api.press(2, verdict.buttons["What to do?"])
    assert "neplatí" in api.wait_for(2, "", after=seen).text
    api.say(1, "/report")
    api.press(1, api.wait_for(1, "For the bank").buttons["Excel workbook"])
    assert api.wait_for(1, "Financial analysis").file.startswith(b"PK")
    assert [row[0] for row in sqlite3.connect(home / "rozvaha.db").execute("SELECT id FROM users")] == [1, 2]


def test_one_chats_trouble_holds_up_no_other(api, start):
    refused = []

    def fault(method, parameters):
        chat = parameters.get("chat_id")
        if chat == "2" and "Ukázka" in parameters["text"]:
            return 400
        if chat == "3" and not api.sent[4]:
            return 500
        if chat == "1":
            refused.append(method)
        return None

    api.fault, api.blocked = fault, {1}
    start("--unpaced")
    for user in (1, 2, 3):
        api.say(user, "/sample")
    api.wait_for(2, "šedá zóna")
    api.say(4, "/help")
    api.wait_for(3, "šedá zóna")
    assert [message.text[:6] for message in api.sent[3]] == ["🔒 Uklá", "Ukázka", "🟡 Pref"]
    assert len(refused) == 1
    api.blocked.clear()
    api.say(1, "/help")
    api.wait_for(1, "Ptejte se")


def test_a_locked_database_loses_no_update(api, start, home):
    bot = start("--unpaced")
    api.say(1, "/start")
    api.wait_for(1, "Rozvaha")
    lock = sqlite3.connect(home / "rozvaha.db", isolation_level=None)
    eventually(lambda: not lock.execute("SELECT 1 FROM outbox").fetchall())
    lock.execute("BEGIN IMMEDIATE")
    api.say(1, "/sample")
    eventually(lambda: "database_locked" in bot.log.read_text())
    assert len(api.updates) == 1
    lock.execute("ROLLBACK")
    api.wait_for(1, "šedá zóna")


def test_webhook_mode_wants_its_secret(api, start):
    port = free_port()
    address = f"http://127.0.0.1:{port}/hook"
    bot = start("--webhook", address, "--port", str(port))
    eventually(lambda: api.webhook)
    update, header = api.update(message=api._message(1, text="/start")), "X-Telegram-Bot-Api-Secret-Token"
    secret = {header: api.webhook["secret_token"]}
    assert httpx.post(address, json=update, headers={header: "wrong"}).status_code == 403
    assert httpx.post(address, content=b"{", headers=secret).status_code == 400
    assert [httpx.post(address, json=update, headers=secret).status_code for _ in range(2)] == [200, 200]
    httpx.post(address, json=api.update(message=api._message(1, text="/help")), headers=secret)
    api.wait_for(1, "Ptejte se")
    assert len(api.sent[1]) == 2 and bot.stop() == 0


@pytest.mark.parametrize(("token", "words"), [("1:wrong", "odmítl token"), ("", "Chybí token")])
def test_a_bad_token_is_named_in_one_line(api, process, token, words):
    result = process("serve", TELEGRAM_TOKEN=token, TELEGRAM_API=api.url)
    assert result.returncode == 2 and words in result.stderr and result.stderr.count("\n") == 1


def test_a_second_instance_is_named_in_one_line(api, start, process):
    start()
    eventually(lambda: api.commands)
    result = process("serve", TELEGRAM_TOKEN=TOKEN, TELEGRAM_API=api.url)
    assert result.returncode == 2 and "jiná instance" in result.stderr and result.stderr.count("\n") == 1


def test_kills_and_faults_lose_nothing(home):
    tally = run_faults(home, users=6, kills=5, seed=1)
    assert (tally.stored, tally.answered, tally.alerted, tally.handled_twice) == (6, 6, 6, 0)
    assert tally.faults > 0
