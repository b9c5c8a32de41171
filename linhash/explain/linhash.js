// Linear hashing: the key being hashed, beside the buckets. Narrator.cpp names the pages.

const POINTER_WIDTH = 62;
const LINK_WIDTH = 22;

/** @type {(number: number, digits: number) => string} */
const lowBits = (number, digits) =>
  range(digits).map(i => (number >>> (digits - 1 - i)) & 1).join("");

/**
 * The pointer, the bucket's number in decimal and in bits, and its chain of pages.
 * @type {(scene: Scene, bucket: number, shape: Shape) => Box}
 */
function bucketRow(scene, bucket, shape) {
  const page = `bucket ${bucket}`;
  /** @param {number} keys */
  const pagesFor = keys => Math.max(1, Math.ceil(keys / shape.capacity));
  const numberEnd = POINTER_WIDTH + textWidth(String(peak(scene, "buckets")), "label");
  const bitsEnd = numberEnd + 12 + textWidth(lowBits(0, peak(scene, "bits") + 1), "bits");
  const pitch = shape.width + LINK_WIDTH;
  return {
    width: bitsEnd + 20 + pagesFor(scene.fills.get(page) || 0) * pitch - LINK_WIDTH,
    height: shape.height + 10,
    draw(canvas, rect) {
      const {state} = canvas;
      if (bucket >= state.number("buckets")) return;
      const bits = state.number("bits");
      const isImage = bucket >= 2 ** bits;
      const halved = isImage || bucket < state.number("buckets") - 2 ** bits;
      const band = {...rect, x: rect.x + POINTER_WIDTH - 8, width: rect.width - POINTER_WIDTH + 8};
      canvas.backdrop(band, isImage ? "image" : halved ? "halved" : "band");

      const middle = rect.y + rect.height / 2;
      if (bucket === state.number("next")) {
        canvas.text(rect.x, middle + 5, "heading accent", "next");
        canvas.path(`M${rect.x + 49} ${middle} l-12 -7 v14 z`, "arrowhead");
      }
      canvas.text(rect.x + numberEnd, middle + 5, "label end", String(bucket));
      const used = halved ? bits + 1 : bits;
      canvas.text(rect.x + bitsEnd, middle + 5, "bits end strong", lowBits(bucket, used));

      for (const i of range(pagesFor(state.cells(page).length))) {
        const x = rect.x + bitsEnd + 12 + i * pitch;
        if (i > 0) canvas.path(`M${x - LINK_WIDTH} ${middle} H${x - 2} m-6 -5 l6 5 l-6 5`, "link");
        const style = i > 0 ? "overflow" : "";
        drawPage(canvas, {page, shape, x, y: rect.y + 5, style, first: i * shape.capacity});
      }
    },
  };
}

/**
 * The low bits of the hash in use, with those that choose the bucket picked out.
 * @param {Scene} scene
 * @returns {Box}
 */
function hashBits(scene) {
  const digits = Math.max(peak(scene, "bits shown"), peak(scene, "bits") + 2);
  return {
    width: textWidth(`…${lowBits(0, digits)} → ${peak(scene, "buckets")}`, "bits"),
    height: 26,
    draw(canvas, {x, y}) {
      const {state} = canvas;
      if (!state.number("hashing")) return;
      const [hash, used] = [state.number("hash"), state.number("bits used")];
      canvas.text(x, y + 14, "bits",
        svgElement("tspan", {class: "unused"}, `…${lowBits(hash >>> used, digits - used)}`),
        svgElement("tspan", {class: "accent"}, lowBits(hash, used)),
        ` → ${hash % 2 ** used}`);
    },
  };
}

/** @type {(scene: Scene, style: string, name: string, extraBits: number) => Box} */
function legendEntry(scene, style, name, extraBits) {
  /** @type {(level: number, bits: number) => string} */
  const rule = (level, bits) => `h${level + extraBits} = hash mod ${2 ** (bits + extraBits)}`;
  const lines = [
    lineOfText(name, "label strong"),
    lineOfText(rule(peak(scene, "level"), peak(scene, "bits")), "label",
      state => rule(state.number("level"), state.number("bits"))),
  ];
  return backed(column(lines, 1), 10, 6, () => style);
}

/** @type {View} */
function linhashView(scene) {
  const buckets = range(peak(scene, "buckets"));
  const shape = pageShape(scene, buckets.map(i => `bucket ${i}`), peak(scene, "capacity"), 8);
  const hand = pageShape(scene, ["hand"], 4 * Math.ceil((scene.fills.get("hand") || 1) / 4), 4);
  const side = column([
    panel("Hashing", "memory",
      pageBox("hand", hand, "keys to place", () => ({style: ""})),
      lineOfText("low bits of the hash → bucket", "note"),
      hashBits(scene)),
    legendEntry(scene, "halved", "split in this round", 1),
    legendEntry(scene, "band", "not yet split", 0),
    legendEntry(scene, "image", "made by a split", 1),
  ], 8);
  const rows = buckets.map(bucket => bucketRow(scene, bucket, shape));
  return TRIAL_HEIGHTS.map(height =>
    row([side, panel("Buckets and overflow pages", "disk", flowDown(rows, height, 5))], 22));
}

VIEWS.linhash = linhashView;
