"""The manual's examples run, and what it shows is what the product does."""

import glob
import re
import shlex

import pytest

from scripts import reference_page
from tests.support.chat import Chat
from tests.support.firms import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def commands(page):
    lines = (shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines())
    return [words[1:] for words in lines if words[0] == "./run" and words[1:]]


@pytest.fixture
def beside_the_examples(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands_run(cli, beside_the_examples, page):
    for words in commands(page):
        assert cli(*(found for word in words for found in (sorted(glob.glob(word)) if "*" in word else [word])))  # noqa: PTH207


def test_the_python_example_runs(beside_the_examples):
    (example,) = blocks(ROOT / "docs" / "scripting.md", "python")
    exec(example, names := {})
    assert len(names["ranked"]) == 9


def test_the_example_rule_is_valid(cli, tmp_path):
    (example,) = blocks(ROOT / "docs" / "rules.md", "toml")
    (tmp_path / "own.toml").write_text(example, "utf-8")
    assert cli("rules", "check", tmp_path, "--json")["rules"] == cli("rules", "check", "--json")["rules"] + 1


def test_the_readmes_transcript_is_real(home):
    question, _, answer = blocks(PAGES[0], "chat")[0].partition("\n")
    said = Chat(home, language="en").say("/sample", question.removeprefix("> "))
    assert len(answer) > 100 and " ".join(answer.split()) in " ".join(said.split())


def test_the_guides_questions_are_understood(chat):
    tables = re.findall(r"\| Chcete \|.*?\n\n", (ROOT / "docs" / "pruvodce.md").read_text("utf-8"), re.DOTALL)
    rows = [row for table in tables for row in table.strip().splitlines()[2:]]
    questions = [each for row in rows for each in row.split("|")[2].strip().split(" · ")]
    chat.say("/sample")
    chat.say("jaké bude počasí?")
    shrug = chat.replies[0].text
    assert len(questions) > 10 and [each for each in questions if shrug in chat.say(each)] == []


def test_the_reference_is_current():
    assert reference_page.PAGE.read_text("utf-8") == reference_page.page(), "run: python -m scripts.reference_page"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")(?!https:)([^)"#]+)', page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
