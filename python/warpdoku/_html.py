"""A grid as a table, for notebooks. It takes its colours from the page, whether light or dark."""

from ._engine import Puzzle

_CELL = "width:1.9em;height:1.9em;padding:0;text-align:center;background:none"
_THIN, _THICK = "1px solid #8886", "2px solid currentColor"


def table(grid: Puzzle, puzzle: Puzzle) -> str:
    """The givens of `puzzle` are bold."""
    (high, wide), givens, symbols = grid.boxes(), puzzle.numbers(), grid.symbols()
    side = high * wide

    def cell(row: int, column: int) -> str:
        numbers = grid.candidates(row, column)
        text = " ".join(symbols[number - 1] for number in numbers if len(numbers) < side)
        top, left = _THIN if row % high else _THICK, _THIN if column % wide else _THICK
        look = "font-weight:bold" if givens[row * side + column] else "opacity:.75"
        size = ";font-size:60%" if len(numbers) > 1 else ""
        style = f"{_CELL};border-top:{top};border-left:{left}"
        return f'<td style="{style}"><span style="{look}{size}">{text}</span></td>'

    rows = ("".join(cell(row, column) for column in range(side)) for row in range(side))
    body = "".join(f'<tr style="background:none">{row}</tr>' for row in rows)
    return f'<table style="border-collapse:collapse;border:{_THICK}">{body}</table>'
