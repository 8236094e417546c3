"""Puzzles and helpers for the tests."""

import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
PUZZLES = ROOT / "puzzles"

SMALL, SMALL_SOLVED = ".2.43......34.2.", "1234341221434321"
X_CHAIN = "......24...83.....4.7....9..4..5.....5...973..7....1..1.9.23..6.....1.....6.....9"
MANY = "..1.........67.1.9.......2...47.....39..86.1.6...2.........7..17......6.......97."
MANY_COUNT = 4_530_887
UNSOLVABLE = ".....5.8....6.1.43..........1.5........1.6...3.......553.....61........4........."
CLASHING = "11" + "." * 79
EMPTY = "." * 81


def numbers(line):
    side = round(len(line) ** 0.5)
    return np.array([int(cell) for cell in line.replace(".", "0")]).reshape(side, side)


def command(arguments, text=""):
    line = [sys.executable, "-m", "warpdoku", *arguments.split()]
    return subprocess.run(line, input=text, capture_output=True, text=True, cwd=ROOT, check=False)


def lines(grids):
    return "".join(f"{grid.line}\n" for grid in grids)
