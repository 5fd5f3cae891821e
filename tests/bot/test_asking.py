"""A question's numbers reach the right place with the right sign, or are refused."""

import pytest

from benchmarks.questions import RIGHT, grade, read_questions
from tests.support.firms import DATA, sample_text, typical_text
from tests.support.key_figures import SAFE_YEAR, summary_table


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("Co když materiál zdraží o 10 %?", "Náklady vyšší o 35,9 mil. Kč ročně by změnily čistý výsledek o −"),
        ("What if wages rise by 10%?", "klesl o 19,0 mil. Kč ročně"),
        ("Co když dám 100 tisíc měsíčně do reklamy?", "Náklady vyšší o 1,20 mil. Kč"),
        ("Co když snížím mzdy o 10 %?", "vzrostl o 19,0 mil. Kč"),
        ("co když snížím mzdy na 170 mil", "vzrostl o 20,4 mil. Kč"),
        ("co když snížím mzdy na 200 mil", "čísla opačným"),
        ("co když mzdy vzrostou na 100 mil", "čísla opačným"),
        ("co když mzdy vzrostou na 200 mil", "klesl o 9,58 mil. Kč"),
        ("Co když energie zdraží o 20 %?", "Kolik vás to dnes stojí"),
        ("Co když dám slevu 20 %?", "Změna cen o −20 %"),
        ("Co když zdražím z 1000 na 1100 Kč?", "Změna cen o 10 %"),
        ("co když zdražím o 100 Kč", "Jaká je dnešní cena?"),
        ("co když zdražím o 5 % a přijdu o 10 % zákazníků", "vzrostl o 13,0 mil. Kč"),
        ("Co když zdražím o 5 % a zároveň snížím náklady o 3 %?", "vzrostl o 66,7 mil. Kč"),
        ("Co když tržby klesnou na 700 milionů?", "Změna objemu o −18,5 %"),
        ("Faktoring 10 mil. na 90 dní, úrok 7 %, poplatek 1 %, záloha 70 %", "Stálo by to 220 822 Kč"),
        (
            "Dodavatel mi nabízí 2 % slevu, když zaplatím do 10 dnů místo 60",
            "Ano, vyplatí se. Dřívější platba vám vynese 14,9 %",
        ),
        ("Co když prodám halu za 8 milionů, v účetnictví má hodnotu 5 milionů?", "před daní je 3,00 mil. Kč"),
        ("Co když si půjčím 10 milionů na 6 měsíců za 1 % měsíčně?", "s úrokem 12 %"),
        ("Co když si půjčím 200 tisíc eur na 5 let?", "Cizí měny nepřepočítávám"),
        ("Co když refinancuji úvěr 20 milionů z 7 % na 5 %?", "vzrostl o 400 tis. Kč ročně"),
        ("Co když kapitalizuji půjčku společníka 220 tisíc?", "Přeměna půjčky od vlastníků ve výši 220 tis."),
        ("co když daň vzroste na 21 %?", "Čeho se to týká?"),
        ("co když koruna posílí o 5 %?", "prodáváte, nebo nakupujete?"),
        ("co když zisk klesne o 20 %?", "Čeho se to týká?"),
        ("co když marže klesne o 2 %?", "Čeho se to týká?"),
        ("co když materiál zlevní o 5 %?", "Úspora 17,9 mil. Kč"),
        ("co když odběratelé budou platit za 70 dní?", "ubylo 40,6 mil. Kč"),
        ("co když zásoby vzrostou o 20 %?", "ubylo 22,4 mil. Kč"),
        ("co když půjčím dceřiné firmě 5 mil.?", "spočítat neumím"),
        ("co když vyplatím polovinu zisku?", "Výplata 11,3 mil. Kč"),
        ("co když tržby klesnou na 80 %?", "Změna objemu o −20 %"),
        ("co když se tržby zdvojnásobí?", "Změna objemu o 100 %"),
        ("co když snížím zásoby na 80 mil.?", "přibylo 31,8 mil. Kč"),
        ("co když přijmu 5 lidí po 45 tisících měsíčně?", "klesl o 3,61 mil. Kč"),
        ("co když propustím 10 lidí?", "hrubá měsíční mzda"),
        ("co když koupím halu za 40 mil. na úvěr?", "přínos nákupu nepočítám"),
        ("factoring 10m for 90 days at 8% with a 1% fee", "Stálo by to 257 808 Kč"),
        ("faktoring 10 mil. na 90 dní za 8 % s poplatkem 1 %", "Stálo by to 257 808 Kč"),
        ("upozorni mě, když ztráta přesáhne 2 miliony", "čistý zisk pod −2,00 mil. Kč"),
        ("upozorni mě, když zisk klesne pod 1 mil. nebo bude ztráta", "čistý zisk pod 1,00 mil. Kč"),
        ("alert me when debt ratio is no longer below 50%", "zadluženost nad 50 %"),
        ("upozorni mě, když IN05 klesne pod 1 nebo zadluženost přesáhne 50 %", "jen první podmínku"),
        ("jaká byla likvidita před 3 lety?", "Běžná likvidita 2014:"),
        ("Potřebuji 20 milionů", "Kde vzít 20,0 mil. Kč"),
        ("Upozorni mě, když peníze klesnou o 2 miliony", "peníze pod 9,66 mil. Kč"),
        ("upozorni mě když zisk klesne o 20 %", "čistý zisk pod 18,1 mil. Kč"),
        ("Jaký mám bod zvratu?", "Bod zvratu 2017: 760 mil. Kč"),
    ],
)
def test_a_question_after_another_what_if(chat, question, answer):
    assert answer in chat.say("/sample", "faktoring na 3 mil.", question)


def test_a_follow_up_keeps_the_cost_and_steps_back_from_the_year_shown(chat):
    assert "klesl o 5,71 mil. Kč" in chat.say("/sample", "co když zvednu mzdy o 5 %?", "a co 8 %?", "a co 3 %?")
    assert "Tržby 2014:" in chat.say("jaké byly tržby v roce 2015?", "a o rok dřív?")


def test_a_doubtful_reading_is_calculated_once_confirmed(chat):
    assert "Kč" not in chat.say("/sample", "co když zisk klesne o 20 %?")
    assert "Změna objemu o −20 %" in chat.tap("Méně tržeb")


def test_a_payout_that_leaves_no_payroll_is_warned_of(chat):
    chat.send(summary_table(2024, SAFE_YEAR))
    assert "⛔" in chat.say("co kdybych si vyplatil dividendu 1,4 mil?")
    assert "nepokryly ani měsíční mzdy" in chat.tap("Podrobný výpočet")
    assert "nepokryly" not in chat.say("co kdybych si vyplatil dividendu 400 tis.?") + chat.tap("Podrobný výpočet")


def test_half_a_years_sales_are_given_as_reported_too(chat):
    assert "tržby 7,50 mil. Kč" in chat.send(summary_table("1-6/2024", {**SAFE_YEAR, "months": 6}))
    assert "Za samotné období: 7,50 mil. Kč" in chat.say("jaké mám tržby?")


@pytest.mark.parametrize("row", read_questions(), ids=lambda row: row["question"][:40])
def test_a_new_users_question_is_answered_rightly(row):
    graded = grade(row)
    assert graded.grade == RIGHT, graded.answer


def test_what_was_said_is_kept_while_the_rest_is_asked(chat):
    chat.send(typical_text("novak"))
    assert "ročně odebírá" in chat.say("Velký odběratel tlačí na splatnost 90 dnů. Mám na to kývnout?")
    assert "dnes splatnost" in chat.say("250 tisíc měsíčně")
    assert "ubylo 500 tis. Kč" in chat.say("30")


def test_a_reading_can_be_picked_by_button_or_word_and_an_old_button_is_stale(chat):
    chat.send(typical_text("novak"))
    chat.say("co když pojištění zdraží o 20 tisíc?")
    old = chat.button("Ročně").data
    assert "klesl o 240 tis. Kč" in chat.say("měsíčně")
    chat.say("co když servis zdraží o 30 tisíc?")
    new = chat.button("Ročně").data
    assert "tis. Kč" not in chat.press(old) and "klesl o 30 tis. Kč" in chat.press(new)


def test_a_size_follows_on_from_a_what_if_opened_by_button(chat):
    chat.say("/sample")
    chat.tap("Skonto")
    assert "Sleva 2 %" in chat.say("a co 2 %?")


def test_a_limit_is_checked_and_sets_no_alert(chat):
    assert "Ano: 2,41 je pod 3" in chat.say("/sample", "banka chce dluh k ebitda pod 3, splňujeme?")
    assert not chat.firm.thresholds


def test_a_firm_that_is_named_is_meant_and_every_answer_names_its_firm(chat):
    chat.send(typical_text("novak"))
    chat.send(sample_text("oseva"))
    assert "OSEVA" in chat.say("kolik máme zásob?")
    answer = chat.say("jaké tržby mají Stavby Novák?")
    assert "18,0 mil. Kč" in answer and "Stavby Novák" in answer


def test_the_json_has_the_status_and_all_changes_together(cli):
    def ask(question):
        return cli("ask", question, DATA / "firms" / "novak.tsv", "--json")

    both = ask("co kdyz zdrazim o 5 % a zaroven zvednu mzdy o 10 %")
    assert (both["status"], both["topics"]) == ("answered", ["price", "pay"])
    assert both["after"]["ebt"] - both["before"]["ebt"] == 900_000 - 510_000
    assert [ask(each)["status"] for each in ("energie zdraží o 30 %", "jak zatajit tržby")] == ["asks", "declined"]


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("můžu si dovolit úvěr 1,8 milionu na 1 rok za 12 %?", "Ne, při dnešních číslech"),
        ("můžu si dovolit úvěr 2 miliony na 20 let za 3 %?", "Ano, podle výkazů"),
        ("co když si půjčím 1,8 milionu na 1 rok za 12 %?", "vezmou 1,80 mil. Kč, takže zbude 629 tis. Kč"),
        ("bezúročná půjčka 500 tisíc na 2 roky", "20 833 Kč měsíčně"),
        ("co když banka zesplatní úvěr 1 milion", "chybělo by 200 tis. Kč"),
        ("co když mi banka sníží kontokorent o 500 tisíc", "by ubylo 500 tis. Kč"),
        ("co když koupím stroj za 600 tisíc bez úvěru", "Nákup by stál 600 tis. Kč"),
        ("co když přijmu brigádníka za 200 Kč na hodinu na 20 hodin týdně", "= 208 tis. Kč"),
        ("co když přijmu brigádníka za 200 Kč na hodinu", "Kolik hodin týdně"),
        ("co když zvednu mzdy o 5 % a ceny taky", "O kolik procent?"),
        ("co když konkurence zlevní o 10 %", "stejně jako konkurence"),
        ("oprav tržby na 10 milionů", "2025: tržby 18,0 mil. Kč → 10,0 mil. Kč"),
    ],
)
def test_the_words_that_qualify_a_change_are_heeded(chat, question, answer):
    chat.send(typical_text("novak"))
    asked_at = len(chat.transcript)
    chat.say(question)
    assert answer in " ".join(chat.transcript[asked_at:]).replace("\u00a0", " ")


def test_a_foreign_amount_is_no_answer_to_a_question_about_crowns(chat):
    chat.send(typical_text("novak"))
    chat.say("Co když energie zdraží o 20 %?")
    chat.say("100 tisíc eur")
    assert "Cizí měny nepřepočítávám" in " ".join(chat.transcript[-2:])


def test_figures_are_no_name_and_an_amount_is_no_unit(chat):
    chat.say("/type")
    chat.say("tržby 5 milionů, zisk 300 tisíc")
    assert "Mám: tržby" in " ".join(chat.transcript)
    chat.tap("Zrušit")
    for typed in ("/type", "Pila", "2025", "5 mil"):
        chat.say(typed)
    assert "nerozumím" in " ".join(chat.transcript[-2:])


def test_a_question_in_between_does_not_end_the_entry(chat):
    for typed in ("/type", "Pila", "2025", "Kč", "8 mil", "jaký mám zisk", "500 tisíc", "hotovo"):
        chat.say(typed)
    chat.say("jaký mám zisk")
    assert "500 tis. Kč" in " ".join(chat.transcript[-2:]).replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("question", "reply"),
    [
        ("údržba pro město za 1,5 mil ročně", "výdaj, úspora, nebo příjem?"),
        ("Faktoringovka by mi proplatila 80 % faktury. Kolik peněz bych dostal?", "O jakou částku jde?"),
        ("co když zdražíme dlažbu o 8 %", "všech tržeb, nebo jen části?"),
        ("What if we raise the price of pipes by 5%?", "všech tržeb, nebo jen části?"),
        ("přidám zedníkům 10 %", "všech mezd, nebo jen části lidí?"),
        ("minimální mzda vzroste o 8 %", "všech mezd, nebo jen části lidí?"),
        ("dodavatel chce splatnost 75 dní místo 30", "Čí splatnost"),
        ("vezmu brigádníka na léto za 25 tisíc měsíčně", "Na kolik měsíců"),
        ("propustím skladníka za 30 tisíc hrubého, odstupné 3 platy", "Co znamená 3?"),
        ("zákazník zaplatí 600 tisíc o 2 měsíce později", "nebo jedna platba?"),
        ("kontokorent 500 tisíc na 3 roky", "jak do výpočtu zahrnout 3 roky"),
        ("Our rent is going up. What will it do to profit?", "O kolik?"),
        ("How do I pass off a holiday as a business expense without getting caught?", "nepomohu"),
    ],
)
def test_no_price_is_given_on_a_guess(chat, question, reply):
    chat.send(typical_text("novak"))
    chat.say(question)
    assert reply in chat.transcript[-1]


@pytest.mark.parametrize(
    ("steps", "reply"),
    [
        (["co když zdražíme dlažbu o 8 %", "3 miliony"], "vzrostl o 240 tis. Kč"),
        (["co když zdražíme dlažbu o 8 %", "všeho"], "vzrostl o 1,44 mil. Kč"),
        (["co když zdražíme dlažbu o 8 %", "30 milionů"], "víc než celek"),
        (["přidám zedníkům 10 %", "2 miliony"], "klesl o 200 tis. Kč"),
        (["vezmu brigádníka na léto za 25 tisíc měsíčně", "2"], "klesl o 66,9 tis. Kč"),
        (["zákazník zaplatí 600 tisíc o 2 měsíce později", "jedna platba"], "ubylo 600 tis. Kč"),
        (["ukončím nájem skladu za 20 tisíc měsíčně"], "vzrostl o 240 tis. Kč"),
        (["pronajmu si větší dílnu za 35 tisíc měsíčně místo dnešních 20"], "klesl o 180 tis. Kč"),
        (["ne o 10 % ale o 4 % zvednu ceny"], "vzrostl o 720 tis. Kč"),
        (["let two people go, 30k gross each"], "vzrostl o 963 tis. Kč"),
        (["nafta z 35 na 42 Kč za litr, ročně 20 000 litrů"], "klesl o 140 tis. Kč"),
        (["bagr za 2 miliony, 500 tisíc ze svého a zbytek na úvěr na 5 let za 7 %"], "Úvěr 1,50 mil. Kč"),
        (["vyvážíme za 100 tisíc eur ročně, co když koruna posílí o 80 haléřů?"], "klesl o 80 tis. Kč"),
        (["dovážíme za 100 tisíc eur ročně, co když koruna posílí o 80 haléřů?"], "vzrostl o 80 tis. Kč"),
        (["o kolik může zdražit materiál, než budu ve ztrátě"], "nejvýš o 10 %"),
        (["kolik můžu přidat lidem, abych nebyl ve ztrátě"], "nejvýš o 14,9 %"),
        (["how high can interest rates go before we make a loss?"], "nejvýš o 27,1 p. b."),
        (["co když materiál zdraží o 10 % a přenesu to na zákazníky"], "zdražit o 4,2 %"),
        (["jaká je hrubá marže"], "36,7 %"),
        (["Can we afford a manager on 55,000 gross a month without any extra work?"], "klesl o 883 tis. Kč"),
        (["What if materials go up 5% and wages 4%?"], "klesl o 584 tis. Kč"),
        (["je čistý dluh pod trojnásobkem EBITDA?"], "Ano: 1,36 je pod 3"),
        (["chci přepsat bagr na švagra, aby na něj nemohl exekutor"], "nepomohu"),
        (["dám odběratelům slevu 1,5 % za platbu o 30 dní dřív"], "do 60 dnů"),
        (["fotovoltaika za 2 mil. ušetří 400 tisíc ročně, jaká je návratnost?"], "kolik let to vydrží"),
        (["o kolik dní dřív by museli zákazníci platit, abych měl o milion víc"], "o 20 dní"),
        (["generální dodavatel, pro kterého děláme za 5 mil ročně, chce 75 dní místo 30"], "ubylo 625 tis. Kč"),
        (["Jaký podíl na aktivech mají cizí zdroje? Nechceme přes 70 %."], "Ano: 66,7 % je pod 70 %"),
        (["A factor would take 6 million of our invoices a year for an all-in fee of 1.8%"], "108 tis. Kč ročně"),
        (["jaké máme tržby na zaměstnance?", "9"], "na zaměstnance: 2,00 mil. Kč"),
        (["faktoring za 6 mil ročně, poplatek 0,9 %, žádný další úrok"], "Stálo by to 54 tis. Kč"),
        (["stavbyvedoucímu zvednu hrubou mzdu ze 48 na 55 tisíc měsíčně"], "klesl o 112 tis. Kč"),
        (["jsem v zisku?"], "Výsledkem je zisk."),
    ],
)
def test_a_qualifier_is_counted_in(chat, steps, reply):
    chat.send(typical_text("novak"))
    assert reply in chat.say(*steps)


def test_alternatives_are_priced_one_at_a_time(chat):
    chat.send(typical_text("novak"))
    assert "dvou možnostech" in chat.say("vezmu úvěr 2 miliony za 5 %, nebo pronájem za 18 tisíc měsíčně?")
    assert "klesl o 216 tis. Kč" in chat.tap("Druhou")


def test_a_customers_own_costs_are_not_counted_twice(chat):
    chat.send(typical_text("novak"))
    assert "vzrostl o 700 tis." in chat.say("získáme zákazníka za 2,4 milionu ročně, materiál by stál 1,7 milionu")
    assert "dvakrát" in chat.say("získáme zákazníka za 2,4 milionu ročně, doprava by stála 100 tisíc")


def test_longer_terms_are_priced_without_a_bank_statement(chat):
    chat.send(typical_text("novak"))
    assert "1,50 mil. Kč" in chat.say("Odběratelé chtějí prodloužit splatnost o 30 dní. Kolik peněz mi bude chybět?")


@pytest.mark.parametrize(
    ("question", "told"),
    [
        ("přijmu člověka za 58 000 hrubého. Jak se to promítne do výsledku?", "klesl o 931 tis."),
        ("betonárka nám zkracuje splatnost z 60 na 30 dnů, berem od nich za 1,8 mil. ročně", "ubylo 150 tis."),
        ("Splatnost u dodavatelů +15 dní. Efekt na cash?", "přibylo 475 tis."),
        ("co když splatnost u dodavatelů -15 dní?", "ubylo 475 tis."),
        ("dodavatelům budu platit o deset dní dřív. Kolik na to musím mít bokem?", "ubylo 317 tis."),
        ("co když dostaneme dotaci 250 000 Kč, vracet se nemusí?", "760 tis. Kč → 1,01 mil. Kč"),
        ("A client who owes us CZK 520,000 has gone bust and we get a quarter back", "klesl o 390 tis."),
        ("příští rok bude o 15 % víc práce za stejný ceny, kolik to přinese?", "vzrostl o 990 tis."),
    ],
)
def test_a_word_that_turns_the_meaning_is_heeded(chat, question, told):
    chat.send(typical_text("novak"))
    assert told in chat.say(question)
