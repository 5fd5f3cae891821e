"""How large an input may be. Each limit lies well above what a firm's statements need."""

from analytics.problems import Refusal

MEGABYTE = 1024 * 1024
LONGEST_CELL = 1000  # characters; the rest is prose, and cutting it bounds what any pattern can cost
LIMITS = {
    "megabytes": 20,
    "unpacked_megabytes": 200,
    "files": 50,
    "pages": 300,
    "scanned_pages": 80,
    "cells": 2_000_000,
    "movements": 500_000,
    "megapixels": 60,
    "seconds": 300,
    "paste_seconds": 20,
    "memory_megabytes": 3000,
}


def require_within(limit: str, amount: float) -> None:
    if amount > LIMITS[limit]:
        raise Refusal(f"limit_{limit}", limit=LIMITS[limit])
