"""Text recognition with RapidOCR, whose models ship inside its wheel."""

import re
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any

import cv2
import numpy as np
from rapidocr import RapidOCR

from analytics.readers.geometry import Box
from analytics.readers.scans.image import Picture, Rectangle

_LOOKALIKES = str.maketrans("OoDlI|", "000111")
_HEIGHT = 48
_loading = threading.Lock()
# The model's time grows with a crop's width. It reads narrowed text as well, but repeated digits need their room.
_LABEL_SQUEEZE, _FIGURE_SQUEEZE = 0.75, 0.85
_WIDEST_FIGURE = 11  # in heights


def _engine() -> Any:
    with _loading:
        return _loaded_engine()


@cache
def _loaded_engine() -> Any:
    settings = {
        "Global.log_level": "critical",
        "Global.use_cls": False,
        "Global.max_side_len": 1800,
        "Rec.rec_img_shape": [
            3,
            _HEIGHT,
            _HEIGHT,
        ],  # the default pads every short figure to 320 pixels, tripling the time
        "Rec.rec_batch_num": 4,
        "EngineConfig.onnxruntime.intra_op_num_threads": 1,  # two pages at once use two cores better than one does
    }
    engine = RapidOCR(params=settings)
    engine.recognize_txt([np.full((_HEIGHT, _HEIGHT, 3), 255, np.uint8)])  # a model loads on its first use
    return engine


def recognise(gray: Picture, rectangles: Sequence[Rectangle]) -> list[tuple[Box, float]]:
    """Each rectangle's text, with the model's confidence."""
    if not rectangles:
        return []
    crops = []
    for left, top, right, bottom in rectangles:
        margin = max(3, (bottom - top) // 4)
        crop = gray[max(0, top - margin) : bottom + margin, max(0, left - margin) : right + margin]
        crop = cv2.copyMakeBorder(crop, 0, 0, margin, margin, cv2.BORDER_CONSTANT, value=255)
        squeeze = _LABEL_SQUEEZE if right - left > _WIDEST_FIGURE * (bottom - top) else _FIGURE_SQUEEZE
        width = max(_HEIGHT // 4, round(crop.shape[1] * _HEIGHT / crop.shape[0] * squeeze))
        crop = cv2.resize(crop, (width, _HEIGHT), interpolation=cv2.INTER_LINEAR)
        crops.append(cv2.cvtColor(crop, cv2.COLOR_GRAY2BGR))
    result = _engine().recognize_txt(crops)
    return [
        (Box(_tidy(text), left, right, top, bottom), float(score))
        for (left, top, right, bottom), text, score in zip(rectangles, result.txts, result.scores, strict=True)
    ]


def detect(gray: Picture) -> list[Rectangle]:
    """Rectangles from the neural detector: slower than find_text, and better on a poor photograph."""
    result = _engine()(cv2.cvtColor(gray, cv2.COLOR_GRAY2BGR), use_det=True, use_rec=False)
    rectangles = []
    for corners in [] if getattr(result, "boxes", None) is None else result.boxes:
        (left, top), (right, bottom) = np.min(corners, axis=0), np.max(corners, axis=0)
        inset = (bottom - top) / 7
        rectangles.append((int(left + inset), int(top + inset), int(right - inset), int(bottom - inset)))
    return [(left, top, right, bottom) for left, top, right, bottom in rectangles if right > left and bottom > top]


def _tidy(text: str) -> str:
    """Read letter-like digits in a figure as digits, and drop the spaces that OCR scatters through it."""
    text = text.strip()
    figure = text.strip("|_[]'‘’:;, ")
    if figure in ("O", "o", "。"):
        return "0"
    if (
        re.fullmatch(r"[-−–]? ?[\dOoDlI| ]+", figure)
        and sum(map(str.isdigit, figure)) > len(figure.replace(" ", "")) / 2
    ):
        return figure.translate(_LOOKALIKES).replace(" ", "")
    if amount := re.fullmatch(r"([-−–]?[\d ]*\d) ?[.,] ?(\d\d)", figure):  # with haléře
        return f"{amount[1].replace(' ', '')},{amount[2]}"
    return text
