// Wires the controls to the two halves of the page, and follows links.

import { find, onClick } from "./dom.js";
import { close, open, openEdited, reading } from "./files.js";
import { findGpu } from "./gpu.js";
import { crosscheck, desk as measuringDesk, sweep } from "./measure.js";
import { chooseBackend, desk, explain, generate, resize, share, solve } from "./solve.js";

const FIRST_PUZZLE =
  "......24...83.....4.7....9..4..5.....5...973..7....1..1.9.23..6.....1.....6.....9";

const text = find("text", HTMLTextAreaElement);
const picker = find("file", HTMLInputElement);

/** What has just been pasted is what the next click means. */
function afterReading(act: () => unknown): () => void {
  return () => reading.then(act);
}

function afresh(act: () => unknown): () => void {
  return () => {
    close();
    text.value = "";
    act();
  };
}

function onSubmit(id: string, act: (form: FormData) => unknown): void {
  const form = find(id, HTMLFormElement);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    reading.then(() => act(new FormData(form)));
  });
}

async function followLink(): Promise<void> {
  const link = new URLSearchParams(location.hash.slice(1));
  const [puzzle, backend] = [link.get("puzzle"), link.get("backend")];
  if (backend === "cpu" || backend === "gpu") chooseBackend(backend);
  if (puzzle !== null && (await open(new Blob([puzzle])))) await solve();
}

onClick("solve", afterReading(solve));
onClick("explain", afterReading(explain));
onClick("share", afterReading(share));
onClick("generate", afresh(generate));
onClick("clear", afresh(resize));
onClick("open", () => picker.click());
onSubmit("sweep", sweep);
onSubmit("crosscheck", crosscheck);
find("size", HTMLSelectElement).addEventListener("change", afresh(resize));
find("grid", HTMLElement).addEventListener("keydown", ({ key }) => key === "Enter" && solve());

text.addEventListener("input", () => openEdited(text));
picker.addEventListener("change", () => {
  for (const file of picker.files ?? []) open(file);
  picker.value = "";
});
addEventListener("paste", (event) => {
  const pasted = event.clipboardData?.getData("text") ?? "";
  if (event.target === text || pasted.trim().length <= 2) return;
  event.preventDefault();
  open(new Blob([pasted]));
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  open(file);
});
addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  desk.stop();
  measuringDesk.stop();
});
addEventListener("hashchange", followLink);

resize();
findGpu();
if (!location.hash.includes("puzzle=")) open(new Blob([FIRST_PUZZLE]));
followLink();
