"""Filling lines with text, however its width is measured."""

from collections.abc import Callable, Iterable


def fill_lines(pieces: Iterable[str], room: float, width_of: Callable[[str], float]) -> list[str]:
    """Lines break between pieces, and inside a piece only where it is wider than a whole line."""
    lines = [""]
    for piece in pieces:
        fits_a_line = width_of(piece.rstrip()) <= room
        parts = [piece] if fits_a_line else list(piece)
        for part in parts:
            if lines[-1] and width_of((lines[-1] + part).rstrip()) > room:
                lines.append("")
            lines[-1] += part
    return lines
