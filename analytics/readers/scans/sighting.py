"""One scanned page: a cheap look at a few labels, and a full reading if they are a statement's."""

import statistics
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.readers.geometry import Box
from analytics.readers.scans import image, ocr
from analytics.readers.scans.image import Picture, Rectangle
from analytics.readers.tables.align import label_likeness
from analytics.readers.tables.labels import STRONG, best_score

_SAMPLED_LABELS = 6
_LEGIBLE, _PROSE_WIDTH = 0.85, 0.7


@dataclass(frozen=True)
class Page:
    picture: Picture  # upright and level
    boxes: list[Box]

    def read_again(self) -> list[Box]:
        return _recognised(self.picture, ocr.detect(self.picture))


def read_page(picture: Picture, wanted: Collection[str], *, benefit_of_doubt: bool) -> Page | None:
    """None for a page that holds none of the `wanted` statements."""
    if (upright := _statement_page(image.even_light(picture), wanted, benefit_of_doubt=benefit_of_doubt)) is None:
        return None
    level = image.straighten(upright)
    return Page(level, _recognised(*image.find_text(level)))


def _recognised(gray: Picture, rectangles: Sequence[Rectangle]) -> list[Box]:
    """A line as wide as the page is prose, and the slowest thing to read."""
    narrow = [each for each in rectangles if each[2] - each[0] < _PROSE_WIDTH * gray.shape[1]]
    return [box for box, confidence in ocr.recognise(gray, narrow[:1500]) if confidence >= 0.5]


def _statement_page(gray: Picture, wanted: Collection[str], *, benefit_of_doubt: bool) -> Picture | None:
    """The page turned upright, if a sample of its row labels comes from a statement that is still wanted."""
    gray = np.ascontiguousarray(np.rot90(gray)) if image.is_sideways(gray) else gray
    trials: list[tuple[float, int, Picture]] = []
    for turned in (gray, np.ascontiguousarray(gray[::-1, ::-1])):
        clean, rectangles = image.find_text(image.straighten(turned, perspective=False))
        labels = _row_labels(rectangles)
        if len(labels) < 3 and not benefit_of_doubt:
            return None
        sample = ocr.recognise(clean, labels[:: max(1, len(labels) // _SAMPLED_LABELS)][: _SAMPLED_LABELS + 1])
        known = {box.text for box, _ in sample if best_score(box.text) >= STRONG}
        if len(known) >= max(2, 0.4 * len(sample)):
            is_wanted = 2 * sum(any(label_likeness(text, kind) >= STRONG for kind in wanted) for text in known) > len(
                known
            )
            return turned if is_wanted or benefit_of_doubt else None
        trials.append((statistics.fmean([confidence for _, confidence in sample] or [0]), len(trials), turned))
        if trials[-1][0] >= _LEGIBLE + 0.1:
            break
    return max(trials)[2] if benefit_of_doubt else None


def _row_labels(rectangles: Sequence[Rectangle]) -> list[Rectangle]:
    """The widest text of each line that also holds something short, as a row with a figure does."""
    lines: list[list[Rectangle]] = []
    for box in sorted(rectangles, key=lambda each: each[1] + each[3]):
        if lines and (box[1] + box[3]) / 2 < lines[-1][0][3] + 3:
            lines[-1].append(box)
        else:
            lines.append([box])
    labels = []
    for line in lines:
        widest = max(line, key=lambda box: box[2] - box[0])
        height = widest[3] - widest[1]
        apart = (b for b in line if b[2] - b[0] < 9 * height and max(b[0] - widest[2], widest[0] - b[2]) > 3 * height)
        if widest[2] - widest[0] > 4 * height and any(apart):
            labels.append(widest)
    return labels
