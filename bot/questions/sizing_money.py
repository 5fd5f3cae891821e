"""Sizing changes in payment terms, financing and assets."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from analytics.problems import Refusal
from analytics.whatif.lever import Books
from bot.questions.request import Change, Doubt
from bot.questions.sizing import Sized, direction, firm, given, of_all, percent_of, term_in_years, times_a_year, yearly

_HIGHEST_FEE = Decimal("0.2")  # of a factor; more is some other sum


def terms(change: Change, books: Books | None) -> Sized:
    to_suppliers = change.says("supplier", "we_pay")
    # A general contractor is a customer, and no supplier asks to be paid later.
    is_longer = change.says("longer") or (change.get("new") or 0) > (change.get("old") or Decimal("Infinity"))
    is_odd = change.says("demands") and is_longer and not change.says("we_pay")
    is_nameless = not to_suppliers and not change.says("customer", "exporting", "we_offer")
    if change.party and not (is_odd and change.says("supplier")):
        to_suppliers = change.party == "suppliers"
    elif (to_suppliers and (change.says("customer") or is_odd)) or (is_nameless and change.says("buying", "imposed")):
        to_suppliers = change.choose("party", ("customers", "suppliers")) == "suppliers"
    is_one = change.says("one_customer") and not change.says("many") and not to_suppliers
    change = _with_step_or_level(change)
    if change.says("immediately", "upfront") and len(days := change.numbers.keys() & {"new", "old"}) == 1:
        change = _down_to_nil(change, days.pop())
    step, new = change.get("step"), change.get("new")
    if new is not None and (step is None or change.get("old") is not None):
        old, step = change.get("old"), None
        if old is None and (is_one or books is None or "volume" in change.numbers):
            _volume(change, books, to_suppliers, is_one)
            old = change.need("old", "terms_today", "days")
        old = round(firm(books)["supplier_days" if to_suppliers else "customer_days"], 0) if old is None else old
        longer = direction(change, new - old, up="longer", down="sooner") > 0
        step, levels = abs(new - old), {"old": old, "new": new}
    elif new is not None:
        raise Doubt("", "terms_unclear")
    else:
        longer, levels = direction(change, up="longer", down="sooner") > 0, {}
        step = change.need("step", "days", "days")
    options: dict[str, Any] = {"days": step, **_volume(change, books, to_suppliers, is_one)}
    total = options.get("volume") or firm(books)["consumption" if to_suppliers else "sales"]
    working = f"{'supplier' if to_suppliers else 'customer'}_terms{'_levels' * bool(levels)}", levels | {"total": total}
    if _is_one_payment(change):
        options, working = {"amount": options["volume"]}, ("one_payment", {"amount": options["volume"], "days": step})
    if to_suppliers:
        return Sized("supplier-terms", options | ({} if longer else {"shorter": True}), *working)
    return Sized("customer-terms", options | ({"longer": True} if longer else {}), *working)


def _with_step_or_level(change: Change) -> Change:
    """Terms "+15 days" or "down 15 days" move by that much, and not to it."""
    days, step = change.numbers.get("new"), change.numbers.get("step")
    if step and step.relation != "by" and days is None and "old" in change.numbers:  # "waits 60 days instead of 30"
        return replace(
            change, numbers={"new" if slot == "step" else slot: each for slot, each in change.numbers.items()}
        )
    if days is None or days.relation or {"old", "step"} & change.numbers.keys():
        return change
    is_up, is_down = change.says("up", "further"), change.says("down") or days.value < 0
    if is_up == is_down:
        return change
    numbers = {"step" if slot == "new" else slot: each for slot, each in change.numbers.items()}
    return replace(change, numbers=numbers, meanings=change.meanings | {"longer" if is_up else "sooner"})


def _down_to_nil(change: Change, slot: str) -> Change:
    """In "no more 45 days, now cash on delivery", the one number is the terms that end."""
    numbers = {"old" if name == slot else name: each for name, each in change.numbers.items()}
    numbers["new"] = replace(numbers["old"], quantity=replace(numbers["old"].quantity, value=Decimal(0)))
    return replace(change, numbers=numbers, meanings=change.meanings - {"longer"})


def _is_one_payment(change: Change) -> bool:
    """As against a year's trade, of which only some days' worth would move."""
    volume = change.numbers.get("volume")
    if volume is None or volume.per or change.says("buying", "sales", "terms"):
        return False
    return change.choose("once", ("yearly", "once")) == "once"


def _volume(change: Change, books: Books | None, to_suppliers: bool, is_one: bool) -> dict[str, Decimal]:
    if (share := change.get("share")) is not None:
        return {"volume": share * firm(books)["consumption" if to_suppliers else "sales"]}
    if is_one or books is None or change.get("volume") is not None:
        return {"volume": yearly(change, "volume", "customer_volume")}
    return {}


def advances(change: Change, books: Books | None) -> Sized:
    share, invoices = change.need("share", "percent", "pct"), firm(books)["customer_invoices"]
    return Sized("customer-terms", {"amount": share * invoices}, "advances", {"share": share, "total": invoices})


def skonto(change: Change, books: Books | None) -> Sized:
    is_buyer, is_seller = (
        change.says("supplier", "offered", "we_pay"),
        change.says("we_offer", "customer", "many", "spend"),
    )
    if change.party:
        is_buyer = change.party == "suppliers"
    elif is_buyer == is_seller and not change.says("supplier"):
        is_buyer = (change.says("we_pay") and not change.says("customer")) or (
            not change.says("customer", "we_offer")
            and bool(change.numbers)
            and change.choose("side", ("buyer", "seller")) == "buyer"
        )
    options = given(change, discount="discount", within="within", due="due", uptake="uptake", rate="rate")
    if change.says("immediately", "upfront") and "within" in options and "due" not in options:
        options["due"] = options.pop("within")
    if change.says("immediately", "upfront") and "within" not in options:
        options["within"] = Decimal(0)
    if (sooner := change.get("sooner")) is not None:
        due = options.setdefault("due", round(firm(books)["supplier_days" if is_buyer else "customer_days"], 0))
        options["within"] = max(Decimal(0), due - sooner)
    amount = None if change.get("amount") is None else yearly(change, "amount", "")
    if not is_buyer:
        options |= (
            {"uptake": Decimal(1)} if change.says("uptake") and change.says("many") and "uptake" not in options else {}
        )
        if amount:  # of certain customers, who pay as the owner says and not as the average one does
            options = {"uptake": Decimal(1), **options, "sales": amount}
            options |= {"receivable_days": options["due"]} if "due" in options else {}
        return Sized("skonto", options)
    options |= {"side": "buyer", "discount": change.need("discount", "discount", "pct")}
    options |= {"within": options.get("within", change.get("within")), "due": options.get("due", change.get("due"))}
    for option, question in (("within", "discount_period"), ("due", "terms_today")):
        options[option] = change.need(option, question, "days") if options[option] is None else options[option]
    if amount and "amount" in change.numbers and not change.numbers["amount"].per and not change.says("buying"):
        return Sized("skonto", options | {"amount": amount})
    purchases = amount or (books and books.known("materials" if change.says("materials") else "consumption"))
    values = {"total": purchases, "saving": purchases and purchases * options["discount"]}
    return Sized("skonto", options, "skonto_saving" if purchases else "", values)


def factoring(change: Change, books: Books | None) -> Sized:
    options = given(change, amount="amount", days="days", advance="advance", fee="fee", rate="rate")
    if change.get("volume") is not None:
        options["volume"] = yearly(change, "volume", "")
    elif (share := change.get("share")) is not None:
        options["volume"] = share * firm(books)["sales"]
    elif options and "amount" not in options and change.says("receivables"):
        options["amount"] = firm(books).short_term("trade_receivables")
    elif options and "amount" not in options and change.says("many") and change.says("invoice", "sales"):
        options["volume"] = firm(books)["sales"]
    elif options and "amount" not in options and change.says("invoice"):  # the owner has certain invoices in mind
        options["amount"] = change.need("amount", "amount")
    if (flat := change.get("flat_fee")) is not None:
        size = options.get("volume") or options.setdefault("amount", change.need("amount", "amount"))
        options["fee"] = options.get("fee", 0) + flat * times_a_year(change, "flat_fee", usual="yearly") / size
        if options["fee"] > _HIGHEST_FEE:
            raise Doubt("", "number_unplaced", number=change.numbers["flat_fee"])
    if change.says("nothing_more"):
        options = {"rate": Decimal(0), "fee": Decimal(0), **options}
    return Sized("factoring", options | ({"recourse": True} if change.says("recourse") else {}))


def penalty(change: Change, books: Books | None) -> Sized:
    return Sized("penalty", given(change, amount="amount", days="days", daily="daily"))


def late_interest(change: Change, books: Books | None) -> Sized:
    options = given(change, amount="amount", days="days", rate="rate")
    if "rate" in options:
        options["rate"] *= times_a_year(change, "rate", usual="yearly")
    return Sized("late-interest", options)


def collection(change: Change, books: Books | None) -> Sized:
    options = given(change, overdue="amount", reduction="share")
    return Sized("collection", {"reduction": Decimal(1), **options} if "overdue" in options else options)


def bad_debt(change: Change, books: Books | None) -> Sized:
    lost, claim = change.get("lost"), change.get("amount")
    if claim is None and lost is not None:
        return Sized("bad-debt", {"amount": lost * firm(books).short_term("trade_receivables")})
    options = {"amount": change.need("amount", "amount"), **given(change, recovered="recovered")}
    return Sized("bad-debt", options | ({} if lost is None else {"recovered": 1 - lost}))


def order(change: Change, books: Books | None) -> Sized:
    return Sized("order", given(change, amount="amount", days="days", advance="advance"))


def loan(change: Change, books: Books | None) -> Sized:
    if change.says("lend") or (change.says("lends_or_borrows") and change.says("to_another")):
        raise Refusal("lever_reversed")
    options: dict[str, Any] = {"amount": change.get("amount") or change.get("price") or change.need("amount", "amount")}
    if (own := change.get("own")) is not None and change.get("amount") is None:
        options["amount"] -= min(own, options["amount"])
    if change.says("called_in", "down", "lose") and not change.says("take", "buy", "save") and change.way <= 0:
        return Sized("repay", {"amount": options["amount"]}, "credit_withdrawn")
    if change.is_ending():
        return Sized("repay", {"amount": options["amount"], **given(change, rate="rate")})
    if (rate := percent_of(change, "rate")) is not None:
        options["rate"] = rate * times_a_year(change, "rate", usual="yearly")
    elif change.says("interest_free"):
        options["rate"] = Decimal(0)
    options |= term_in_years(change)
    if change.says("overdraft") or options.get("years", 1) < 1:
        years, options["short"] = options.pop("years", None), True
        if years and years < 1 and "rate" in options:
            interest = options["amount"] * options["rate"] * years
            return Sized("loan", options, "short_loan", {"months": years * 12, "interest": interest})
    return Sized("loan", options | ({"purchase": True} if change.says("buy", "equipment") else {}))


def interest_rate(change: Change, books: Books | None) -> Sized:
    old, new, step = (percent_of(change, slot) for slot in ("old", "new", "step"))
    step = change.get("points") if step is None else step
    if new is not None and step is None:
        old = firm(books)["interest_rate"] if old is None else old
        step = abs(new - old) * direction(change, new - old)
        return Sized(
            "interest-rate", {"points": step, **given(change, amount="amount")}, "rates", {"old": old, "new": new}
        )
    if change.says("doubled"):
        step = firm(books)["interest_rate"]
    step = change.need("size", "points", "pct") if step is None else step
    return Sized("interest-rate", {"points": step * direction(change), **given(change, amount="amount")})


def repayment(change: Change, books: Books | None) -> Sized:
    options = given(change, amount="amount", rate="rate")
    if (share := change.get("share")) is not None:
        options["amount"] = share * options.get("amount", firm(books)["loans"])
    return Sized("repay", options)


def refinance(change: Change, books: Books | None) -> Sized:
    return Sized("refinance", given(change, amount="amount", rate="rate"))


def conversion(change: Change, books: Books | None) -> Sized:
    return Sized("equity", {"convert": True, **given(change, amount="amount")})


def contribution(change: Change, books: Books | None) -> Sized:
    if change.is_ending():
        raise Doubt("", "contribution_back")
    amount = change.get("amount")
    return Sized("equity", {} if amount is None else {"amount": of_all(change, amount)})


def dividend(change: Change, books: Books | None) -> Sized:
    if (share := change.get("share")) is not None:
        profit = firm(books)["net_income"]
        values = {"share": share, "total": profit, "amount": share * profit}
        return Sized("dividend", {"amount": share * profit}, "share_of_profit", values)
    if change.get("amount") is None:
        return Sized("dividend", {"amount": firm(books)["net_income"]} if change.says("profit") else {})
    return Sized("dividend", {"amount": of_all(change, yearly(change, "amount", ""))})


def _down_payment(change: Change, price: Decimal | None) -> dict[str, Decimal]:
    if (down := change.get("down_payment")) is None:
        return {}
    is_share = change.numbers["down_payment"].unit == "percent"
    return {"down_payment": down * (price or change.need("price", "price")) if is_share else down}


def lease(change: Change, books: Books | None) -> Sized:
    count = change.get("count") or 1
    options: dict[str, Any] = given(change, amount="price", monthly="monthly")
    if not options:
        options["monthly"] = change.need("monthly", "instalment")
    if "monthly" not in options and options["amount"] < 100_000:  # no one leases a thing so cheap
        options["monthly"] = options.pop("amount") * times_a_year(change, "price", usual="monthly") / 12
    if "amount" in options and options["amount"] < 12 * options.get(
        "monthly", 0
    ):  # less than a year's payments is no price
        raise Doubt("", "number_unplaced", number=change.numbers["price"])
    if count > 1 and not change.says("each") and not change.says("together"):
        count = count if change.choose("each", ("each", "together")) == "each" else 1
    options = {name: value * (1 if change.says("together") else count) for name, value in options.items()}
    options |= given(change, rate="rate") | term_in_years(change) | _down_payment(change, options.get("amount"))
    return Sized("rent", options | ({"ended": True} if change.is_ending() else {}))


def lease_or_loan(change: Change, books: Books | None) -> Sized:
    price = change.need("price", "price")
    options = {"amount": price, **given(change, monthly="monthly", rate="rate", lease_rate="lease_rate")}
    return Sized("lease-or-loan", options | term_in_years(change) | _down_payment(change, price))


def investment(change: Change, books: Books | None) -> Sized:
    price, saving = change.need("price", "price"), yearly(change, "saving", "saving", usual="")
    if change.get("running") is not None:
        saving = max(Decimal(0), saving - yearly(change, "running", "", usual=""))
    if (grant := change.get("grant")) is not None:
        price -= grant * price if change.numbers["grant"].unit == "percent" else min(grant, price)
    return Sized("investment", {"price": price, "annual_saving": saving, **given(change, years="years", rate="rate")})


def purchase(change: Change, books: Books | None) -> Sized:
    price = of_all(change, change.need("price", "price"))
    wants_return = change.says("worth", "payback")
    saving = change.need("saving", "saving") if wants_return else Decimal(0)
    return Sized("investment", {"price": price, "annual_saving": saving, **given(change, years="years")})


def asset_sale(change: Change, books: Books | None) -> Sized:
    price, book_value = of_all(change, change.need("price", "price")), change.get("book")
    if book_value is None:
        return Sized("asset-sale", {"amount": price}, "book_value_assumed")
    return Sized("asset-sale", {"amount": book_value, "price": price})


def grant(change: Change, books: Books | None) -> Sized:
    share, amount = change.get("share"), change.get("amount") or change.get("price")
    amount = change.need("amount", "amount") if amount is None else amount
    if change.says("give_back", "lose", "repay") and change.says("not"):
        raise Doubt("", "negated")
    is_returned = change.says("give_back", "repay") or (not change.says("equipment") and change.is_ending())
    is_returned = change.way < 0 if change.way else is_returned
    flags = {"for_assets": change.says("equipment", "invest"), "returned": is_returned}
    if "amount" in change.numbers and change.numbers["amount"].per:
        term = change.numbers.get("months")
        years = 1 if term is None else term.value / (360 if term.unit == "months" else 1)
        amount *= times_a_year(change, "amount") * years
    granted = amount * (share or 1)
    price = amount if share else change.get("price")
    options: dict[str, Any] = {"amount": granted} | {name: True for name, is_set in flags.items() if is_set}
    if price and price > granted:
        return Sized(
            "grant",
            options | {"price": price, "for_assets": True},
            "own_part",
            {"price": price, "own": price - granted},
        )
    return Sized("grant", options)


def exchange_rate(change: Change, books: Books | None) -> Sized:
    """The percent is the change in the foreign currency's price."""
    old, new, step, percent = map(change.get, ("old", "new", "step", "percent"))
    buys = change.says("buying", "cost_name", "we_pay", "supplier")
    if change.party and change.numbers.keys() & {"amount", "share"}:  # or nothing was said of the firm's trade
        buys = change.party == "suppliers"
    elif buys == change.says("sales", "exporting", "customer"):
        buys = change.choose("exposure", ("selling", "buying")) == "buying"
    side = {"purchases": True} if buys else {}
    is_foreign = "amount" in change.numbers and bool(change.numbers["amount"].quantity.currency)
    if is_foreign and step is not None and new is None and old is None:
        cheaper = {} if _currency_rises(change) else {"cheaper": True}
        return Sized("exchange-rate", {"step": step, "foreign": yearly(change, "amount", "")} | cheaper | side)
    if new is not None:
        old = change.need("old", "exchange_today", "num")
        percent = new / old - 1
    else:
        is_dearer = _currency_rises(change)
        size = percent or (step and step / change.need("old", "exchange_today", "num"))
        percent = (size or change.need("size", "percent", "pct")) * (1 if is_dearer else -1)
    if (share := change.get("share")) is not None:
        amount = share * firm(books)["materials" if change.says("materials") else "consumption" if buys else "sales"]
    else:
        amount = yearly(change, "amount", "foreign_volume")
        amount *= (old or change.need("old", "exchange_today", "num")) if is_foreign else 1
    return Sized("exchange-rate", {"percent": percent, "amount": amount} | side)


def _currency_rises(change: Change) -> bool:
    if change.says("stronger", "weaker"):
        return (direction(change, up="stronger", down="weaker") > 0) != change.says("crown")
    return (direction(change) > 0) != (change.says("crown") and not change.says("euro"))
