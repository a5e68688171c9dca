import { button, element, fill, keepingFocus, saveAs } from "../dom.js";
import { draw, type Figure, type LegendEntry } from "../plots/figure.js";
import { svgFile } from "../plots/svg-file.js";
import { type Describe, followPointer } from "./pointer.js";

function legendItem({ label, color, shape }: LegendEntry): HTMLElement {
  const key = element("span", { className: `key ${shape}` });
  key.style.color = color;
  return element("li", {}, key, label);
}

/** Figures side by side, drawn again whenever their width changes. */
export class FigureGrid {
  readonly element: HTMLElement;
  private canvases: { figure: Figure; canvas: HTMLElement; width: number }[] = [];
  private describe: Describe | undefined;

  constructor(id: string, label: string) {
    this.element = element("section", { id, className: "figures", ariaLabel: label });
    new ResizeObserver(() => requestAnimationFrame(() => this.redraw())).observe(this.element);
  }

  show(figures: Figure[], { note, describe }: { note?: string; describe?: Describe } = {}): void {
    this.describe = describe;
    this.canvases = figures.map((figure) => ({ figure, canvas: element("div", { className: "canvas" }), width: 0 }));
    const cards = this.canvases.map(({ figure, canvas }) => {
      const save = button(`save-${figure.id}`, "SVG", () =>
        saveAs(`${figure.fileName?.replace(/[^\w.-]+/g, "_").slice(0, 80) ?? figure.id}.svg`, svgFile(figure)),
      );
      save.ariaLabel = `Save as SVG: ${figure.title}`;
      return element(
        "figure",
        { id: `view-${figure.id}`, className: figure.isWide ? "card wide" : "card" },
        element("div", { className: "bar" }, element("h3", { className: "grows" }, figure.title), save),
        element("ul", { className: "legend" }, ...figure.legend.map(legendItem)),
        canvas,
        element("figcaption", {}, figure.caption),
      );
    });
    const { scrollY } = window;
    keepingFocus(() => fill(this.element, ...cards, note && element("p", { className: "card notes" }, note)));
    this.redraw();
    window.scrollTo({ top: scrollY });
  }

  private redraw(): void {
    const widths = this.canvases.map(({ canvas }) => canvas.clientWidth);
    for (const [i, drawn] of this.canvases.entries()) {
      const { figure, canvas } = drawn;
      if (widths[i] === 0 || widths[i] === drawn.width) continue;
      drawn.width = widths[i];
      const svg = draw(figure, widths[i]);
      svg.setAttribute("role", "img");
      fill(canvas, svg);
      if (figure.dots && this.describe) followPointer(canvas, svg, figure, this.describe);
    }
  }
}
