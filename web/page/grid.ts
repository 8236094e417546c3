// Draws a board, and turns keys into changes to it.

import { census, MOST_CHARACTERS } from "./board.js";
import { make } from "./dom.js";
import type { Board } from "./protocol.js";

/** What a step does with a candidate. */
export type Part = "" | "pattern" | "placed" | "removed";

export interface Look {
  /** The number that a blank has been filled with. */
  answer?: number | undefined;
  candidates?: [number: number, part: Part][] | undefined;
  isMarked?: boolean;
}

/** A larger grid's cells have no room for every candidate in a place of its own. */
const MOST_PLACES = 16;
const MOST_LISTED = 8;

export class Grid {
  readonly #element: HTMLElement;
  readonly #onEdit: (cell: number, number: number) => void;
  #board: Board | undefined;
  #inputs: HTMLInputElement[] = [];
  #drawn: string[] = [];
  #cursor = 0;
  /** The first digit of a number that may get a second. */
  #tens = 0;

  constructor(element: HTMLElement, onEdit: (cell: number, number: number) => void) {
    this.#element = element;
    this.#onEdit = onEdit;
    element.addEventListener("focusin", ({ target }) => this.#focused(target as HTMLInputElement));
    element.addEventListener("keydown", (event) => this.#pressed(event));
    // Phones' keyboards tell what was typed only here.
    element.addEventListener("input", (event) => this.#typed((event as InputEvent).data));
  }

  show(board: Board, lookOf: (cell: number) => Look): void {
    if (board.boxRows !== this.#board?.boxRows || board.boxColumns !== this.#board.boxColumns) {
      this.#build(board);
    }
    this.#board = board;
    const timesSeen = census(board, board.givens);
    const looks = board.givens.map((_, cell) => lookOf(cell));
    const hasCandidates = looks.some((look) => look.candidates);
    this.#element.classList.toggle("with-candidates", hasCandidates);
    board.givens.forEach((given, cell) => {
      this.#draw(board, cell, given > 0 && timesSeen(cell, given) > 1, looks[cell] ?? {});
    });
  }

  /** Scrolls a large grid, but not the page, to this cell. */
  reveal(cell: number): void {
    const [box, frame] = [this.#inputs[cell]?.parentElement, this.#element.parentElement];
    if (!box || !frame) return;
    frame.scrollTo(box.offsetLeft - frame.clientWidth / 2, box.offsetTop - frame.clientHeight / 2);
  }

  #build({ boxRows, boxColumns }: Board): void {
    const side = boxRows * boxColumns;
    const cellAt = (row: number, column: number): HTMLElement => {
      const input = make("input", { tabIndex: row + column ? -1 : 0, autocomplete: "off" });
      const box = make("div", { role: "gridcell" }, input, make("span", { ariaHidden: "true" }));
      box.classList.toggle("box-left", column > 0 && column % boxColumns === 0);
      box.classList.toggle("box-top", row > 0 && row % boxRows === 0);
      return box;
    };
    const places = [...Array(side).keys()];
    const rowAt = (row: number): HTMLElement =>
      make("div", { role: "row" }, ...places.map((column) => cellAt(row, column)));
    this.#element.replaceChildren(...places.map(rowAt));
    this.#element.style.setProperty("--side", `${side}`);
    this.#element.style.setProperty(
      "--across",
      `${side > MOST_PLACES ? 3 : Math.ceil(side ** 0.5)}`,
    );
    this.#inputs = [...this.#element.querySelectorAll("input")];
    this.#drawn = [];
    this.#cursor = 0;
  }

  #draw({ symbols, givens }: Board, cell: number, clashes: boolean, look: Look): void {
    const [input, given, side] = [this.#inputs[cell], givens[cell] ?? 0, symbols.length];
    const symbol = symbols[(given || look.answer || 0) - 1] ?? "";
    const picture = JSON.stringify([symbol, symbols[0], given, clashes, look]);
    if (!input || this.#drawn[cell] === picture) return;
    this.#drawn[cell] = picture;

    const kind = given ? "given" : symbol ? "answer" : "blank";
    const candidates = look.candidates?.map(([number]) => symbols[number - 1]).join(" ");
    const facts = [`row ${Math.floor(cell / side) + 1}`, `column ${(cell % side) + 1}`];
    if (kind === "answer") facts.push(kind);
    if (look.candidates) facts.push(`candidates ${candidates || "none"}`);
    if (look.isMarked) facts.push("part of this step");
    input.value = input.defaultValue = symbol;
    input.className = look.isMarked ? `${kind} marked` : kind;
    input.title = candidates ?? "";
    input.ariaLabel = facts.join(", ");
    input.ariaInvalid = `${clashes}`;
    input.inputMode = Number.isNaN(Number(symbols.at(-1))) ? "text" : "numeric";
    input.nextElementSibling?.replaceChildren(...pencilMarks(symbols, look.candidates));
  }

  #focused(input: HTMLInputElement): void {
    this.#inputs[this.#cursor]?.setAttribute("tabindex", "-1");
    this.#cursor = this.#inputs.indexOf(input);
    this.#tens = 0;
    input.tabIndex = 0;
  }

  #moveBy(cells: number): void {
    this.#inputs[this.#cursor + cells]?.focus();
  }

  #pressed(event: KeyboardEvent): void {
    if (!this.#board || event.altKey || event.ctrlKey || event.metaKey) return;
    const side = this.#board.symbols.length;
    const column = this.#cursor % side;
    const moves: Record<string, number> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -side,
      ArrowDown: side,
      Home: -column,
      End: side - 1 - column,
    };
    const move = moves[event.key];
    if (move !== undefined) {
      this.#moveBy(move);
    } else if (event.key === "Backspace" || event.key === "Delete") {
      if (event.key === "Backspace" && !this.#board.givens[this.#cursor]) this.#moveBy(-1);
      this.#set(0);
    } else {
      return;
    }
    event.preventDefault();
  }

  #typed(text: string | null): void {
    if (!this.#board) return;
    const { symbols } = this.#board;
    const character = text?.at(-1)?.toUpperCase();
    const number = symbols.indexOf(`${this.#tens || ""}${character}`) + 1;
    if (character === undefined) {
      this.#set(0);
    } else if (number) {
      this.#set(number);
      if (symbols.length > MOST_CHARACTERS && 10 * number <= symbols.length) this.#tens = number;
      else this.#moveBy(1);
    } else if (" .0-".includes(character)) {
      this.#set(this.#tens);
      this.#moveBy(1);
    } else {
      const input = this.#inputs[this.#cursor];
      if (input) input.value = input.defaultValue;
    }
  }

  #set(number: number): void {
    this.#drawn[this.#cursor] = "";
    this.#tens = 0;
    this.#onEdit(this.#cursor, number);
  }
}

function pencilMarks(symbols: string[], candidates: Look["candidates"]): HTMLElement[] {
  if (!candidates) return [];
  const mark = (text = "", className = ""): HTMLElement => make("i", { className }, text);
  if (symbols.length <= MOST_PLACES) {
    const parts = new Map(candidates);
    return symbols.map((symbol, index) =>
      parts.has(index + 1) ? mark(symbol, parts.get(index + 1)) : mark(),
    );
  }
  const inStepFirst = candidates.toSorted(([, a], [, b]) => Number(!a) - Number(!b));
  const listed = inStepFirst.slice(0, MOST_LISTED).sort(([a], [b]) => a - b);
  const marks = listed.map(([number, part]) => mark(symbols[number - 1], part));
  return listed.length < candidates.length ? [...marks, mark("…")] : marks;
}
