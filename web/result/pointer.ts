import type { Plot, Scale } from "@observablehq/plot";
import { grouped } from "../../src/pipeline/wording.js";
import type { Dots } from "../../src/views/run/types.js";
import { element, fill } from "../dom.js";
import type { Figure } from "../plots/figure.js";

export type Describe = (row: number) => Promise<{ name: string; lines: string[]; lookUp(): void }>;

/** In pixels. */
const REACH = 14;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Names the dot under the pointer. The arrow keys go through the dots, the smallest p-value first. */
export function followPointer(
  canvas: HTMLElement,
  svg: SVGSVGElement & Plot,
  figure: Figure,
  describe: Describe,
): void {
  const dots = figure.dots as Dots;
  let pixels: Float64Array[] | undefined;
  /** Most plots are never pointed at, so this waits until one is. */
  function places(): Float64Array[] {
    pixels ??= (["x", "y"] as const).map((axis) => dots[axis].map((svg.scale(axis) as Scale).apply));
    return pixels;
  }
  const ring = element("div", { className: "ring", hidden: true });
  const tip = element("div", { className: "tip", role: "status" });
  let [current, pressed, rank] = [-1, -1, -1];
  let order: number[] | undefined;
  let lookUp: (() => void) | undefined;

  async function point(dot: number): Promise<void> {
    if (dot === current) return;
    current = dot;
    lookUp = undefined;
    // The worker may have been stopped meanwhile.
    const told = dot < 0 ? undefined : await describe(dots.row[dot]).catch(() => undefined);
    if (dot !== current) return;
    lookUp = told?.lookUp;
    ring.hidden = !told;
    if (!told) return void fill(tip);
    const [xs, ys] = places();
    const behind = dots.rows[dot] > 1 ? [`and ${grouped(dots.rows[dot] - 1)} more under this dot`] : [];
    fill(tip, element("b", {}, told.name), ...[...told.lines, ...behind].map((line) => element("div", {}, line)));
    Object.assign(ring.style, { left: `${xs[dot]}px`, top: `${ys[dot]}px` });
    const left = Math.max(0, Math.min(xs[dot] - tip.offsetWidth / 2, canvas.clientWidth - tip.offsetWidth));
    const top = ys[dot] > tip.offsetHeight + REACH ? ys[dot] - tip.offsetHeight - REACH : ys[dot] + REACH;
    Object.assign(tip.style, { left: `${left}px`, top: `${top}px` });
  }

  function nearest({ clientX, clientY }: MouseEvent): number {
    const { left, top } = svg.getBoundingClientRect();
    const [xs, ys] = places();
    let [best, least] = [-1, REACH ** 2];
    for (let i = 0; i < xs.length; i++) {
      const distance = (xs[i] + left - clientX) ** 2 + (ys[i] + top - clientY) ** 2;
      if (distance < least) [best, least] = [i, distance];
    }
    return best;
  }

  canvas.append(ring, tip);
  Object.assign(canvas, {
    tabIndex: 0,
    role: "application",
    ariaLabel: `${figure.title}. The arrow keys go through the dots, and Enter finds one in the table.`,
    onpointermove: (event: PointerEvent) => void (event.pointerType === "mouse" && point(nearest(event))),
    onpointerleave: (event: PointerEvent) => void (event.pointerType === "mouse" && point(-1)),
    onblur: () => void point(-1),
    // A click has whole pixels, so its place is taken from the press. A first tap names the dot, as pointing does.
    onpointerdown(event: PointerEvent) {
      pressed = event.pointerType === "mouse" && current >= 0 ? current : nearest(event);
    },
    onclick: () => void (pressed === current ? lookUp?.() : point(pressed)),
    onkeydown(event: KeyboardEvent) {
      if (event.key === "Enter") lookUp?.();
      if (event.key === "Escape") point(-1);
      if (!Object.hasOwn(STEPS, event.key)) return;
      event.preventDefault();
      order ??= [...dots.x.keys()].sort((i, j) => dots.heights[j] - dots.heights[i] || i - j);
      rank = Math.max(0, Math.min(order.length - 1, rank + STEPS[event.key]));
      point(order[rank]);
    },
  });
}
