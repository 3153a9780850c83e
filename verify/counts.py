"""Formats counts that may have thousands of digits, for people and for JSON."""

from math import log2


def format_count(count: int) -> str:
    """Exact while it is readable, and else as a power of 2."""
    return f"{count:,}" if count < 10**15 else f"2^{log2(count):.2f}"


def json_count(count: int | None) -> int | None:
    """None where a JSON reader with double-precision numbers would round it."""
    return count if count is not None and count <= 2**53 else None
