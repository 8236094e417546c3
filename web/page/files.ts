// Puzzles from a file, the clipboard or a link, in any layout that the library reads.

import { find, make, onClick } from "./dom.js";
import { withFallback } from "./gpu.js";
import type { Reading } from "./protocol.js";
import { chosenBackend, desk, setBoard } from "./solve.js";
import { showCount, showEffort } from "./words.js";

interface Opened {
  file: Blob;
  index: number;
  count: number;
}

/** The last input, if it held more than one puzzle. */
export let opened: Opened | undefined;
/** Whether the last input was read, once that is known. */
export let reading = Promise.resolve(true);

const pager = find("pager", HTMLElement);
const problemList = find("problems", HTMLElement);

export function open(file: Blob, index = 0): Promise<boolean> {
  reading = desk.attempt("Reading", async () => {
    const found = await desk.runner.run("read", { file, index });
    const { board, title, count, problems, problemCount } = found;
    if (file !== opened?.file) close();
    if (problemCount > 1 || board) showProblems(found);
    if (!board) throw new Error(problems[0]);
    setBoard(board);
    const side = board.symbols.length;
    const unread = problemCount ? ` ${showCount(problemCount)} more could not be read.` : "";
    desk.say("", `Read ${title ? `“${title}”, ` : ""}a ${side} × ${side} puzzle.${unread}`);
    if (count === 1) return;
    opened = { file, index, count };
    pager.hidden = false;
    find("page", HTMLElement).textContent = `${showCount(index + 1)} of ${showCount(count)}`;
  });
  return reading;
}

let isEditWaiting = false;

/** Edits can come faster than they are read, so only the latest is. */
export function openEdited(text: HTMLTextAreaElement): void {
  if (isEditWaiting) return;
  isEditWaiting = true;
  reading = reading.then(() => {
    isEditWaiting = false;
    return text.value.trim() !== "" && open(new Blob([text.value]));
  });
}

export function close(): void {
  opened = undefined;
  pager.hidden = problemList.hidden = true;
  desk.beginResults("answers");
}

function showProblems({ problems, problemCount }: Reading): void {
  const unlisted = problemCount - problems.length;
  const lines = unlisted ? [...problems, `and ${showCount(unlisted)} more`] : problems;
  problemList.replaceChildren(...lines.map((line) => make("li", {}, line)));
  problemList.hidden = !problemCount;
}

function turn(by: number): void {
  if (opened) open(opened.file, (opened.index + by + opened.count) % opened.count);
}

function solveAll(file: Blob): Promise<boolean> {
  return desk.attempt("Solving all", async () => {
    const effort = await withFallback(chosenBackend(), (backend) => {
      desk.beginResults("answers");
      return desk.runner.run("solveFile", { backend, file }, (instalment) => {
        desk.addResults(instalment);
        desk.say("", `${desk.totals} so far…`);
      });
    });
    desk.say(desk.totals, showEffort(effort));
  });
}

onClick("page-back", () => turn(-1));
onClick("page-on", () => turn(1));
onClick("solve-all", () => opened && solveAll(opened.file));
