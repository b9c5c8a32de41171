// Linear and static hashing: the key being hashed, beside the buckets. extendible.js uses these
// boxes too. HashingNarrator.cpp names the pages.

const POINTER_WIDTH = 50;
const LINK_WIDTH = 22;
/** What a panel leaves of a phone's width. */
const PHONE_PANEL_WIDTH = PHONE_WIDTH - 32;

/** @type {(number: number, digits: number) => string} */
const lowBits = (number, digits) =>
  range(digits).map(i => (number >>> (digits - 1 - i)) & 1).join("");

/**
 * @typedef {object} ChainStyle
 * @property {Shape} shape
 * @property {number} pagesPerLine
 */

/**
 * Pages as wide as `width` allows, and as many of them to a line.
 * @type {(scene: Scene, width: number) => ChainStyle}
 */
function chainStyle(scene, width) {
  const pages = Array.from(scene.fills.keys()).filter(page => page !== "pending");
  const capacity = peak(scene, "capacity");
  const shapes = [8, 4, 3, 2, 1].map(columns => pageShape(scene, pages, capacity, columns));
  const shape = shapes.find(other => other.width <= width) || shapes[shapes.length - 1];
  const fitting = Math.floor((width + LINK_WIDTH) / (shape.width + LINK_WIDTH));
  return {shape, pagesPerLine: Math.max(1, fitting)};
}

/** @type {(style: ChainStyle, keys: number) => number} */
const chainLength = ({shape}, keys) => Math.max(1, Math.ceil(keys / shape.capacity));

/** @type {(style: ChainStyle, keys: number) => {width: number, height: number}} */
function chainSize(style, keys) {
  const {shape, pagesPerLine} = style;
  const pages = chainLength(style, keys);
  return {
    width: Math.min(pages, pagesPerLine) * (shape.width + LINK_WIDTH) - LINK_WIDTH,
    height: Math.ceil(pages / pagesPerLine) * (shape.height + 5) - 5,
  };
}

/**
 * A bucket's first page, and its overflow pages, each with a link that leads to it.
 * @param {Canvas} canvas
 * @param {{page: string, label: string, remark: string, style: ChainStyle, x: number,
 *   y: number}} how
 */
function drawChain(canvas, {page, label, remark, style, ...corner}) {
  const {shape, pagesPerLine} = style;
  for (const i of range(chainLength(style, canvas.state.cells(page).length))) {
    const x = corner.x + (i % pagesPerLine) * (shape.width + LINK_WIDTH);
    const y = corner.y + Math.floor(i / pagesPerLine) * (shape.height + 5);
    const middle = y + shape.height / 2;
    const start = i % pagesPerLine ? `${x - LINK_WIDTH} ${middle}` : `${x - 13} ${y} V${middle}`;
    if (i > 0) canvas.path(`M${start} H${x - 2} m-6 -5 l6 5 l-6 5`, "link");
    const first = i * shape.capacity;
    const look = i > 0 ? {style: "overflow", remark: `overflow page ${i}`} : {style: "", remark};
    drawPage(canvas, {page, label, shape, x, y, first, ...look});
  }
}

/**
 * The hash at work, with the part that chooses the bucket picked out.
 * @param {Scene} scene
 * @returns {Box}
 */
function workingLine(scene) {
  const texts = Array.from(scene.texts.get("working") || []);
  return {
    width: largest(texts.map(text => textWidth(text.replace(/[[\]]/g, ""), "bits"))),
    height: 20,
    draw(canvas, {x, y}) {
      const [before, used = "", after = ""] = canvas.state.text("working").split(/[[\]]/);
      canvas.text(x, y + 14, "bits", before, svgElement("tspan", {class: "accent"}, used), after);
      canvas.contents.push(before + used + after || "none");
    },
  };
}

/** @type {(scene: Scene, onPhone: boolean) => Box} */
function hashingPanel(scene, onPhone) {
  const working = column([lineOfText("hash", "note"), workingLine(scene)], 3);
  const keys = scene.fills.get("pending") || 1;
  const shapes = [4, 3, 2, 1].map(columns =>
    pageShape(scene, ["pending"], columns * Math.ceil(keys / columns), columns));
  const shape = shapes.find(other => other.width <= 240) || shapes[shapes.length - 1];
  const pending = pageBox("pending", shape, "keys to place", () => ({style: ""}));
  if (!onPhone) return panel("Hashing", "memory", pending, working);
  return backed(flowAcross([pending, working], PHONE_PANEL_WIDTH, 14), 16, 8, () => "memory");
}

/**
 * Layouts for screens, with the hashing and the legend at the side, and one for phones.
 * @param {Scene} scene
 * @param {string} title
 * @param {Box[]} legend
 * @param {(width: number, height: number) => Box} index  A bucket takes at most `width`.
 */
function hashingLayouts(scene, title, legend, index) {
  const side = column([hashingPanel(scene, false), ...legend], 8);
  const screens = [1200, 600].flatMap(width =>
    TRIAL_HEIGHTS.map(height => row([side, panel(title, "disk", index(width, height))], 22)));
  const phone = column([
    hashingPanel(scene, true),
    panel(title, "disk", index(PHONE_PANEL_WIDTH, 1e9)),
    flowAcross(legend, PHONE_WIDTH, 6),
  ], 8);
  return [...screens, phone];
}

/** The kinds of bucket in a round of linear hashing. `ahead` picks the hash function. */
const BUCKET_KINDS = {
  halved: {word: "split", meaning: "split in this round", ahead: 1},
  band: {word: "unsplit", meaning: "not yet split", ahead: 0},
  image: {word: "new", meaning: "made by a split", ahead: 1},
};

/** @type {(state: State, bucket: number) => keyof BUCKET_KINDS} */
function bucketKind(state, bucket) {
  const size = state.number("round size");
  return bucket >= size ? "image" : bucket < state.number("buckets") - size ? "halved" : "band";
}

/**
 * The pointer, the bucket's number, its kind, and its chain. Static hashing has no pointer or kind.
 * @type {(scene: Scene, width: number) => Box[]}
 */
function bucketRows(scene, width) {
  const isLinear = scene.view === "linhash";
  const buckets = peak(scene, "buckets");
  const inBits = Number.isInteger(Math.log2(peak(scene, "round size")));
  const bandStart = isLinear ? POINTER_WIDTH : 0;
  const numberWidth = textWidth(String(buckets - 1), "label");
  const bitsWidth = inBits ? 8 + textWidth(lowBits(0, Math.ceil(Math.log2(buckets))), "bits") : 0;
  const kindWidth = isLinear ? textWidth(`unsplit · h${peak(scene, "level")}`, "note strong") : 0;
  const labelEnd = bandStart + 8 + Math.max(numberWidth + bitsWidth, kindWidth);
  const chainStart = labelEnd + 16;
  const style = chainStyle(scene, width - chainStart - 8);
  return range(buckets).map(bucket => {
    const page = `bucket ${bucket}`;
    const room = chainSize(style, scene.fills.get(page) || 0);
    return {
      width: chainStart + room.width + 8,
      height: room.height + 10,
      draw(canvas, {x, y, ...rect}) {
        const {state} = canvas;
        if (bucket >= state.number("buckets")) return;
        const kind = bucketKind(state, bucket);
        const {word, ahead} = BUCKET_KINDS[kind];
        const height = chainSize(style, state.cells(page).length).height + 10;
        canvas.backdrop({x: x + bandStart, y, width: rect.width - bandStart, height}, kind);

        const baseline = y + (isLinear ? 18 : 26);
        canvas.text(x + bandStart + 8, baseline, "label", String(bucket));
        const bits = Math.log2(state.number("round size")) + ahead;
        if (inBits) canvas.text(x + labelEnd, baseline, "bits end strong", lowBits(bucket, bits));
        const rule = isLinear ? `${word} · h${state.number("level") + ahead}` : "";
        const ruleStyle = `note kind${ahead ? " strong" : ""}`;
        if (rule) canvas.text(x + bandStart + 8, y + 34, ruleStyle, rule);
        if (isLinear && bucket === state.number("next") && !state.number("pointer is hidden")) {
          canvas.text(x, y + 25, "label accent", "next");
          canvas.path(`M${x + bandStart - 2} ${y + 21} l-11 -7 v14 z`, "arrowhead");
        }
        drawChain(canvas, {page, label: page, remark: rule, style, x: x + chainStart, y: y + 5});
      },
    };
  });
}

/** @type {(scene: Scene, kind: keyof BUCKET_KINDS) => Box} */
function legendEntry(scene, kind) {
  const {meaning, ahead} = BUCKET_KINDS[kind];
  /** @type {(level: number, size: number) => string} */
  const rule = (level, size) => `h${level + ahead} = hash mod ${size * 2 ** ahead}`;
  const lines = [
    lineOfText(meaning, "label strong"),
    lineOfText(rule(peak(scene, "level"), peak(scene, "round size")), "label",
      state => rule(state.number("level"), state.number("round size"))),
  ];
  return backed(column(lines, 1), 10, 6, () => kind);
}

/** @type {(scene: Scene, legend: Box[]) => Box[]} */
const bucketLayouts = (scene, legend) =>
  hashingLayouts(scene, "Buckets and overflow pages", legend,
    (width, height) => flowDown(bucketRows(scene, width), height, 6));

VIEWS.linhash = (scene, bare) => bucketLayouts(scene, bare ? [] :
  [legendEntry(scene, "halved"), legendEntry(scene, "band"), legendEntry(scene, "image")]);
VIEWS.static = scene => bucketLayouts(scene, []);
