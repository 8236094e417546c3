// Steps through an explanation on the grid.

import { census } from "./board.js";
import { find, onClick } from "./dom.js";
import type { Grid, Look, Part } from "./grid.js";
import type { Board, Candidate, Explanation, Step } from "./protocol.js";

const panel = find("lesson", HTMLElement);
const slider = find("step", HTMLInputElement);
const links = find("step-links", HTMLElement);
let showStep = (): void => {};

slider.addEventListener("input", () => showStep());
onClick("step-back", () => turn(-1));
onClick("step-on", () => turn(1));

function turn(steps: number): void {
  slider.stepUp(steps);
  showStep();
}

export function beginLesson(grid: Grid, board: Board, { steps, ending }: Explanation): void {
  showStep = () => {
    const index = slider.valueAsNumber;
    const step = steps[index];
    slider.ariaValueText = step ? `Step ${index + 1} of ${steps.length}` : "The end";
    find("step-number", HTMLElement).textContent = slider.ariaValueText;
    find("step-text", HTMLElement).textContent = step?.text ?? ending;
    find("step-chain", HTMLElement).hidden = !step?.links;
    links.textContent = step?.links ?? "";
    grid.show(board, looks(board, steps.slice(0, index), step));
    const first = step?.placement?.[0] ?? step?.cells[0];
    if (first !== undefined) grid.reveal(first);
  };
  slider.max = `${steps.length}`;
  slider.value = "0";
  panel.hidden = false;
  showStep();
}

export function endLesson(): void {
  panel.hidden = true;
}

/** The board after the steps that are `done`, with the `next` marked on it. */
function looks(board: Board, done: Step[], next: Step | undefined): (cell: number) => Look {
  const keys = (candidates: Candidate[]): Set<string> => new Set(candidates.map(String));
  const numbers = [...board.givens];
  for (const { placement } of done) if (placement) numbers[placement[0]] = placement[1];
  const [timesSeen, marks] = [census(board, numbers), new Map(board.marks)];
  const gone = keys(done.flatMap((step) => step.eliminations));
  const going = keys(next?.eliminations ?? []);
  const all = board.symbols.map((_, index) => index + 1);

  return (cell) => {
    const inPattern = next?.cells.includes(cell) ?? false;
    if (numbers[cell]) return { answer: numbers[cell], isMarked: inPattern };
    const partOf = (number: number): Part => {
      if (`${next?.placement}` === `${cell},${number}`) return "placed";
      if (going.has(`${cell},${number}`)) return "removed";
      return inPattern && next?.numbers.includes(number) ? "pattern" : "";
    };
    const isLeft = (number: number): boolean =>
      !timesSeen(cell, number) && !gone.has(`${cell},${number}`);
    const left = (marks.get(cell) ?? all).filter(isLeft);
    return {
      candidates: left.map((number) => [number, partOf(number)]),
      isMarked: inPattern || next?.placement?.[0] === cell,
    };
  };
}
