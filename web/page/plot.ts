// A sweep's times against the BFS level, on a logarithmic scale.

import { make } from "./dom.js";
import type { Measurement, SweepPlan } from "./protocol.js";
import { SHORTEST_SECONDS, showTime } from "./words.js";

const HEIGHT = 300;
const MARGIN = { left: 58, right: 14, top: 12, bottom: 44 };
const WIDTH_A_LABEL = 28;

export function seriesOf({ backend, workgroup_size }: Measurement): string {
  return backend === "gpu" ? `WebGPU, groups of ${workgroup_size}` : backend.replace("cpu", "CPU");
}

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.textContent = text;
  return element;
}

function logTime(row: Measurement): number {
  return Math.log10(Math.max(row.median_seconds ?? 0, SHORTEST_SECONDS));
}

export class Plot {
  readonly #svg: SVGSVGElement;
  readonly #legend: HTMLElement;
  #levels: number[] = [];
  #rows: Measurement[] = [];

  constructor(svg: SVGSVGElement, legend: HTMLElement) {
    this.#svg = svg;
    this.#legend = legend;
    svg.setAttribute("height", `${HEIGHT}`);
    new ResizeObserver(() => this.#draw()).observe(legend);
  }

  show({ levels }: SweepPlan, rows: Measurement[]): void {
    this.#levels = levels;
    this.#rows = rows.filter((row) => row.status === "ok" && row.bfs_level !== "auto");
    const names = new Set(this.#rows.map(seriesOf));
    const keys = [...names].map((name, index) =>
      make("li", { className: `series-${index}` }, name),
    );
    this.#legend.replaceChildren(...keys);
    this.#draw();
  }

  #draw(): void {
    const [left, right] = [MARGIN.left, this.#legend.clientWidth - MARGIN.right];
    const [top, bottom] = [MARGIN.top, HEIGHT - MARGIN.bottom];
    const times = this.#rows.length ? this.#rows.map(logTime) : [-2.5];
    const lowest = Math.floor(Math.min(...times));
    const highest = Math.floor(Math.max(...times)) + 1;
    const step = (right - left) / this.#levels.length;
    const x = (level: number): number => left + step * (level + 0.5);
    const y = (time: number): number =>
      top + ((bottom - top) * (highest - time)) / (highest - lowest);

    const shapes = [shape("text", { x: (left + right) / 2, y: HEIGHT - 4 }, "BFS level")];
    for (let time = lowest; time <= highest; time++) {
      shapes.push(
        shape("line", { x1: left, x2: right, y1: y(time), y2: y(time) }),
        shape("text", { class: "time", x: left - 8, y: y(time) + 4 }, showTime(10 ** time)),
      );
    }
    for (const level of this.#levels.filter((it) => it % Math.ceil(WIDTH_A_LABEL / step) === 0)) {
      shapes.push(shape("text", { x: x(level), y: bottom + 18 }, `${level}`));
    }
    [...Map.groupBy(this.#rows, seriesOf).values()].forEach((rows, index) => {
      const points = rows.map((row) => ({ cx: x(Number(row.bfs_level)), cy: y(logTime(row)) }));
      const series = shape("g", { class: `series-${index}` });
      series.append(
        shape("polyline", { points: points.map(({ cx, cy }) => `${cx},${cy}`).join(" ") }),
        ...points.map((point) => shape("circle", { ...point, r: 3.5 })),
      );
      shapes.push(series);
    });
    this.#svg.replaceChildren(...shapes);
  }
}
