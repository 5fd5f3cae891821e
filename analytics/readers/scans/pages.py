"""Reading scanned pages: a cheap look finds the statements, and only those are read in full."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from analytics.problems import Refusal
from analytics.readers.geometry import Box, page_grids
from analytics.readers.grids import read_list
from analytics.readers.listing import heads_a_list, listing_grid
from analytics.readers.reading import Grid, Progress, Reading
from analytics.readers.scans.doubts import MISREADINGS, in_doubt, lacks_a_statement, lacks_rows, list_doubts, merit
from analytics.readers.scans.image import Picture
from analytics.readers.scans.sighting import Page, read_page
from analytics.readers.tables.assemble import looks_like_statement, read_grids, row_kinds
from analytics.statements.layouts import KINDS

_ALWAYS_READ = 5  # a file this short is the statements themselves
_PAGES_AT_ONCE = 2
_ROWS_OF_A_FULL_STATEMENT = 20


class _AList(Exception):
    """The page is headed like a trial balance or a list of invoices."""


def read_scan(
    pages: Mapping[int, Callable[[], Picture]], text_grids: Sequence[Grid], source: str, progress: Progress
) -> Reading:
    scan = _Scan(pages, text_grids, source)
    try:
        best = scan.statements(progress)
        if isinstance(best, Refusal) and best.code == "not_a_statement" and min(pages) not in scan.kept:
            list(scan.look_at([min(pages)], benefit_of_doubt=True))
    except _AList:
        if listed := scan.as_list(progress):
            return listed
        scan.may_be_a_list = False
        best = scan.statements(progress)
    if isinstance(best, Refusal):
        raise best
    return best


@dataclass
class _Scan:
    pages: Mapping[int, Callable[[], Picture]]
    text_grids: Sequence[Grid]
    source: str
    may_be_a_list: bool = True
    kept: dict[int, Page] = field(default_factory=dict)  # the pages that were read in full
    found: dict[int, list[Grid]] = field(default_factory=dict)  # of the pages that hold statements
    kinds: dict[int, list[str]] = field(default_factory=dict)  # of each row on them

    def statements(self, progress: Progress) -> Reading | Refusal:
        for done, number in enumerate(self.look_at(self.pages, benefit_of_doubt=len(self.pages) <= _ALWAYS_READ)):
            progress(done, len(self.pages))
            if number not in self.found and self._kinds_read() == set(KINDS):
                break
        best = _attempt(self.found, self.text_grids, self.source)
        # A page with a few rows is easily passed over, so those next to a statement in doubt get a full reading.
        doubted = [number for number in self.found if isinstance(best, Refusal) or lacks_rows(best, number)]
        if (
            overlooked := {number + step for number in doubted for step in (-1, 1)}
            & self.pages.keys() - self.kept.keys()
        ):
            list(self.look_at(sorted(overlooked), benefit_of_doubt=True))
            best = _attempt(self.found, self.text_grids, self.source)
        return self._with_second_readings(best, progress)

    def look_at(self, numbers: Iterable[int], *, benefit_of_doubt: bool) -> Iterator[int]:
        """Gives each page once it is taken in, in order. Only this thread renders, as the PDF library demands."""
        waiting: deque[tuple[int, Future[Page | None]]] = deque()
        with ThreadPoolExecutor(_PAGES_AT_ONCE) as pool:
            try:
                for number in numbers:
                    wanted = set(KINDS) - self._kinds_read(but_the_last=True)
                    job = (
                        partial(self.kept.get, number)
                        if number in self.kept
                        else partial(read_page, self.pages[number](), wanted, benefit_of_doubt=benefit_of_doubt)
                    )
                    waiting.append((number, pool.submit(job)))
                    if len(waiting) == _PAGES_AT_ONCE:
                        yield self._take_in(*waiting.popleft())
                while waiting:
                    yield self._take_in(*waiting.popleft())
            finally:
                pool.shutdown(cancel_futures=True)

    def _take_in(self, number: int, job: "Future[Page | None]") -> int:
        if (page := job.result()) is None:
            return number
        self.kept[number] = page
        if self.may_be_a_list and not self.found and heads_a_list(page.boxes):
            raise _AList
        if grids := _statement_grids(page.boxes, number, continuing=number - 1 in self.found):
            self.found[number], self.kinds[number] = grids, [kind for grid in grids for kind in row_kinds(grid)]
        return number

    def _kinds_read(self, *, but_the_last: bool = False) -> set[str]:
        """The statements met at their full length. The last one may go on over the next page."""
        kinds = [kind for _, page in sorted(self.kinds.items()) for kind in page]
        read = {kind for kind, rows in Counter(kinds).items() if rows >= _ROWS_OF_A_FULL_STATEMENT}
        return read - set(kinds[-1:] if but_the_last else ())

    def _with_second_readings(self, best: Reading | Refusal, progress: Progress) -> Reading | Refusal:
        """Where the sums leave doubt, a second reading by other means often settles it."""
        for number in sorted(self.kept):
            if isinstance(best, Reading) and not (
                in_doubt(best, number) if number in self.found else lacks_a_statement(best)
            ):
                continue
            progress(len(self.pages) - 1, len(self.pages))
            boxes = self.kept[number].read_again()
            if grids := _statement_grids(boxes, number, continuing=number - 1 in self.found):
                other = _attempt({**self.found, number: grids}, self.text_grids, self.source)
                if merit(other) > merit(best):
                    best, self.found[number] = other, grids
        return best

    def as_list(self, progress: Progress) -> Reading | None:
        """A list that does not add up gets a second reading too."""
        self.may_be_a_list = False
        for done, _ in enumerate(self.look_at(self.pages, benefit_of_doubt=True)):
            progress(done, len(self.pages))
        first = _as_list([page.boxes for _, page in sorted(self.kept.items())], self.source)
        if isinstance(first, Reading) and not list_doubts(first):
            return first
        second = _as_list([page.read_again() for _, page in sorted(self.kept.items())], self.source)
        if readings := [each for each in (first, second) if isinstance(each, Reading)]:
            return min(readings, key=list_doubts)
        for refusal in (each for each in (first, second) if isinstance(each, Refusal)):
            raise Refusal("list_illegible") if refusal.code in MISREADINGS else refusal
        return None


def _as_list(pages: Sequence[Sequence[Box]], source: str) -> Reading | Refusal | None:
    try:
        return read_list(listing_grid(pages, scanned=True), source)
    except Refusal as refusal:
        return refusal


def _statement_grids(boxes: Sequence[Box], number: int, *, continuing: bool) -> list[Grid]:
    grids = page_grids(boxes, number, scanned=True)
    return grids if any(looks_like_statement(grid, continuing=continuing) for grid in grids) else []


def _attempt(found: Mapping[int, list[Grid]], text_grids: Sequence[Grid], source: str) -> Reading | Refusal:
    grids = sorted([*text_grids, *(grid for page in found.values() for grid in page)], key=lambda g: int(g.page))
    try:
        return read_grids(grids, source)
    except Refusal as refusal:
        return refusal
