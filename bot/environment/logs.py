"""A log that leaks nothing."""

import logging
import traceback
from pathlib import Path

from analytics.problems import Refusal

log = logging.getLogger("rozvaha")


def describe(error: BaseException) -> str:
    """An error's type and place. Its message is left out, as that may quote the token or a user's figures."""
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    code = f" {error.code}" if isinstance(error, Refusal) else ""
    places = (f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)
    return f"{type(error).__name__}{code} at {' > '.join(places)}"
