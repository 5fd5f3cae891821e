"""The cash forecast by week. Its sums are formulas over the list of items, so changing an item changes the weeks."""

import io
from datetime import timedelta

import xlsxwriter

from analytics.cash.outlook import Outlook
from bot.locales import Words
from bot.views.cash import item_name, item_source

_FIRST_WEEK = 5  # its row, as a spreadsheet counts


def outlook_workbook(words: Words, name: str, outlook: Outlook) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(
        output, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        title = book.add_format({"bold": True, "bg_color": "#1f5f8b", "font_color": "white", "text_wrap": True})
        money = book.add_format({"num_format": "#,##0;[Red]-#,##0"})
        day = book.add_format({"num_format": "d. m. yyyy", "align": "left"})
        weeks, items = (book.add_worksheet(words(f"cash.sheet.{each}")) for each in ("weeks", "items"))

        items.write_row(0, 0, words("cash.sheet.item_headings").split("|"), title)
        for row, item in enumerate(outlook.items, 1):
            items.write_datetime(row, 0, item.day, day)
            items.write_number(row, 1, item.amount, money)
            items.write_row(row, 2, [item_name(words, item), item_source(words, item)])
        items.set_column(0, 1, 14)
        items.set_column(2, 3, 56)
        items.freeze_panes(1, 0)

        weeks.write(
            0, 0, words("cash.sheet.title", name=name, currency=outlook.currency), book.add_format({"bold": True})
        )
        weeks.write(1, 0, words("cash.sheet.rough" if outlook.is_rough else "cash.sheet.note"))
        weeks.write_row(2, 0, words("cash.sheet.week_headings").split("|"), title)
        weeks.write_datetime(_FIRST_WEEK - 2, 0, outlook.day, day)
        weeks.write_number(_FIRST_WEEK - 2, 3, outlook.opening, money)
        dates, amounts = (f"'{items.name}'!{column}:{column}" for column in "AB")
        for row, week in enumerate(outlook.weeks, _FIRST_WEEK):
            within = f'SUMIFS({amounts},{dates},">"&A{row - 1},{dates},"<="&A{row},{amounts},'
            formulas = [(f'={within}">0")', week.inflow), (f'=-{within}"<0")', week.outflow)]
            formulas.append((f"=D{row - 1}+B{row}-C{row}", week.closing))
            formulas += [
                (f"=D{row}+{edge - week.closing:.2f}", edge) for edge in (week.low, week.high) if edge is not None
            ]
            weeks.write_datetime(row - 1, 0, week.end, day)
            for column, (formula, value) in enumerate(formulas, 1):
                weeks.write_formula(row - 1, column, formula, money, value)
            weeks.write_number(row - 1, 6, week.lowest, money)
            weeks.write_datetime(row - 1, 7, outlook.lowest_between(week.end - timedelta(6), week.end).day, day)
        weeks.set_column(0, 7, 16)
        weeks.set_row(2, 32)
        weeks.freeze_panes(3, 1)
        for sheet in (weeks, items):
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    return output.getvalue()
