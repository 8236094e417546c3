// Runs the library, one job at a time.

import type { Backend, Jobs, Order, Reply } from "./protocol.js";
import load, * as wasm from "./wasm/warpdoku.js";

const loaded = load();
const engines: Partial<Record<Backend, wasm.Engine>> = {};
const listener = { hear: (text: string): void => reply("news", text) };
const { stringify } = JSON;

function reply(kind: Reply["kind"], text: string): void {
  postMessage({ kind, text } satisfies Reply);
}

async function engine(backend: Backend): Promise<wasm.Engine> {
  engines[backend] ??= backend === "gpu" ? await wasm.Engine.onGpu() : wasm.Engine.onCpu();
  return engines[backend];
}

async function bytes(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

const jobs: { [Name in keyof Jobs]: (input: Jobs[Name]["input"]) => string | Promise<string> } = {
  findAdapter: async ({ backend }) => (await engine(backend)).adapter(),
  read: async ({ file, index }) => wasm.read(await bytes(file), index),
  line: ({ board }) => wasm.line(stringify(board)),
  generate: ({ board, grade, seed }) => wasm.generate(board.boxRows, board.boxColumns, grade, seed),
  samples: ({ count, maskRate }) => wasm.samples(count, maskRate),
  rate: ({ board }) => wasm.rate(stringify(board)),
  explain: ({ board }) => wasm.explain(stringify(board)),
  solve: async ({ backend, board }) => (await engine(backend)).solve(stringify(board)),
  solveFile: async ({ backend, file }) =>
    (await engine(backend)).solveFile(await bytes(file), listener),
  crosscheck: async ({ backend, file }) =>
    (await engine(backend)).crosscheck(await bytes(file), listener),
  sweep: async ({ backend, file, sweep }) =>
    (await engine(backend)).sweep(await bytes(file), stringify(sweep), listener),
};

async function carryOut<Name extends keyof Jobs>({ name, input }: Order<Name>): Promise<void> {
  await loaded;
  try {
    reply("output", await jobs[name](input));
  } catch (error) {
    if (!(error instanceof Error) || error instanceof WebAssembly.RuntimeError) throw error;
    const wantedGpu = "backend" in input && input.backend === "gpu";
    reply(wantedGpu && (engines.gpu?.hasFailed ?? true) ? "gpuFailure" : "error", error.message);
  }
}

// After any other error this worker is of no more use, and the page hears of it as a crash.
addEventListener("message", ({ data }: MessageEvent<Order>) => carryOut(data).catch(reportError));
