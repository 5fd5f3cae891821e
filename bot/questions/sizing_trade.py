"""Sizing changes in people, costs, prices, sales and stock."""

from dataclasses import replace
from decimal import Decimal

from analytics.problems import Refusal
from analytics.whatif.lever import Books
from bot.questions.request import ENDING, Change, Doubt
from bot.questions.sentence import TIMES_A_YEAR
from bot.questions.sizing import Sized, direction, firm, given, times_a_year, yearly

_HIGHEST_MONTHLY_PAY, _HIGHEST_UNIT_PRICE = 250_000, 1000
_WORKING_DAYS = 250
_LOWEST_LEVEL = Decimal("0.5")  # sales "to 5 %" are far more likely "by 5 %"
_STATEMENT_COSTS = {
    "materials": "materials",
    "services": "services",
    "inputs": "consumption",
    "supplier": "consumption",
}


def _monthly_pay(change: Change, slot: str, amount: Decimal) -> Decimal:
    """Pay is monthly unless said otherwise, or too large for that."""
    if change.says("net"):
        return change.need("gross", "gross_pay")
    if slot not in change.numbers:
        return amount
    if change.numbers[slot].per == "hourly":
        return amount * (_hours_a_year(change) if change.subject == "staff" else TIMES_A_YEAR["hourly"]) / 12
    return amount * times_a_year(change, slot, usual="monthly" if amount <= _HIGHEST_MONTHLY_PAY else "") / 12


def staff(change: Change, books: Books | None) -> Sized:
    dismiss, hire = (
        change.says("dismiss", "lose", "down", "stop"),
        change.says("hire", "take", "win", "add", "must", "wish", "afford", "full_cost"),
    )
    if change.way or change.says("not_replaced"):
        dismiss = change.way <= 0
    elif "count" in change.numbers and change.numbers["count"].value < 0:
        dismiss = True
    elif change.says("hire") != change.says("dismiss"):
        dismiss = change.says("dismiss")
    elif change.says("save") and not change.says("take", "win"):
        dismiss = True
    elif dismiss == hire and not change.covers_a_cost and (dismiss or not change.says("up", "considering")):
        dismiss = change.choose("direction", ("hire", "dismiss")) == "dismiss"
    if (share := change.get("share")) is not None:
        return Sized("pay", {"percent": -share if dismiss else share})
    if change.says("part_time") and change.says("full_time"):  # the wage may be either's
        wage = change.need("part_wage", "part_wage")
    else:
        wage = _monthly_pay(change, "wage", change.need("wage", "wage"))
    is_several = change.says("apiece") or (change.says("people") and not change.says("person"))
    count, paid = change.numbers.get("count"), change.numbers.get("wage")
    if count and paid and count.clause < paid.clause - 1 and not is_several:  # it may count anything in a story
        change, is_several = replace(change, numbers={k: n for k, n in change.numbers.items() if k != "count"}), True
    people = change.need("count", "people", "num") if is_several else change.get("count") or Decimal(1)
    options = {"amount": wage / people if change.says("together") else wage, "people": people}
    if change.says("season") and change.get("months") is None:
        options["payments"] = change.need("season", "season", "num")
    elif months := change.get("months"):
        options["payments"] = months / 30
    is_full = "wage" in change.numbers and change.says("full_cost") and not change.says("gross", "net")
    return Sized("staff", options | _flags(dismiss=dismiss, full_cost=is_full))


def _hours_a_year(change: Change) -> Decimal:
    hours = change.need("hours", "hours", "num")
    if "hours" in change.numbers and change.numbers["hours"].per == "daily":
        return hours * _WORKING_DAYS
    return hours * times_a_year(change, "hours", usual="" if "hours" in change.numbers else "weekly")


def _flags(**flags: bool) -> dict[str, bool]:
    return {name: True for name, is_set in flags.items() if is_set}


def pay(change: Change, books: Books | None) -> Sized:
    if change.says("demands", "we_offer") and not change.says("move", *ENDING):
        change = replace(change, meanings=change.meanings | {"up"})
    if (percent := change.get("percent")) is not None:
        if change.numbers.keys() - {"percent", "count"}:
            return cost(change, books)
        return _pay_by_percent(change, books, percent * direction(change))
    old, new = change.get("old"), change.get("new")
    if old is not None and new is None and "amount" in change.numbers and change.numbers["amount"].relation != "by":
        return pay(
            replace(change, numbers={("new" if k == "amount" else k): n for k, n in change.numbers.items()}), books
        )
    if new is not None and old is None:
        is_total = new > 20 * _HIGHEST_MONTHLY_PAY or change.says("together")
        old = firm(books)["personnel_costs"] if is_total else change.need("old", "pay_today")
    step = abs(new - old) if new is not None and old is not None else change.need("amount", "pay_step")
    sign = (
        1
        if change.says("bonus") and not (change.says("down", "save", *ENDING) or change.way or change.unread_verbs)
        else direction(change, new and old and new - old)
    )
    slot = "new" if new is not None else "amount"
    if change.get("count") is None and not change.says("each", "person") and max(step, new or 0) >= 100_000:
        total = step * times_a_year(change, slot, "old", usual="yearly")
        flags = _flags(full_cost=not change.says("gross"), cut=sign < 0)
        return Sized("pay", {"amount": total, "payments": Decimal(1)} | flags)
    known = (
        Decimal(1)
        if change.says("person", "director", "singular") or _is_for_all_together(change)
        else books and books.known("employees")
    )
    people = change.get("count") or known or change.need("count", "people", "num")
    if change.says("bonus") and not (change.says("monthly") or (slot in change.numbers and change.numbers[slot].per)):
        return Sized("pay", {"amount": step, "people": people, "payments": Decimal(1)} | _flags(cut=sign < 0))
    return Sized("pay", {"amount": _monthly_pay(change, slot, step), "people": people} | _flags(cut=sign < 0))


def _is_for_all_together(change: Change) -> bool:
    return change.says("together") and change.says("bonus") and not change.says("each", "apiece")


def _pay_by_percent(change: Change, books: Books | None, percent: Decimal) -> Sized:
    is_narrowed = change.says("person", "trade", "director") or change.get("count") is not None
    if (part := change.part_of("pay", percent, is_narrowed=is_narrowed and not change.says("many"))) is None:
        return Sized("pay", {"percent": percent})
    if part > (total := firm(books)["personnel_costs"]):
        raise Doubt("", "part_too_large", total=total)
    return Sized("pay", {"percent": percent * part / total}, "on_pay_of", {"percent": percent, "total": part})


def _statement_cost(change: Change, books: Books | None) -> tuple[str, Decimal] | None:
    """The row that the named cost is, or of which the owner gave its share."""
    is_part = change.says("other_cost", "rent")
    if books is None or (is_part and change.get("share") is None):
        return None
    if item := next((item for meaning, item in _STATEMENT_COSTS.items() if change.says(meaning)), None):
        return (item, amount) if (amount := books.known(item)) is not None else None
    if change.says("pay"):
        return "personnel_costs", books["personnel_costs"]
    if change.says("all_costs"):
        return "operating_costs", books.operating_costs
    return ("sales", books["sales"]) if change.says("sales") else None


def _usual_period(change: Change, amount: Decimal, books: Books | None) -> str:
    """Rent is spoken of by the month, and a sum that is large for the firm by the year. Anything else is asked."""
    sales = books.known("sales") if books else None
    if change.says("rent"):
        return "monthly" if sales is None or 12 * amount < sales / 10 else ""
    return "yearly" if sales and amount >= min(sales / 200, Decimal(10**6)) else ""


def cost(change: Change, books: Books | None) -> Sized:
    percent, old, new, step, amount = map(change.get, ("percent", "old", "new", "step", "amount"))
    if percent is None and new is None and old is not None and amount is not None:  # "35,000 instead of 20,000"
        numbers = {"old": change.numbers["old"], "new": change.numbers["amount"]}
        return _cost_between_levels(
            replace(change, numbers=numbers, meanings=change.meanings - {"up", "down"}), books, amount
        )
    is_unit_price = (new is not None and new < _HIGHEST_UNIT_PRICE) or (old is not None and amount is not None)
    if percent is None and is_unit_price and new is not None:
        percent = new / change.need("old", "price_today") - 1
        return _cost_by_percent(change, books, abs(percent), direction(change, percent))
    if percent is not None and new is None and step is None:
        is_level = change.numbers["percent"].relation == "to"
        sign = direction(change, percent - 1 if is_level else None) if not change.says("discount") else _lost(change)
        return _cost_by_percent(change, books, abs(percent - 1) if is_level else percent, sign)
    if change.says("doubled", "halved") and new is None and step is None:
        return _cost_by_percent(change, books, Decimal(1 if change.says("doubled") else "0.5"), direction(change))
    if percent is not None or (step is not None and step < _HIGHEST_UNIT_PRICE):
        raise Doubt("", "cost_unclear")
    if new is not None and (old is not None or amount is not None or not change.says("spend", "we_pay")):
        return _cost_between_levels(change, books, new)
    slot = "step" if step is not None else "new" if new is not None else "amount"
    size = yearly(change, slot, "cost_step", usual=_usual_period(change, change.get(slot) or Decimal(0), books))
    if change.way or (change.says("move") and not change.says("yields")):
        return _cost_of(size, direction(change))
    if (sort := _sort_of_amount(change)) == "income":
        return Sized("customer", {"amount": size} | ({"variable_costs": Decimal(0)} if change.says("letting") else {}))
    return _cost_of(size, 1 if sort == "outlay" else -1)


def _lost(change: Change) -> int:
    """1 for a supplier's discount that ends, which makes the purchases dearer, and -1 for one that begins."""
    return change.way or (1 if change.says(*ENDING, "lose") and change.is_ending() else -1)


def _sort_of_amount(change: Change) -> str:
    """For an amount with no word of direction."""
    if change.says("yields") or (change.says("letting") and change.says("spare")):
        return "income"
    if change.says("stop") and not change.says("letting"):
        return "saving"
    is_outlay = change.says("spend", "take", "afford", "buy", "invest", "full_cost") or change.covers_a_cost
    is_understood = not (change.strange_words or change.unread_verbs or change.says("better_off"))
    is_outlay = is_outlay or (change.says("rent") and (change.says("win") or is_understood))
    if is_outlay and not change.says("letting", "lose", *ENDING):
        return "outlay"
    return change.choose("sort", ("outlay", "saving", "income"))


def _cost_of(amount: Decimal, sign: int) -> Sized:
    return Sized("cost-rise" if sign > 0 else "cost-cut", {"amount": amount})


def _cost_between_levels(change: Change, books: Books | None, new: Decimal) -> Sized:
    times = times_a_year(change, "old", "new", "amount", usual=_usual_period(change, new, books))
    said, row = change.get("old") or change.get("amount"), _statement_cost(change, books)
    old = said * times if said is not None else row[1] if row else change.need("base", "cost_base")
    rise = new * times - old
    sized = _cost_of(abs(rise), direction(change, rise))
    return Sized(sized.lever, sized.options, "levels", {"old": old, "new": new * times})


def _cost_by_percent(change: Change, books: Books | None, percent: Decimal, sign: int) -> Sized:
    lever, row = "cost-rise" if sign > 0 else "cost-cut", _statement_cost(change, books)
    slot = next((each for each in ("amount", "old") if (change.get(each) or 0) >= _HIGHEST_UNIT_PRICE), None)
    if (units := change.get("units")) and (unit_price := change.get("old")):
        base = units * unit_price * times_a_year(change, "units")
        values = {"name": "cost_given", "total": base, "percent": percent}
        return Sized(lever, {"amount": percent * base, "base": base}, "share_of_cost", values)
    if slot == "old" and change.get("new") is not None:
        slot = None
    if slot:
        name, base = (
            "cost_given",
            yearly(change, slot, "", usual=_usual_period(change, change.get(slot) or percent, books)),
        )
    elif row and not change.get("share") and (part := change.part_of("cost", percent)):
        name, base = "cost_given", part
    elif row:
        name, base = row[0], row[1] * (change.get("share") or 1)
    else:
        name, base = "cost_given", change.need("base", "cost_base")
    size = {"percent": percent} if percent <= 1 else {"amount": percent * base}
    working = "part_of_cost" if row and not slot and change.get("share") else "share_of_cost"
    shown = {"name": name, "total": base, "percent": percent, "part": change.get("share")}
    return Sized(lever, {**size, "base": base}, working, shown)


def price(change: Change, books: Books | None) -> Sized:
    if (percent := change.get("percent")) is not None:
        is_level = change.numbers["percent"].relation == "to" and percent > Decimal("0.5")
        is_discount = change.says("off") or (change.says("discount") and not change.says("move", "lose", *ENDING))
        is_discount = is_discount and change.way <= 0
        if change.says("discount") and not is_discount and not change.way:  # a smaller discount is a higher price
            is_discount = change.choose("prices", ("up", "down")) == "down"
            return Sized("price", {"percent": -percent if is_discount else percent})
        percent = percent - 1 if is_level else -percent if is_discount else percent * direction(change)
    elif change.says("doubled"):
        percent = Decimal(1)
    elif change.numbers.keys() & {"new", "step"}:
        old, new = change.need("old", "price_today"), change.get("new")
        percent = (new - old) / old if new is not None else change.need("step", "") / old * direction(change)
        direction(change, percent)
    else:
        percent = change.need("size", "percent", "pct") * (-1 if change.says("discount") else direction(change))
    if (share := change.get("share")) is not None:
        return Sized("price", {"percent": percent * share}, "part_of_sales", {"percent": percent, "part": share})
    if change.says("competitor"):
        return Sized("price", {"percent": percent}, "matching_prices")
    return _on_part_of_sales("price", change, books, percent)


def _on_part_of_sales(lever: str, change: Change, books: Books | None, percent: Decimal) -> Sized:
    if change.get("volume") is not None or (lever == "price" and change.says("one_customer")):
        part: Decimal | None = yearly(change, "volume", "customer_volume")
    elif change.numbers.keys() & {"old", "new"}:  # one thing's price, which the answer names as a guide to all
        return Sized(lever, {"percent": percent}, "all_prices_alike")
    else:
        part = change.part_of("sales", percent, is_narrowed=change.says("goods"))
    if part is None:
        return Sized(lever, {"percent": percent})
    if part > (sales := firm(books)["sales"]):
        raise Doubt("", "part_too_large", total=sales)
    return Sized(lever, {"percent": percent * part / sales}, "on_sales_of", {"percent": percent, "total": part})


def customer(change: Change, books: Books | None) -> Sized:
    lost = change.way < 0 if change.way else change.says("lose", "down", "stop")
    if (
        not change.way
        and change.says("lose")
        and change.says("up")
        and "share" in change.numbers
        and "subject" not in change.told
    ):
        raise Doubt("subject", "subject", ("price", "volume", "customer"))  # the percent may be a rise, and no share
    if lost and change.says("win") and not change.says("lose") and not change.way:
        lost = direction(change, up="win", down="lose") < 0
    if (share := change.get("share")) is not None and change.get("amount") is None:
        options = {"percent": share}
    else:
        count = change.get("count") if change.says("each") else None
        options = {"amount": yearly(change, "amount", "customer_volume") * (count or 1)}
    margin = {} if (kept := change.get("margin")) is None else {"variable_costs": 1 - kept}
    if (costs := change.get("costs")) is not None and (amount := change.get("amount")):
        margin = {"variable_costs": costs if change.numbers["costs"].unit == "percent" else costs / amount}
    return Sized("customer", options | margin | _flags(lost=lost))


def income(change: Change, books: Books | None) -> Sized:
    """Such as a tenant's rent, which brings no purchases with it."""
    amount = yearly(change, "amount", "amount", usual="")
    return Sized("customer", {"amount": amount, "variable_costs": Decimal(0)} | _flags(lost=change.way < 0))


def volume(change: Change, books: Books | None) -> Sized:
    sales, months = firm(books)["sales"], change.get("months")
    if sales <= 0:
        raise Refusal("figure_missing", item="sales")
    words = {"up": "up" if change.says("up") else "win", "down": "down" if change.says("down") else "lose"}
    if change.says("idle"):
        percent = Decimal(-1)
    elif (level := change.get("level")) is not None:
        if level < _LOWEST_LEVEL and change.choose("step_or_level", ("step", "level"), percent=level) == "step":
            return _on_part_of_sales("volume", change, books, level * direction(change, None, **words))
        percent = abs(level - 1) * direction(change, level - 1)
    elif (new := change.get("new")) is not None:
        times, old = times_a_year(change, "old", "new", usual="yearly"), change.get("old")
        step = new * times - (sales if old is None else old * times)
        percent = abs(step) / sales * direction(change, step)
    elif change.get("amount") is not None:
        percent = yearly(change, "amount", "") / sales * direction(change, None, **words)
    elif change.says("doubled", "halved"):
        percent = Decimal(1 if change.says("doubled") else "-0.5")
    else:
        percent = change.need("percent", "percent", "pct") * direction(change, None, **words)
    if months is None:
        is_share = change.get("percent") is not None  # an amount needs no base
        return (
            _on_part_of_sales("volume", change, books, percent) if is_share else Sized("volume", {"percent": percent})
        )
    return Sized(
        "volume", {"percent": percent * months / 360}, "part_of_year", {"percent": percent, "months": months / 30}
    )


def stock(change: Change, books: Books | None) -> Sized:
    options = given(change, percent="percent", amount="amount", days="days")
    new, amount = change.get("new"), change.numbers.get("amount")
    if (
        amount
        and amount.relation != "by"
        and change.says("hold", "reach")
        and not change.says("further", "frees", "buy")
    ):
        new = amount.value
    grows = change.way > 0 if change.way else change.says("up", "buy") and not change.says("down", "sell", "sell_off")
    if new is not None:
        old = change.get("old") or firm(books)["inventories"]
        options, grows = {"amount": abs(old - new)}, direction(change, new - old) > 0
    if grows:
        held = options.get("amount") or change.need("percent", "percent", "pct") * firm(books)["inventories"]
        return Sized("inventory", {"amount": held, "grow": True})
    if change.says("halved"):
        options = {"percent": Decimal("0.5")}
    is_sale = change.says("sell", "sell_off", "discount") and not change.says("at_cost")
    return Sized(
        "inventory",
        options | (given(change, discount="discount") if is_sale else {"discount": Decimal(0), "at_cost": True}),
    )
