"""From a key press to the reply on the page, in Chromium on a warm server.

Usage: python -m benchmarks.web [--screenshot FILE]
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from tests.support.firms import ROOT, sample_paths
from tests.support.web import Owner, RunningWeb, chromium

MESSAGES = (
    "/verdict",
    "/advice",
    "vyplatí se mi faktoring na 3 mil.?",
    "proč mi klesl zisk?",
    "jaký bude zisk příští rok?",
    "/cash",
    "/forecast",
)
ROUNDS = 15
_TIMED = """text => new Promise(done => {
  const started = performance.now(), log = document.getElementById("log");
  const watcher = new MutationObserver(() => {
    if (log.lastChild.classList.contains("own")) return;
    watcher.disconnect();
    requestAnimationFrame(() => done(performance.now() - started));
  });
  watcher.observe(log, { childList: true });
  document.getElementById("text").value = text;
  document.getElementById("composer").requestSubmit();
})"""


def measure(owner: Owner) -> None:
    owner.pick(*sample_paths("prefa"))
    owner.pick(ROOT / "examples" / "bank-statement.csv")
    taken: dict[str, list[float]] = {text: [] for text in MESSAGES}
    for _ in range(ROUNDS + 1):
        for text, times in taken.items():
            times.append(owner.page.evaluate(_TIMED, text))
            owner.settle()
    for text, (_, *warm) in taken.items():
        print(f"{text}: median {statistics.median(warm):.0f} ms, slowest {max(warm):.0f} ms")


def photograph(owner: Owner, path: Path) -> None:
    """The README's picture."""
    owner.tap("Sample firm")
    owner.last.evaluate("each => each.scrollIntoView()")
    owner.page.screenshot(path=path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--screenshot", type=Path)
    picture = parser.parse_args().screenshot
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        web = RunningWeb(Path(folder) / "home", LANG="en" if picture else "cs")
        try:
            owner = Owner(browser, web.address, {"width": 860, "height": 600})
            photograph(owner, picture) if picture else measure(owner)
        finally:
            web.stop()


if __name__ == "__main__":
    main()
