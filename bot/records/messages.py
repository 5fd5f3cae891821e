"""What goes into the conversation and what comes out, in no channel's terms."""

from collections.abc import Sequence
from dataclasses import dataclass

from analytics.readers.reading import Batch
from analytics.text import clean_name


@dataclass(frozen=True)
class Event:
    """One of: text, a button's data, files that have been read, or none of them (a sticker, a voice message)."""

    text: str | None = None
    button: str | None = None
    files: Batch | None = None
    caption: str | None = None  # written under the files
    edited: bool = False  # an earlier message was changed


@dataclass(frozen=True)
class Button:
    label: str
    data: str

    def __post_init__(self) -> None:
        if not clean_name(self.label):  # Telegram would refuse the whole message
            object.__setattr__(self, "label", "?")


@dataclass(frozen=True)
class Attachment:
    name: str
    data: bytes

    @property
    def is_picture(self) -> bool:
        return self.name.endswith(".png")


@dataclass(frozen=True)
class Reply:
    text: str
    buttons: Sequence[Button] = ()
    attachment: Attachment | None = None
    hold_until: float = 0.0  # an alert waits for the end of quiet hours
    asks: bool = False  # the next text is taken as the answer


KEPT_LINES = 300


@dataclass(frozen=True)
class Line:
    """A message as it is kept for a channel that has no history of its own."""

    number: int
    at: float
    is_own: bool  # the user's
    text: str
    buttons: Sequence[Button]
    file_name: str | None
