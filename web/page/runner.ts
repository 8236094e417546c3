// The page's end of a worker. Without special headers the two share no memory, so a job cannot be
// asked to stop: its worker is ended, and the next job gets a new one.

import type { Jobs, Order, Reply } from "./protocol.js";

export class Stopped extends Error {}

export class GpuFailure extends Error {}

export class Runner {
  #worker: Worker | undefined;
  #abandon: ((reason: Error) => void) | undefined;
  readonly #onBusy: (isBusy: boolean) => void;

  constructor(onBusy: (isBusy: boolean) => void = () => {}) {
    this.#onBusy = onBusy;
  }

  /** Starts a job, in place of any that is running. */
  run<Name extends keyof Jobs>(
    name: Name,
    input: Jobs[Name]["input"],
    onNews?: (news: Jobs[Name]["news"]) => void,
  ): Promise<Jobs[Name]["output"]> {
    this.stop();
    this.#worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      this.#setJob(reject);
      worker.onmessage = ({ data: { kind, text } }: MessageEvent<Reply>): void => {
        if (kind === "news") {
          onNews?.(JSON.parse(text));
        } else if (kind === "gpuFailure") {
          this.close(new GpuFailure(text));
        } else {
          this.#setJob(undefined);
          kind === "output" ? resolve(JSON.parse(text)) : reject(new Error(text));
        }
      };
      worker.onerror = (event: ErrorEvent): void => {
        event.preventDefault();
        const cause = `the solver could not go on (${event.message ?? "it did not load"})`;
        const usedGpu = "backend" in input && input.backend === "gpu";
        this.close(usedGpu ? new GpuFailure(cause) : new Error(cause));
      };
      worker.postMessage({ name, input } satisfies Order<Name>);
    });
  }

  /** Says whether there was a job to stop. */
  stop(): boolean {
    const wasBusy = this.#abandon !== undefined;
    if (wasBusy) this.close();
    return wasBusy;
  }

  /** Ends the worker, which frees its memory and its GPU. */
  close(reason: Error = new Stopped()): void {
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
      this.#worker = undefined;
    }
    this.#abandon?.(reason);
    this.#setJob(undefined);
  }

  #setJob(abandon: ((reason: Error) => void) | undefined): void {
    this.#abandon = abandon;
    this.#onBusy(abandon !== undefined);
  }
}
