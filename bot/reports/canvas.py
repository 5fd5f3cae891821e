"""The look that all charts share: large type, and a pattern or a label wherever there is a colour."""

import io
import textwrap
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from PIL import Image

from bot.locales import Words

INK, BLUE, ORANGE, GREY, PALE = "#1c2733", "#1f5f8b", "#c8611a", "#9aa5b1", "#e8eef4"
ZONE_FILLS = {"distress": ("#f7d4d0", "//"), "gray": ("#eeeeee", ""), "safe": ("#d7ecd5", "..")}
_STYLE = {
    "font.size": 13,
    "axes.titlesize": 14,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "text.color": INK,
    "text.parse_math": False,
    "legend.frameon": False,
    "hatch.linewidth": 0.6,
}
_DRAWING = threading.Lock()  # matplotlib's settings and font cache are global


@contextmanager
def _styled() -> Iterator[None]:
    with _DRAWING, matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        yield


def render(paint: Callable[[Figure], None], *, is_fitted: bool = True) -> bytes:
    """Fitting the margins takes a fifth of the time, so a chart that comes with an answer sets its own."""
    with _styled():
        figure = Figure(figsize=(6.4, 5.6), dpi=150, layout="constrained" if is_fitted else None)
        paint(figure)
        return _as_png(figure)


def _as_png(figure: Figure) -> bytes:
    """savefig would draw it twice, and pack it slowly."""
    canvas, output = FigureCanvasAgg(figure), io.BytesIO()
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    Image.frombytes("RGBA", size, pixels).convert("RGB").save(output, "png", compress_level=2)
    return output.getvalue()


def fixed_margins(figure: Figure, *, top: float, bottom: float) -> None:
    """The left one holds the widest amount."""
    figure.subplots_adjust(left=0.225, right=0.96, top=top, bottom=bottom, hspace=0.35)


def heading(figure: Figure, text: str) -> None:
    figure.suptitle(wrapped(text, 46), fontweight="bold", fontsize=15)


def wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_long_words=False)


def number_axis(axes: Axes, words: Words) -> None:
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: words.number(round(value, 4), "plain")))


def bare(axes: Axes) -> None:
    """For horizontal bars that carry their own figures."""
    axes.set_xticks([])
    axes.spines[["bottom", "left"]].set_visible(False)
    axes.tick_params(length=0)
