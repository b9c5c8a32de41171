// Draws one step as SVG elements.

/* exported Canvas, textWidth, shorten */

/** @typedef {{x: number, y: number, width: number, height: number}} Rect */

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children  A string becomes text, never markup.
 */
function svgElement(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d"));

/** @type {Map<string, string>} */
const fonts = new Map();

/**
 * @param {string} text
 * @param {string} style  Classes in figure.css.
 */
function textWidth(text, style) {
  if (!fonts.has(style)) {
    const sample = svgElement("text", {class: style});
    const holder = document.body.appendChild(svgElement("svg", {}, sample));
    const {fontWeight, fontSize, fontFamily} = getComputedStyle(sample);
    fonts.set(style, `${fontWeight} ${fontSize} ${fontFamily}`);
    holder.remove();
  }
  ruler.font = fonts.get(style) || "";
  return Math.ceil(ruler.measureText(text).width);
}

/**
 * As much of `text` as a cell shows. The longest 32-bit integer just fits.
 * @param {string} text
 */
function shorten(text) {
  const characters = Array.from(text);
  return characters.length > 11 ? characters.slice(0, 10).join("") + "…" : text;
}

class Canvas {
  /**
   * @param {State} state
   * @param {boolean} practising  If so, a view leaves out whatever tells what is to come.
   */
  constructor(state, practising) {
    this.state = state;
    this.practising = practising;
    /** From the bottom up. Arrows pass behind pages, and cells fly over everything. */
    this.layers = {
      ground: svgElement("g", {}),
      arrows: svgElement("g", {}),
      ink: svgElement("g", {}),
      cells: svgElement("g", {}),
    };
    /** @type {Map<string, {rect: Rect, frame: Rect}>} Where each page and cell is, and its page. */
    this.places = new Map();
    /** @type {Map<string, SVGElement>} */
    this.cellElements = new Map();
    /** @type {Map<string, {rect: Rect, label: string}>} The pages that a learner could choose. */
    this.targets = new Map();
    /** @type {string[]} The picture in words, for a screen reader. */
    this.contents = [];
  }

  /**
   * Makes `rect` part of what stands for `page`, as each frame of a chain is.
   * @type {(page: string, rect: Rect, label: string) => void}
   */
  target(page, rect, label) {
    const known = (this.targets.get(page) || {rect}).rect;
    const [x, y] = [Math.min(known.x, rect.x), Math.min(known.y, rect.y)];
    const width = Math.max(known.x + known.width, rect.x + rect.width) - x;
    const height = Math.max(known.y + known.height, rect.y + rect.height) - y;
    this.targets.set(page, {rect: {x, y, width, height}, label});
  }

  /** @type {(rect: Rect, style: string) => void} */
  backdrop(rect, style) {
    this.layers.ground.append(svgElement("rect", {...rect, rx: 7, class: style}));
  }

  /** @type {(rect: Rect, style: string, radius: number) => void} */
  rect(rect, style, radius) {
    this.layers.ink.append(svgElement("rect", {...rect, rx: radius, class: style}));
  }

  /** @type {(x: number, baseline: number, style: string, ...content: (Node|string)[]) => void} */
  text(x, baseline, style, ...content) {
    this.layers.ink.append(svgElement("text", {x, y: baseline, class: style}, ...content));
  }

  /** @type {(outline: string, style: string, layer?: SVGElement) => void} */
  path(outline, style, layer = this.layers.ink) {
    layer.append(svgElement("path", {d: outline, class: style}));
  }

  /** @type {(id: string, cell: Cell, rect: Rect) => void} */
  cell(id, cell, rect) {
    const hot = this.state.marks.has(id);
    const style = `${cell.tone || (hot ? "lit" : "plain")}${hot ? " hot" : ""}`;
    const x = rect.x + rect.width / 2;
    const y = rect.y + rect.height / 2 + (cell.detail ? -1 : 5);
    const element = svgElement(
      "g",
      {class: cell.spent && !hot ? "spent" : "", "data-cell": id},
      svgElement("title", {}, cell.detail ? `${cell.text} ${cell.detail}` : cell.text),
      svgElement("rect", {...rect, rx: 3, class: style}),
      svgElement("text", {x, y, class: "value middle"}, shorten(cell.text)));
    if (cell.detail) {
      const attributes = {x, y: y + 13, class: "detail middle"};
      element.append(svgElement("text", attributes, shorten(cell.detail)));
    }
    this.layers.cells.append(element);
    this.cellElements.set(id, element);
  }

  drawArrows() {
    for (const move of this.state.arrows) {
      const from = this.places.get(move.from);
      const to = this.places.get(move.to);
      if (from && to) this.arrow(from.frame, to.frame);
    }
  }

  /**
   * From side to facing side, or round the right of two pages that are one above the other.
   * @type {(from: Rect, to: Rect) => void}
   */
  arrow(from, to) {
    const rightwards = to.x > from.x + from.width;
    const leftwards = to.x + to.width < from.x;
    const leaving = leftwards ? -1 : 1;
    const arriving = rightwards ? 1 : -1;
    const x1 = leftwards ? from.x : from.x + from.width;
    const x2 = rightwards ? to.x - 2 : to.x + to.width + 2;
    const y1 = from.y + from.height / 2;
    const y2 = to.y + to.height / 2;
    const neck = x2 - 9 * arriving;
    const bend = Math.min(90, Math.max(20, Math.abs(x2 - x1) / 2));
    const controls = `${x1 + bend * leaving} ${y1} ${neck - bend * arriving} ${y2}`;
    this.path(`M${x1} ${y1} C${controls} ${neck} ${y2}`, "arrow", this.layers.arrows);
    this.path(`M${x2} ${y2} L${neck} ${y2 - 6} v12 z`, "arrowhead");
  }
}
