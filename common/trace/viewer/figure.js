// One step as a picture: fitted to the window, animated, or made into a file.

/* exported fitLayout, drawFigure, animateFlights, captioned, figureFile */

/** @typedef {{box: Box, scale: number}} Layout */

/**
 * The scripts of the parts, which follow this one, enter their views here.
 * @type {Record<string, View>}
 */
const VIEWS = {};

/** Below these the text cannot be read, so the picture scrolls instead. */
const MIN_SCALE = 0.45;
const MIN_PHONE_SCALE = 0.85;

/**
 * The layout that can be drawn largest in the given room.
 * @type {(boxes: Box[], width: number, height: number) => Layout}
 */
function fitScreen(boxes, width, height) {
  /** @param {Box} box */
  const scaleOf = box => Math.min(width / box.width, height / box.height);
  // The views offer the most natural layouts first, so a later one must be clearly better.
  const box = boxes.reduce((best, other) => (scaleOf(other) > 1.05 * scaleOf(best) ? other : best));
  return {box, scale: Math.max(MIN_SCALE, Math.min(scaleOf(box), height / 270))};
}

/**
 * The shortest layout that can be read without scrolling sideways, or else the narrowest.
 * @type {(boxes: Box[], width: number) => Layout}
 */
function fitPhone(boxes, width) {
  const room = Math.max(width / MIN_PHONE_SCALE, Math.min(...boxes.map(box => box.width)));
  const box = boxes.filter(other => other.width <= room)
    .reduce((best, other) => (other.height < best.height ? other : best));
  return {box, scale: Math.max(MIN_PHONE_SCALE, Math.min(width / box.width, 1.1))};
}

/**
 * @type {(scene: Scene, bare: boolean, room: {width: number, height: number}, onPhone: boolean)
 *   => Layout}
 */
function fitLayout(scene, bare, {width, height}, onPhone) {
  const boxes = VIEWS[scene.view](scene, bare).map(box => backed(box, 2, 2, () => ""));
  return onPhone ? fitPhone(boxes, width) : fitScreen(boxes, width, height);
}

/**
 * @type {(layout: Layout, state: State, practising: boolean) => {svg: SVGElement, canvas: Canvas}}
 */
function drawFigure({box, scale}, state, practising) {
  const {width, height} = box;
  const canvas = new Canvas(state, practising);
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
 * The picture with what lets it stand alone: title, sentence and counts.
 * @type {(picture: Box, step: Step, counts: string[]) => Box}
 */
function captioned(picture, step, counts) {
  const width = Math.max(picture.width, 480);
  return column([
    ...wrappedText(`${step.scene.title}: ${step.scene.subtitle}`, "heading", width),
    picture,
    ...wrappedText(step.sentence, "sentence", width),
    ...wrappedText(counts.join(" · "), "label", width),
  ], 7);
}

/** figure.css with the light colours written in, since drawing programs know no variables. */
function printedStyle() {
  const [colours, figure] = Array.from(document.querySelectorAll("#colours, #figure-style"),
    style => style.textContent || "");
  return figure.replace(/var\((--[\w-]+)\)/g,
    (_, name) => colours.split(`${name}: `)[1].split(";")[0]);
}

/**
 * An SVG document.
 * @type {(box: Box, state: State, practising: boolean) => string}
 */
function figureFile(box, state, practising) {
  const {svg} = drawFigure({box: backed(box, 16, 16, () => "paper"), scale: 1}, state, practising);
  svg.prepend(svgElement("style", {}, printedStyle()));
  // XML has no way to write these two characters.
  return new XMLSerializer().serializeToString(svg).replace(/[\ufffe\uffff]/g, "\ufffd");
}
