"""What is stored stays stored: across versions, backups, a full disk and an update that always fails."""

import json
import os
import re
import shutil
import sqlite3
from contextlib import closing

import pytest

from analytics.problems import Refusal
from bot.records.messages import Event
from bot.store import inbox, outbox
from bot.store.database import FILE_NAME, StorageFailure, Store
from bot.store.migrations import MIGRATIONS
from bot.telegram.handling import MOST_CRASHES, Handler
from tests.support import bank
from tests.support.chat import NOON, Chat
from tests.support.firms import DATA, ROOT, sample_paths, sample_text, xy_years


def test_every_schema_version_has_its_fixture():
    assert sorted(path.name for path in DATA.glob("schema-*.db")) == [
        f"schema-{version}.db" for version in range(1, len(MIGRATIONS) + 1)
    ]


@pytest.mark.parametrize("version", range(1, len(MIGRATIONS) + 1))
def test_a_database_of_every_version_opens_whole(home, version):
    """Each fixture was written by its version, and is never regenerated."""
    home.mkdir()
    shutil.copy(DATA / f"schema-{version}.db", home / FILE_NAME)
    chat = Chat(home)
    account, store = chat.account, chat.desk.store
    xy, prefa = account.firms.values()
    assert (xy.name, xy.role, prefa.name, prefa.sector) == (
        "Společnost XY",
        "customer",
        "Prefa Brno, a. s.",
        "manufacture",
    )
    assert xy.analysis({}).series("equity") == [333_000, -617_000] and xy.figures_before
    assert prefa.analysis({}).latest["in05"] == pytest.approx(1.0877, abs=5e-5)
    assert prefa.statement.periods[-1].parts["assets"].source == "file0"
    assert sum(invoice.amount for invoice in prefa.invoices) == 1_022_000
    assert [(each.figure, each.value) for each in prefa.thresholds] == [("current_ratio", 1.2)]
    assert len(account.alerts) == 1 and account.preferences.variants == {"days": "365"} and account.remind_at
    assert [each.payload["text"] for each in inbox.waiting(store, 8)] == ["/help"]
    assert "Rozvaha" in outbox.first(store, 8, NOON)[1].text
    assert "Faktoring 200 tis. Kč" in chat.say("200 tis.")  # the answer to the question that was open
    chat.say("/whatif")
    assert "Faktoring 300 tis. Kč" in chat.tap("Scénáře", "Jaro")
    chat.say("/export")
    exported = json.loads(chat.replies[0].attachment.data)
    assert len(exported["firms"]) == 2
    assert [each["text"] for each in exported.get("conversation", [])] == ["/charts", "Graf"] * (version >= 4)


@pytest.mark.parametrize("version", range(1, len(MIGRATIONS) + 1))
def test_a_database_of_every_version_takes_a_bank_statement(home, version):
    home.mkdir()
    shutil.copy(DATA / f"schema-{version}.db", home / FILE_NAME)
    chat = Chat(home)
    assert bool(chat.firm.bank) == (version >= 3)
    assert "Nejníž budete" in chat.send(bank.export(bank.workshop(), 300_000))
    assert len(Chat(home).firm.history.accounts[0].movements) == 169 and Chat(home).firm.has_figures


def test_a_database_from_a_newer_version_is_refused_untouched(chat, home):
    chat.desk.store.db.execute(f"PRAGMA user_version = {len(MIGRATIONS) + 1}")
    chat.desk.store.close()
    before = (home / FILE_NAME).read_bytes()
    with pytest.raises(Refusal, match="database_newer"):
        Store(home)
    assert (home / FILE_NAME).read_bytes() == before


def test_backup_while_open_and_restore(chat, cli, home, tmp_path):
    chat.send(xy_years(2006))
    cli("backup", copy := tmp_path / "copy.db")
    chat.send(xy_years(2007))
    assert "běží" in cli("restore", copy, status=2)
    (junk := tmp_path / "junk.db").write_bytes(copy.read_bytes()[:6000])
    assert "junk.db" in cli("restore", junk, status=2) and len(chat.firm.statement.periods) == 2
    chat.desk.store.close()
    assert "before-restore-1.db" in cli("restore", copy)
    assert len(Chat(home).firm.statement.periods) == 1
    assert {path.stat().st_mode & 0o077 for path in (home, copy, *home.iterdir())} == {0}


def test_a_full_disk_commits_nothing_of_the_turn(chat):
    chat.send(xy_years(2006))
    store, before = chat.desk.store, chat.account
    store.db.execute("PRAGMA max_page_count = 1")
    with pytest.raises(StorageFailure, match="disk_full"):
        chat.send(sample_text("prefa"))
    assert chat.account == before and store.db.execute("PRAGMA integrity_check").fetchone()[0] == "ok"
    store.db.execute("PRAGMA max_page_count = 100000")
    assert "šedá zóna" in chat.send(sample_text("prefa"))


def test_a_locked_database_is_named(home):
    store = Store(home, busy_seconds=0.01)
    with closing(sqlite3.connect(store.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(StorageFailure, match="database_locked"):
            inbox.add(store, [("one", 7, {})], NOON)


@pytest.mark.parametrize("crashes", [0, MOST_CRASHES])
def test_an_update_that_always_fails_gets_an_apology_and_leaks_no_figure(chat, monkeypatch, caplog, crashes):
    def fail(turn, event):
        raise (SystemExit if crashes else ValueError)(event.text)

    monkeypatch.setattr("bot.desk.respond", fail)
    store = chat.desk.store
    inbox.add(store, [("one", 7, {"text": "865508", "language": "en"})], NOON)
    inbox.count_attempt(store, 1, crashes)
    Handler(chat.desk, None, None, None)._take_turn(7, Event(text="865508"), inbox.waiting(store, 7))
    assert inbox.waiting(store, 7) == [] and "sorry" in outbox.first(store, 7, NOON)[1].text.lower()
    assert ("ValueError" in caplog.text) == (not crashes) and "865508" not in caplog.text


def test_restore_waits_for_an_open_chat_and_loses_none_of_its_uploads(chat, process, home, tmp_path):
    chat.send(xy_years(2006))
    process("backup", copy := tmp_path / "copy.db")
    refused = process("restore", copy)
    assert refused.returncode == 2 and "chat" in refused.stderr and not list(home.glob("before-restore*"))
    chat.send(xy_years(2007))
    assert len(Chat(home).firm.statement.periods) == 2


def test_restore_replaces_a_ruined_database_and_migrates_an_old_backup(cli, home):
    home.mkdir()
    (home / FILE_NAME).write_bytes(b"ruined" * 1000)
    shutil.copy(DATA / "schema-1.db", old := home.parent / "old.db")
    cli("restore", old)
    assert (home / "before-restore-1.db").read_bytes() == b"ruined" * 1000 and len(Chat(home).account.firms) == 2


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act for another user")
@pytest.mark.parametrize("exists", [True, False])
def test_what_root_leaves_in_the_data_folder_belongs_to_the_service(cli, home, exists):
    home.mkdir()
    os.chown(home, 4321, 4321)
    shutil.copy(DATA / "schema-1.db", old := home.parent / "old.db")
    if exists:
        cli("import", "--user", 0, *sample_paths("xy"))
        cli("backup")
    cli("restore", old)
    assert {(path.stat().st_uid, path.stat().st_gid) for path in home.iterdir()} == {(4321, 4321)}


def test_a_button_sent_after_the_backup_opens_no_other_firm(chat, cli, home, tmp_path):
    chat.say("/start")
    cli("backup", copy := tmp_path / "copy.db")
    chat.send(xy_years(2006))
    old = chat.button("Co s tím?").data
    chat.desk.store.close()
    cli("restore", copy)
    (chat := Chat(home)).say("/sample")
    assert "neplatí" in chat.press(old)


def test_a_button_from_before_delete_opens_no_other_firm(chat):
    chat.send(xy_years(2006))
    old = chat.button("Co s tím?").data
    chat.say("/delete")
    assert "jsou smazány" in chat.tap("Ano")
    chat.say("/sample")
    assert "neplatí" in chat.press(old)


def test_import_says_when_it_starts_a_new_database(process, home):
    first, second = (process("import", "--user", 1, *sample_paths("xy")) for _ in range(2))
    assert str(home) in first.stderr and (first.returncode, second.stderr) == (0, "")


def test_the_operators_command_has_the_services_folder_settings_and_user():
    unit, command = ((ROOT / "deploy" / name).read_text() for name in ("rozvaha.service", "rozvaha-admin"))
    for pattern in (r"ROZVAHA_HOME=\S+", r"EnvironmentFile=(\S+)", r"ExecStart=(\S+)"):
        assert re.findall(pattern, unit)[0] in command
    assert f"runuser -u {re.findall(r'User=(.+)', unit)[0]} " in command
