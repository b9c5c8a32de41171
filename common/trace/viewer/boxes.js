// Layout. A box knows its size before any step is drawn, so nothing shifts during a scene.

/* exported PHONE_WIDTH, TRIAL_HEIGHTS, peak, chunks, flowDown, flowAcross, panel, withArrows,
   pageShape, pageBox */

/**
 * @typedef {object} Box
 * @property {number} width
 * @property {number} height
 * @property {(canvas: Canvas, rect: Rect) => void} draw  The rect may be larger than the box.
 *
 * @typedef {object} Shape  How a page is drawn.
 * @property {number} capacity
 * @property {number} slots  Fewer than the capacity, if a large page stays mostly empty.
 * @property {number} columns
 * @property {number} cellWidth
 * @property {number} cellHeight
 * @property {number} width
 * @property {number} height
 *
 * @typedef {(scene: Scene, bare: boolean) => Box[]} View  Offers layouts, of which the best fit is
 *   shown. A bare one has no legend.
 */

const CELL_GAP = 3;
const CAPTION_HEIGHT = 16;
/** A layout no wider than this fits a phone. Each view offers one. */
const PHONE_WIDTH = 400;

/** @param {number} count */
const range = count => Array.from({length: count}, (_, i) => i);
/** @param {number[]} numbers */
const largest = numbers => numbers.reduce((a, b) => Math.max(a, b), 0);
/** @type {(scene: Scene, name: string) => number} */
const peak = (scene, name) => scene.peaks.get(name) || 0;

/** The heights at which views try breaking their columns, fewest columns first. */
const TRIAL_HEIGHTS = range(22).map(i => 5400 / 1.17 ** i);

/** @type {(boxes: Box[], gap: number, along: "width" | "height") => Box} */
function line(boxes, gap, along) {
  const [position, across] = along === "width" ? ["x", "height"] : ["y", "width"];
  const length = Math.max(0, boxes.reduce((sum, box) => sum + box[along] + gap, -gap));
  const breadth = largest(boxes.map(box => (along === "width" ? box.height : box.width)));
  return {
    width: 0,
    height: 0,
    [along]: length,
    [across]: breadth,
    draw(canvas, rect) {
      let start = along === "width" ? rect.x : rect.y;
      for (const box of boxes) {
        box.draw(canvas, {...rect, [position]: start, [along]: box[along]});
        start += box[along] + gap;
      }
    },
  };
}

/** @type {(boxes: Box[], gap: number) => Box} */
const row = (boxes, gap) => line(boxes, gap, "width");
/** @type {(boxes: Box[], gap: number) => Box} */
const column = (boxes, gap) => line(boxes, gap, "height");

/** @type {<T>(items: T[], size: number) => T[][]} */
const chunks = (items, size) =>
  range(Math.ceil(items.length / size)).map(i => items.slice(i * size, (i + 1) * size));

/**
 * Boxes from top to bottom, in equal columns of about `height`.
 * @type {(boxes: Box[], height: number, gap: number) => Box}
 */
function flowDown(boxes, height, gap) {
  const total = column(boxes, gap).height;
  const share = total / Math.ceil(total / height);
  /** @type {Box[][]} */
  const parts = [];
  let top = 0;
  for (const box of boxes) {
    if (top + box.height / 2 >= parts.length * share) parts.push([]);
    parts[parts.length - 1].push(box);
    top += box.height + gap;
  }
  return row(parts.map(part => column(part, gap)), 18);
}

/**
 * Boxes from left to right, in lines of at most `width`.
 * @type {(boxes: Box[], width: number, gap: number) => Box}
 */
function flowAcross(boxes, width, gap) {
  /** @type {Box[][]} */
  const lines = [];
  let right = Infinity;
  for (const box of boxes) {
    if (right + box.width > width) {
      lines.push([]);
      right = 0;
    }
    lines[lines.length - 1].push(box);
    right += box.width + gap;
  }
  return column(lines.map(part => row(part, gap)), gap);
}

/** @type {(box: Box, x: number, y: number, style: (state: State) => string) => Box} */
function backed(box, x, y, style) {
  return {
    width: box.width + 2 * x,
    height: box.height + 2 * y,
    draw(canvas, rect) {
      if (style(canvas.state)) canvas.backdrop(rect, style(canvas.state));
      const inner = {width: rect.width - 2 * x, height: rect.height - 2 * y};
      box.draw(canvas, {x: rect.x + x, y: rect.y + y, ...inner});
    },
  };
}

/**
 * @param {string} widest  The text, or else the longest that `text` gives.
 * @param {string} style
 * @param {(state: State) => string} text
 * @returns {Box}
 */
function lineOfText(widest, style, text = () => widest) {
  return {
    width: textWidth(widest, style),
    height: 16,
    draw(canvas, {x, y}) {
      canvas.text(x, y + 12, style, text(canvas.state));
      canvas.contents.push(text(canvas.state));
    },
  };
}

/** @type {(title: string, style: "disk" | "memory", ...content: Box[]) => Box} */
function panel(title, style, ...content) {
  return backed(column([lineOfText(title, "heading"), ...content], 8), 16, 12, () => style);
}

/**
 * `box`, and an arrow for each copy that the step makes.
 * @type {(box: Box) => Box}
 */
const withArrows = box => ({
  ...box,
  draw(canvas, rect) {
    box.draw(canvas, rect);
    canvas.drawArrows();
  },
});

/** @type {WeakMap<Scene, {cellWidth: number, cellHeight: number}>} */
const cellSizes = new WeakMap();

/** @param {Scene} scene */
function cellSize(scene) {
  const size = cellSizes.get(scene) || {
    cellWidth: 10 + largest([20, ...scene.cells.flatMap(cell => [
      textWidth(shorten(cell.text), "value"), textWidth(shorten(cell.detail), "detail")])]),
    cellHeight: scene.cells.some(cell => cell.detail) ? 34 : 26,
  };
  cellSizes.set(scene, size);
  return size;
}

/**
 * A shape that suits all of `pages`.
 * @type {(scene: Scene, pages: string[], capacity: number, maxColumns: number) => Shape}
 */
function pageShape(scene, pages, capacity, maxColumns) {
  const fill = largest([1, ...pages.map(page => scene.fills.get(page) || 0)]);
  const needed = capacity <= 8 ? capacity : fill;
  const columns = Math.min(needed, maxColumns);
  const slots = Math.min(capacity, Math.ceil(needed / columns) * columns);
  const {cellWidth, cellHeight} = cellSize(scene);
  const width = columns * (cellWidth + CELL_GAP) + CELL_GAP;
  const height = Math.ceil(slots / columns) * (cellHeight + CELL_GAP) + CELL_GAP;
  return {capacity, slots, columns, cellWidth, cellHeight, width, height};
}

/**
 * Draws a frame, and in it the cells of `page` from number `first` on.
 * @param {Canvas} canvas
 * @param {{page: string, shape: Shape, x: number, y: number, style: string, first?: number,
 *   label: string, remark?: string}} how  A list of choices calls the page by its `label`, and a
 *   screen reader adds the `remark`.
 */
function drawPage(canvas, {page, shape, x, y, style, first = 0, label, remark = ""}) {
  if (style === "unwritten" && canvas.practising) return;
  const frame = {x, y, width: shape.width, height: shape.height};
  canvas.rect(frame, `frame ${style}${canvas.state.marks.has(page) ? " marked" : ""}`, 5);
  if (first === 0) canvas.places.set(page, {rect: frame, frame});
  if (style === "unwritten") return;
  canvas.target(page, frame, label);
  const held = canvas.state.cells(page).slice(first, first + shape.slots)
    .map(cell => `${cell.text} ${cell.detail}`.trim() + (cell.spent ? " (done)" : ""));
  canvas.contents.push(`${label}${remark && ` (${remark})`}: ${held.join(", ") || "empty"}`);
  for (const slot of range(shape.slots)) {
    const rect = {
      x: x + CELL_GAP + (slot % shape.columns) * (shape.cellWidth + CELL_GAP),
      y: y + CELL_GAP + Math.floor(slot / shape.columns) * (shape.cellHeight + CELL_GAP),
      width: shape.cellWidth,
      height: shape.cellHeight,
    };
    const id = cellId(page, first + slot);
    const cell = canvas.state.cells(page)[first + slot];
    canvas.places.set(id, {rect, frame});
    canvas.rect(rect, "slot", 3);
    if (cell) canvas.cell(id, cell, rect);
  }
}

/**
 * A page under a caption. One that the run has not reached is only an outline.
 * @param {string} page
 * @param {Shape} shape
 * @param {string} widest  The caption, or else the longest that `look` gives.
 * @param {(state: State) => {caption?: string, style?: string, label?: string, remark?: string}}
 *   look
 * @returns {Box}
 */
function pageBox(page, shape, widest, look = () => ({})) {
  const cropped = shape.slots < shape.capacity;
  const fullCaption = cropped ? `${widest}  ${shape.slots}/${shape.capacity}` : widest;
  return {
    width: Math.max(shape.width, textWidth(fullCaption, "note") + 2),
    height: CAPTION_HEIGHT + shape.height,
    draw(canvas, {x, y}) {
      const exists = canvas.state.pages.has(page);
      const {caption = widest, style = exists ? "" : "unwritten", ...names} = look(canvas.state);
      drawPage(canvas, {page, shape, x, y: y + CAPTION_HEIGHT, style, label: caption, ...names});
      if (style === "unwritten") return;
      canvas.text(x + 1, y + 11, "note", caption);
      if (!cropped) return;
      const fill = `${canvas.state.cells(page).length}/${shape.capacity}`;
      canvas.text(x + this.width - 1, y + 11, "note end", fill);
    },
  };
}
