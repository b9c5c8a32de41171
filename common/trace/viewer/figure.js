// One step as a picture: fitted to the window, animated, or made into a file.

/* exported fitLayout, drawFigure, animateFlights, figureFile */

/** @typedef {{box: Box, scale: number}} Layout */

/**
 * The scripts of the parts, which follow this one, enter their views here.
 * @type {Record<string, View>}
 */
const VIEWS = {};

/** Below this the text cannot be read, so the picture scrolls instead. */
const MIN_SCALE = 0.45;

/**
 * The layout of `scene` that can be drawn largest in the given room.
 * @type {(scene: Scene, width: number, height: number) => Layout}
 */
function fitLayout(scene, width, height) {
  const boxes = VIEWS[scene.view](scene).map(box => backed(box, 2, 2, () => ""));
  /** @param {Box} box */
  const scaleOf = box => Math.min(width / box.width, height / box.height);
  // The views offer the most natural layouts first, so a later one must be clearly better.
  const box = boxes.reduce((best, other) => (scaleOf(other) > 1.05 * scaleOf(best) ? other : best));
  return {box, scale: Math.max(MIN_SCALE, Math.min(scaleOf(box), height / 270))};
}

/** @type {(layout: Layout, state: State) => {svg: SVGElement, canvas: Canvas}} */
function drawFigure({box, scale}, state) {
  const {width, height} = box;
  const canvas = new Canvas(state);
  box.draw(canvas, {x: 0, y: 0, width, height});
  const size = {width: Math.floor(width * scale), height: Math.floor(height * scale)};
  const attributes = {...size, viewBox: `0 0 ${width} ${height}`, role: "img"};
  return {svg: svgElement("svg", attributes, ...Object.values(canvas.layers)), canvas};
}

/**
 * Lets each cell that the step copied fly in from where it was.
 * @type {(canvas: Canvas, milliseconds: number) => void}
 */
function animateFlights(canvas, milliseconds) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  for (const move of canvas.state.flights) {
    const from = canvas.places.get(move.from);
    const to = canvas.places.get(move.to);
    const element = canvas.cellElements.get(move.to);
    if (!from || !to || !element) continue;
    const start = `translate(${from.rect.x - to.rect.x}px, ${from.rect.y - to.rect.y}px)`;
    canvas.layers.cells.append(element);
    element.animate({transform: [start, "none"]}, {duration: milliseconds, easing: "ease-in-out"});
  }
}

/** @type {(text: string, style: string, width: number) => Box[]} */
function wrappedText(text, style, width) {
  const lines = [""];
  for (const word of text.split(" ")) {
    const last = lines[lines.length - 1];
    if (last && textWidth(last + word, style) > width) lines.push("");
    lines[lines.length - 1] += `${word} `;
  }
  return lines.map(part => lineOfText(part.trimEnd(), style));
}

/**
 * An SVG document of the step that stands alone: title, picture, sentence and counts.
 * @type {(layout: Layout, step: Step, styleSheet: string) => string}
 */
function figureFile(layout, step, styleSheet) {
  const state = stateAt(step);
  const width = Math.max(layout.box.width, 480);
  const counts = Array.from(state.counts, name => `${name}: ${state.number(name)}`).join(" · ");
  const sheet = column([
    ...wrappedText(`${step.scene.title}: ${step.scene.subtitle}`, "heading", width),
    layout.box,
    ...wrappedText(step.sentence, "sentence", width),
    ...wrappedText(counts, "label", width),
  ], 7);
  const {svg} = drawFigure({box: backed(sheet, 16, 16, () => "paper"), scale: 1}, state);
  svg.prepend(svgElement("style", {}, styleSheet));
  // XML has no way to write these two characters.
  return new XMLSerializer().serializeToString(svg).replace(/[\ufffe\uffff]/g, "\ufffd");
}
