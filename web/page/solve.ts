// The half of the page that holds a puzzle: solving, making, rating, explaining and sharing it.

import { emptyBoard } from "./board.js";
import { Desk } from "./desk.js";
import { find, make, onClick } from "./dom.js";
import { withFallback } from "./gpu.js";
import { Grid, type Look } from "./grid.js";
import { beginLesson, endLesson } from "./lesson.js";
import type { Backend, Board } from "./protocol.js";
import { showEffort } from "./words.js";

export const desk = new Desk("solve");
export let board = emptyBoard(3, 3);

const grid = new Grid(find("grid", HTMLElement), edit);
const sizes = find("size", HTMLSelectElement);
const rating = find("rating", HTMLElement);
const onGpu = find("on-gpu", HTMLInputElement);

const MEANINGS: Record<string, string> = {
  multiple: "one of its solutions is shown; ",
  unsolvable: "no solution exists; ",
};

/** Puts a puzzle in the grid, in place of all that was known of the last. */
export function setBoard(next: Board): void {
  board = next;
  const [boxes, side] = [`${next.boxRows}x${next.boxColumns}`, next.symbols.length];
  if (![...sizes.options].some((option) => option.value === boxes)) {
    sizes.add(make("option", { value: boxes }, `${side} × ${side}, boxes ${boxes}`));
  }
  sizes.value = boxes;
  rating.textContent = "";
  showBoard(null);
}

function showBoard(solution: number[] | null): void {
  const marks = new Map(board.marks);
  const lookOf = (cell: number): Look =>
    solution
      ? { answer: solution[cell] }
      : { candidates: marks.get(cell)?.map((number) => [number, ""]) };
  endLesson();
  grid.show(board, lookOf);
}

function replaceBoard(next: Board): void {
  desk.runner.stop();
  desk.say("", "");
  setBoard(next);
}

function edit(cell: number, number: number): void {
  const marks = board.marks.filter(([marked]) => marked !== cell);
  replaceBoard({ ...board, givens: board.givens.with(cell, number), marks });
}

export function resize(): void {
  const [boxRows = 3, boxColumns = 3] = sizes.value.split("x").map(Number);
  replaceBoard(emptyBoard(boxRows, boxColumns));
}

export function chosenBackend(): Backend {
  return onGpu.checked ? "gpu" : "cpu";
}

export function chooseBackend(backend: Backend): void {
  const choice = find(`on-${backend}`, HTMLInputElement);
  choice.checked = !choice.disabled;
}

export function solve(): Promise<boolean> {
  return desk.attempt("Solving", async () => {
    const { status, solution, clash, effort } = await withFallback(chosenBackend(), (backend) =>
      desk.runner.run("solve", { backend, board }),
    );
    showBoard(solution);
    desk.say(status, `${clash ? `${clash}; ` : (MEANINGS[status] ?? "")}${showEffort(effort)}`);
  });
}

async function rate(): Promise<void> {
  const { grade, se } = await desk.runner.run("rate", { board });
  const scale = se ? `, and ${se} on Sudoku Explainer's scale (ER/EP/ED)` : "";
  rating.textContent = grade ? `Rated ${grade}${scale}.` : "Unrated, as it is not proved unique.";
}

export function generate(): Promise<boolean> {
  return desk.attempt("Making a puzzle", async () => {
    const { value: grade } = find("grade", HTMLSelectElement);
    const seed = Math.floor(Math.random() * 2 ** 32);
    setBoard(await desk.runner.run("generate", { board, grade, seed }));
    await rate();
    desk.say("", `Made from seed ${seed}, with exactly one solution.`);
  });
}

export function explain(): Promise<boolean> {
  return desk.attempt("Explaining", async () => {
    const explanation = await desk.runner.run("explain", { board });
    await rate();
    beginLesson(grid, board, explanation);
    desk.say("", `The explanation has ${explanation.steps.length} steps.`);
    find("step-on", HTMLElement).focus({ preventScroll: true });
  });
}

export function share(): Promise<boolean> {
  return desk.attempt("Making a link", async () => {
    const puzzle = await desk.runner.run("line", { board });
    history.replaceState(null, "", `#${new URLSearchParams({ puzzle, backend: chosenBackend() })}`);
    try {
      await navigator.clipboard.writeText(location.href);
      desk.say("", "The link is copied.");
    } catch {
      desk.say("", "The link is in the address bar.");
    }
  });
}

onClick("lesson-end", () => {
  showBoard(null);
  find("explain", HTMLElement).focus();
});
