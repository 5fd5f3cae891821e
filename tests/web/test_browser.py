"""The page in real Chromium."""

import pytest
from playwright.sync_api import expect

from tests.support import writers
from tests.support.documents import CHROMIUM, pages_of
from tests.support.firms import ROOT, random_rows, sample_paths, typical_text, xy_years
from tests.support.web import PHONE, Owner, chromium

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
HOSTILE = '<img src=x onerror="alert(1)"><b>Zlá</b> s.r.o.'
DROP = """files => {
  const dataTransfer = new DataTransfer();
  for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def owner(browser, web):
    owner = Owner(browser, web.address)
    yield owner
    owner.page.context.close()


def import_a_bad_year(web, folder):
    for year in (2006, 2007):
        (path := folder / f"{year}.tsv").write_text(xy_years(year), "utf-8")
        assert web.run("import", "--user", 0, "--firm", "Společnost XY", path).returncode == 0


def test_an_owners_visit(owner, web, tmp_path):
    verdict = owner.pick(*sample_paths("prefa"))
    assert "Prefa Brno, a. s. 2017: šedá zóna" in verdict and "IN05 1,09" in verdict
    assert "Faktoring 3,00 mil. Kč na 53 dní by uvolnil 2,40 mil. Kč" in owner.say("vyplatí se mi faktoring na 3 mil.?")
    assert "12,8 mil. Kč" in owner.say("jaký byl zisk v roce 2016?")

    owner.pick(ROOT / "examples" / "bank-statement.csv")
    expect(owner.page.get_by_text("Nejníž budete")).to_be_visible()
    expect(owner.last.get_by_role("img")).not_to_have_js_property("naturalWidth", 0)

    owner.say("/bank")
    owner.say("20 mil.")
    owner.tap("5 let", "Stroje", "Vytvořit")
    with owner.page.expect_download() as download:
        owner.last.get_by_role("link").click()
    assert download.value.suggested_filename.endswith(".pdf")
    assert "20 000 000 Kč" in pages_of(download.value.path())[0]

    import_a_bad_year(web, tmp_path)
    expect(owner.page.locator("article.alert").first).to_contain_text("Upozornění: Společnost XY 2007")

    before = owner.page.locator("article").all_inner_texts()
    owner.does(owner.page.reload)
    assert owner.page.locator("article").all_inner_texts()[: len(before)] == before
    assert owner.faults == [] and all(each.startswith(web.address) for each in owner.requests)


def test_hostile_names_in_dropped_files_stay_text(owner):
    name = '<svg onload=alert(1)>"\\ 100%.tsv'
    statement = typical_text("novak").replace("Stavby Novák s.r.o.", HOSTILE)
    assert HOSTILE in owner.does(lambda: owner.page.evaluate(DROP, [[name, statement]]))
    expect(owner.page.locator("article.own")).to_contain_text(name)
    owner.say("/firms")
    expect(owner.last.get_by_role("button", name="<img").first).to_be_visible()
    owner.say("<script>alert(1)</script>")
    assert owner.page.locator("#log :is(img, b, svg, script)").count() == 0 and owner.faults == []


def test_a_phone_in_english_from_the_keyboard(browser, web):
    owner = Owner(browser, web.address, PHONE, color_scheme="dark")
    page = owner.page
    for _ in range(2):  # from the message box, past the paper clip
        page.keyboard.press("Shift+Tab")
    owner.does(lambda: page.keyboard.press("Enter"))
    expect(page.locator("html")).to_have_attribute("lang", "en")
    expect(page.get_by_role("textbox", name="Message")).to_be_focused()
    owner.say("/sample")
    owner.say("x" * 300)
    assert "2018" in owner.say("/forecast")
    assert page.evaluate("[document.body, document.querySelector('main')].map(e => e.scrollWidth)") == [360, 360]
    page.context.close()


def test_a_scan_shows_its_progress_and_outlives_a_reload(owner, tmp_path):
    parts = writers.tables([random_rows(1), random_rows(2)], writers.Style(depth=2))
    (scan := tmp_path / "scan.pdf").write_bytes(writers.as_scan(writers.as_pdf(parts)))
    owner.page.locator("#files").set_input_files(scan)
    expect(owner.page.get_by_role("status")).to_contain_text("Čtu sken: strana")
    owner.page.reload()
    expect(owner.page.get_by_text("Načteno")).to_be_visible()


def test_an_alert_that_came_while_the_page_was_closed_is_in_view(owner, web, tmp_path):
    owner.tap("Ukázková firma")
    owner.page.goto("about:blank")
    import_a_bad_year(web, tmp_path)
    owner.page.goto(web.address)
    expect(owner.page.locator("article.alert").first).to_be_in_viewport()
    owner.page.keyboard.press("PageUp")
    expect(owner.page.get_by_text("Silné stránky")).to_be_in_viewport()


def test_deleting_empties_the_page(owner):
    owner.tap("Ukázková firma")
    owner.say("/delete")
    assert "smazány" in owner.tap("Ano") and owner.page.locator("article").count() == 1


def test_a_message_to_a_stopped_server_is_kept_in_the_box(owner, web):
    assert web.stop() == 0
    owner.page.get_by_role("textbox").fill("jak jsme na tom?")
    owner.page.keyboard.press("Enter")
    expect(owner.page.get_by_role("alert")).to_contain_text("neodpovídá")
    expect(owner.page.get_by_role("textbox")).to_have_value("jak jsme na tom?")
