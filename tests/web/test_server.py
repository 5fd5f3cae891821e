"""Who gets in, what is kept, and the limits."""

import base64
import socket
import sqlite3
import sys
import time
from contextlib import closing

import pytest

from analytics.readers.limits import LIMITS, MEGABYTE
from bot.records.account import LOCAL_USER
from bot.records.messages import KEPT_LINES, Reply
from bot.store import transcript
from bot.web.chat import WebChat
from tests.support.chat import Chat
from tests.support.firms import typical_text


def test_only_our_own_page_with_the_secret_gets_in(web):
    web.say("/sample")
    chart = web.say("/forecast")["id"]
    root, secret = web.address.removesuffix("/").rsplit("/", 1)
    port = root.rpartition(":")[2]
    foreign = [{"Origin": "https://example.org"}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"}]
    foreign += [
        {"Host": f"example.org:{port}"},
        {"Host": f"example.org:{port}", "Origin": f"http://example.org:{port}"},
    ]
    for path in ("", "chat.js", "messages", f"files/{chart}"):
        refused = [web.client.get(f"{root}/{wrong}{path}") for wrong in ("", f"{secret[:-1]}/", f"{secret}x/", "ž/")]
        refused += [web.client.get(path, headers=headers) for headers in foreign]
        assert {each.status_code for each in refused} == {403}
        assert not any(secret in each.text or "Prefa" in each.text for each in refused)
        allowed = web.client.get(path, headers={"Origin": root})
        assert allowed.status_code == 200 and "default-src 'none'" in allowed.headers["Content-Security-Policy"]
    posts = [web.client.post("messages", data={"text": "/delete"}, headers=headers) for headers in foreign]
    assert {each.status_code for each in (*posts, web.client.post(f"{root}/messages", data={"text": "x"}))} == {403}
    assert web.client.post(f"{root}/wrong/messages", content=b"x" * 5 * MEGABYTE).status_code == 403
    assert web.post(open="yes") == []
    assert root.startswith("http://127.0.0.1:") and len(secret) >= 32 and secret not in web.log.read_text()
    with socket.create_server(("127.0.0.2", int(port))):  # it could not be bound if the server listened everywhere
        assert web.client.get(web.address.removesuffix("/")).headers["Location"] == f"/{secret}/"


def test_a_request_that_makes_no_sense_is_refused(web):
    assert [web.client.get(path).status_code for path in ("files/99", "none.js", "%2e%2e/chat.py")] == [404] * 3
    broken = web.client.post("messages", content=b"x", headers={"Content-Type": "multipart/form-data; boundary=a"})
    others = web.client.post("messages"), web.client.get("messages?after=x")
    assert [each.status_code for each in (broken, *others)] == [400] * 3
    assert "neplatí" in web.post(button="nothing:1")[-1]["text"]


def test_a_busy_port_is_named(web):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = web.run("web", "--port", port)
    assert (done.returncode, done.stdout) == (2, "") and f"Port {port} už používá" in done.stderr


def test_the_upload_limits_hold(web):
    large = b"x" * (LIMITS["megabytes"] * MEGABYTE + 1)
    assert "limit 20 MB" in web.post([("a.csv", large)])[-1]["text"]
    assert "nejvýš 200 MB" in web.post([("a.csv", large)] * 10)[-1]["text"]
    assert "nejvýš 50 souborů" in web.post([("a.csv", b"a;1")] * 51)[-1]["text"]


def test_the_terminal_and_a_later_start_share_the_conversation(start_web, process):
    first = start_web()
    first.post([("novak.tsv", typical_text("novak").encode())])
    assert first.stop() == 0
    assert "Stavby Novák" in process("chat", stdin="/verdict\n/bank\n").stdout
    second = start_web()
    shown = [each["text"] for each in second.post(open="yes")]
    assert second.address.split("/")[3] != first.address.split("/")[3]
    assert shown[0] == "📎 novak.tsv" and "O kolik chcete banku požádat?" in shown[-1]
    assert second.post(open="yes") == []


def test_what_is_kept_is_exported_and_deleted(web, home):
    web.say("/sample")
    web.say("tajná otázka")
    chart = web.client.get(f"files/{web.say('/forecast')['id']}").content
    web.say("/export")
    download = web.client.get(f"files/{web.say('/export')['id']}")
    kept = download.json()["conversation"]
    assert download.headers["Content-Disposition"].startswith("attachment")
    assert ("user", "tajná otázka") in [(each["from"], each["text"]) for each in kept]
    assert [each["file"]["base64"] for each in kept if each["file"]] == [base64.b64encode(chart).decode(), None]
    web.tap(web.say("/delete"), "Ano")
    stored = b"".join(path.read_bytes() for path in home.iterdir())
    assert not any(each in stored for each in ("tajná".encode(), b"Prefa", b"PNG"))
    assert len(web.client.get("messages").json()["messages"]) == 1


def test_clearing_the_conversation_keeps_the_firms(web):
    web.say("/sample")
    web.post(clear="yes")
    assert "Prefa" not in web.client.get("messages").text and "Prefa" in web.say("/verdict")["text"]


def test_a_locked_database_is_told(web, home):
    with closing(sqlite3.connect(home / "rozvaha.db")) as other:
        other.execute("BEGIN IMMEDIATE")
        assert "atabáz" in web.client.post("messages", data={"text": "/sample"}).json()["error"]
    assert "Prefa" in web.say("/sample")["text"]


def test_the_browser_is_opened_without_the_secret_on_its_command_line(start_web, tmp_path, monkeypatch):
    (browser := tmp_path / "browser").write_text(f"#!{sys.executable}\nimport os, sys\nos.symlink(sys.argv[1], 'told')")
    browser.chmod(0o700)
    monkeypatch.setenv("BROWSER", str(browser))
    web, deadline = start_web("--port", "0"), time.monotonic() + 60
    while not (tmp_path / "told").is_symlink() and time.monotonic() < deadline:
        time.sleep(0.05)
    launcher = web.home / (tmp_path / "told").readlink().name
    assert web.address in launcher.read_text() and launcher.stat().st_mode & 0o077 == 0
    assert web.stop() == 0 and not launcher.exists()


@pytest.fixture
def local(home):
    return Chat(home, user=LOCAL_USER)


def texts(chat):
    return [line.text for line in transcript.lines(chat.desk.store, LOCAL_USER)]


def test_a_pasted_table_is_read_but_not_kept(local):
    WebChat(local.desk).say(typical_text("novak"))
    assert texts(local)[0].startswith("📋") and local.firm.name == "Stavby Novák s.r.o."


def test_two_pasted_payments_are_not_kept_and_a_long_question_is(local):
    chat, question = WebChat(local.desk), "Dobrý den,\n\njak jsme na tom?\nDěkuji"
    for text in ("Datum;Částka;Protistrana\n1.10.2026;-32000;Soukromá Osoba", "/cancel", question):
        chat.say(text)
    assert question in texts(local) and "Soukromá" not in "".join(texts(local))


def test_only_the_latest_messages_are_kept(local):
    transcript.add(local.desk.store, LOCAL_USER, 0, [Reply(str(n)) for n in range(KEPT_LINES + 5)])
    assert texts(local) == [str(n) for n in range(5, KEPT_LINES + 5)]


def test_a_reminder_reaches_the_page_once(local):
    local.send(typical_text("novak"))
    local.now += 100 * 86400
    chat = WebChat(local.desk)
    for _ in range(2):
        chat.remind()
        chat.collect()
    assert texts(local) == [chat.words("view.alert.reminder")]
