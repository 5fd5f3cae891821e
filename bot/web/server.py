"""Listening on loopback until told to stop."""

import asyncio
import errno
import logging
import os
import secrets
import signal
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application

from analytics.problems import Refusal
from bot.desk import Desk
from bot.store.database import private_file
from bot.web import handlers
from bot.web.chat import WebChat
from bot.web.guard import Missing

_LOOPBACK = "127.0.0.1"
_REMINDER_SECONDS = 60


def serve(desk: Desk, port: int, *, opens_browser: bool) -> None:
    try:
        (listener,) = bind_sockets(port, _LOOPBACK)
    except OSError as error:
        code = "web_port_busy" if error.errno == errno.EADDRINUSE else "web_port_failed"
        raise Refusal(code, port=port, cause=error.strerror) from None
    logging.getLogger("tornado").setLevel(logging.CRITICAL)  # its entries quote addresses, which hold the secret
    chat, launcher = WebChat(desk), desk.config.home / f"open-{os.getpid()}.html"
    try:
        asyncio.run(_run(chat, listener, launcher if opens_browser and _has_a_screen() else None))
    finally:
        launcher.unlink(missing_ok=True)


async def _run(chat: WebChat, listener: socket.socket, launcher: Path | None) -> None:
    port, secret, stopping = listener.getsockname()[1], secrets.token_urlsafe(24), asyncio.Event()
    application = Application(
        [
            (r"/[^/]+/messages", handlers.Messages, {"chat": chat}),
            (r"/[^/]+/files/(\d{1,15})", handlers.File, {"chat": chat}),
            (r"/[^/]+/(|[a-z]+\.(?:css|js|svg))", handlers.Page),
        ],
        default_handler_class=Missing,
        secret=secret,
        hosts={f"{name}:{port}".removesuffix(":80") for name in (_LOOPBACK, "localhost")},
        language=chat.desk.config.language,
    )
    server = HTTPServer(application)
    server.add_socket(listener)
    for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(each, stopping.set)
    print(address := f"http://{_LOOPBACK}:{port}/{secret}/", flush=True)
    print(chat.words("web.running"), file=sys.stderr)
    if launcher:
        _open_browser(address, launcher)
    reminders = asyncio.create_task(_remind(chat))
    await stopping.wait()
    reminders.cancel()
    server.stop()
    await asyncio.to_thread(chat.close)
    await server.close_all_connections()


async def _remind(chat: WebChat) -> None:
    while True:
        with suppress(Refusal):
            await chat.in_turn(chat.remind)
        await asyncio.sleep(_REMINDER_SECONDS)


def _has_a_screen() -> bool:
    """Without one, a text browser would take over the terminal."""
    return sys.platform == "darwin" or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))


def _open_browser(address: str, launcher: Path) -> None:
    """Through a private file, as every user of the computer can read a browser's command line."""
    private_file(launcher, launcher.parent)
    launcher.write_text(f'<!doctype html><meta http-equiv="refresh" content="0; url={address}"><title>Rozvaha</title>')
    threading.Thread(target=webbrowser.open, args=(launcher.resolve().as_uri(),), daemon=True).start()
