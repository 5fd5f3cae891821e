"""`rozvaha web` as a process, and a browser to open it in."""

import os
import subprocess
from contextlib import contextmanager

import httpx
from playwright.sync_api import expect, sync_playwright

from tests.support.bot_api import COMMAND, environment
from tests.support.documents import CHROMIUM

INSTALLED = os.environ.get("INSTALLED_ROZVAHA")  # scripts/check-package names the command of an installed wheel
DESKTOP, PHONE = {"width": 1100, "height": 800}, {"width": 360, "height": 740}
expect.set_options(timeout=60_000)


class RunningWeb:
    def __init__(self, home, *arguments, **settings):
        self.home, self.log, self.settings = home, home.parent / f"{home.name}.log", environment(home, **settings)
        self.command = [INSTALLED] if INSTALLED else COMMAND
        if INSTALLED:
            del self.settings["PYTHONPATH"]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [*self.command, "web", *(arguments or ["--no-browser"])],
                env=self.settings,
                cwd=home.parent,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.log.read_text()
        self.client, self.seen = httpx.Client(base_url=self.address, trust_env=False, timeout=120), 0

    def post(self, files=(), **fields):
        """The messages that are new since the last call."""
        sent = [("file", each) for each in files]
        news = self.client.post(f"messages?after={self.seen}", data=fields, files=sent).raise_for_status().json()
        self.seen = news["messages"][-1]["id"] if news["messages"] else self.seen
        return news["messages"]

    def say(self, text):
        return self.post(text=text)[-1]

    def tap(self, message, label):
        button = next(each for each in message["buttons"] if label in each["label"])
        return self.post(button=button["data"], label=button["label"])[-1]

    def run(self, *arguments):
        command = [*self.command, *map(str, arguments)]
        return subprocess.run(
            command, env=self.settings, cwd=self.home.parent, capture_output=True, text=True, timeout=90
        )

    def stop(self):
        self.client.close()
        self.process.terminate()
        self.process.communicate(timeout=30)
        return self.process.returncode


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-quic"])
        yield browser
        browser.close()


class Owner:
    """At the page."""

    def __init__(self, browser, address, viewport=DESKTOP, **options):
        self.page = browser.new_context(viewport=viewport, **options).new_page()
        self.faults, self.requests = [], []
        self.page.on("pageerror", lambda error: self.faults.append(error.message))
        self.page.on("console", lambda entry: entry.type == "error" and self.faults.append(entry.text))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(address)
        self.last = self.page.locator("article").last
        expect(self.last).to_be_visible()
        self.settle()

    def settle(self):
        expect(self.page.get_by_role("status")).to_be_empty()

    def does(self, action):
        with self.page.expect_response(lambda response: response.request.method == "POST", timeout=120_000):
            action()
        self.settle()
        return self.last.inner_text().replace("\u00a0", " ")

    def say(self, text):
        self.page.get_by_role("textbox").fill(text)
        return self.does(lambda: self.page.keyboard.press("Enter"))

    def tap(self, *labels):
        return [self.does(self.last.get_by_role("button", name=label).first.click) for label in labels][-1]

    def pick(self, *files):
        with self.page.expect_file_chooser() as chooser:
            self.page.locator("#attach").click()
        return self.does(lambda: chooser.value.set_files(list(files)))
