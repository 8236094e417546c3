// Whether there is a GPU to use, and falling back to the CPU when there is not.

import { find } from "./dom.js";
import type { Adapter, Backend } from "./protocol.js";
import { GpuFailure, Runner } from "./runner.js";
import { showAdapter } from "./words.js";

const notice = find("gpu-notice", HTMLElement);

export let adapter: Adapter | undefined;
let isGivenUp = false;

/** Looks for one, and says what it has found. */
export async function findGpu(): Promise<void> {
  const runner = new Runner();
  try {
    adapter = await runner.run("findAdapter", { backend: "gpu" });
    if (isGivenUp) return;
    const caveat = adapter.isSoftware ? " It runs on your CPU, so its times are not a GPU's." : "";
    notice.textContent = `Found ${showAdapter(adapter)}.${caveat}`;
    notice.dataset.state = adapter.isSoftware ? "software" : "hardware";
  } catch (error) {
    giveUpGpu(isSecureContext ? (error as Error).message : "WebGPU needs a page served over HTTPS");
  } finally {
    runner.close();
  }
}

export function giveUpGpu(cause: string): void {
  isGivenUp = true;
  notice.textContent = `Using the CPU, as ${cause.replace(/\.$/, "")}.`;
  notice.dataset.state = "none";
  find("on-cpu", HTMLInputElement).checked = true;
  find("on-gpu", HTMLInputElement).disabled = true;
}

/** Runs the job where it is wanted. If that is a GPU that fails, it starts over on the CPU. */
export async function withFallback<Output>(
  wanted: Backend,
  job: (backend: Backend) => Promise<Output>,
): Promise<Output> {
  try {
    return await job(isGivenUp ? "cpu" : wanted);
  } catch (error) {
    if (!(error instanceof GpuFailure)) throw error;
    giveUpGpu(error.message);
    return job("cpu");
  }
}
