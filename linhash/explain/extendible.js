// Extendible hashing: the directory, with an arrow from each slot to its bucket.
// ExtendibleNarrator.cpp names the numbers, and linhash.js has the boxes that all schemes share.

/** A deeper directory is drawn with one entry for all the slots of a bucket. */
const MAX_DEPTH_IN_FULL = 4;
const SLOT_HEIGHT = 24;

/**
 * The bits of a slot or a bucket as they stand in a hash, with `filler` for the rest.
 * @type {(state: State, number: number, depth: number, filler?: string) => string}
 */
function hashPattern(state, number, depth, filler = "") {
  const bits = filler + lowBits(number, depth);
  return state.number("leading bits") ? Array.from(bits).reverse().join("") : bits;
}

/**
 * The line of the directory that a slot is drawn on, and also the slot that a line shows.
 * @type {(state: State, slot: number) => number}
 */
const slotOrder = (state, slot) =>
  parseInt(hashPattern(state, slot, state.number("global depth")), 2) || 0;

/** @type {WeakMap<State, {number: number, depth: number}[]>} */
const bucketLists = new WeakMap();

/**
 * The buckets, in the order of their first slots.
 * @param {State} state
 */
function liveBuckets(state) {
  const buckets = bucketLists.get(state) || Array.from(state.numbers)
    .filter(([name, value]) => name.startsWith("depth ") && value > 0)
    .map(([name, value]) => ({number: Number(name.slice("depth ".length)), depth: value - 1}))
    .sort((a, b) => slotOrder(state, a.number) - slotOrder(state, b.number));
  bucketLists.set(state, buckets);
  return buckets;
}

/** @type {(canvas: Canvas, rect: Rect, text: string, inUse: boolean) => void} */
function drawSlot(canvas, rect, text, inUse) {
  canvas.rect(rect, `frame${inUse ? " lit" : ""}`, 2);
  canvas.text(rect.x + rect.width / 2, rect.y + rect.height / 2 + 5, "bits middle", text);
}

/** @type {(canvas: Canvas, from: number[], to: number[], inUse: boolean) => void} */
function drawPointer(canvas, [x1, y1], [x2, y2], inUse) {
  const bend = (x1 + x2) / 2 - 4;
  const curve = `M${x1} ${y1} C${bend} ${y1} ${bend} ${y2} ${x2 - 8} ${y2}`;
  canvas.path(`${curve} H${x2 - 1} m-6 -4 l6 4 l-6 4`, inUse ? "arrow" : "link");
}

/**
 * The bucket that is number `rank` in the order of the moment: its bits, local depth and chain.
 * @type {(scene: Scene, width: number) => (rank: number) => Box}
 */
function localBucketRow(scene, width) {
  const depth = peak(scene, "global depth");
  const chainStart = 24 + Math.max(textWidth(lowBits(0, depth + 1), "bits"),
    textWidth(`local depth ${depth}`, "note"));
  const style = chainStyle(scene, width - chainStart - 8);
  const fills = Array.from(scene.fills, ([page, keys]) => (page === "pending" ? 0 : keys));
  const room = chainSize(style, largest(fills));
  return rank => ({
    width: chainStart + room.width + 8,
    height: room.height + 10,
    draw(canvas, {x, y, ...rect}) {
      const {state} = canvas;
      const bucket = liveBuckets(state)[rank];
      if (!bucket) return;
      const page = `bucket ${bucket.number}`;
      const name = hashPattern(state, bucket.number, bucket.depth, "*");
      const height = chainSize(style, state.cells(page).length).height + 10;
      const isDeepest = bucket.depth === state.number("global depth");
      canvas.backdrop({x, y, width: rect.width, height}, isDeepest ? "halved" : "band");
      canvas.text(x + 8, y + 18, "bits strong", name);
      const remark = `local depth ${bucket.depth}`;
      canvas.text(x + 8, y + 34, "note kind", remark);
      const label = `bucket ${name}`;
      drawChain(canvas, {page, label, remark, style, x: x + chainStart, y: y + 5});
    },
  });
}

/**
 * Every slot, beside one column of buckets.
 * @type {(scene: Scene, width: number) => Box}
 */
function wholeDirectory(scene, width) {
  const slotWidth = 12 + textWidth(lowBits(0, Math.max(2, peak(scene, "global depth"))), "bits");
  const bucketStart = slotWidth + (width > PHONE_WIDTH ? 110 : 50);
  const rows = range(peak(scene, "buckets")).map(localBucketRow(scene, width - bucketStart));
  const buckets = column(rows, 6);
  const height = Math.max(buckets.height, SLOT_HEIGHT * 2 ** peak(scene, "global depth"));
  return {
    width: bucketStart + buckets.width,
    height,
    draw(canvas, {x, y}) {
      const {state} = canvas;
      const depth = state.number("global depth");
      const live = liveBuckets(state);
      const pitch = rows[0].height + 6;
      const share = (live.length * pitch - 6) / 2 ** depth;
      const slotHeight = Math.max(SLOT_HEIGHT, Math.min(48, share));
      const bitsRead = state.text("working").split(/[[\]]/)[1];
      for (const line of range(2 ** depth)) {
        const bits = lowBits(line, depth);
        const slot = slotOrder(state, line);
        const top = y + line * slotHeight;
        const inUse = !state.asking && bits === bitsRead;
        const rank = live.findIndex(bucket => slot % 2 ** bucket.depth === bucket.number);
        drawSlot(canvas, {x, y: top, width: slotWidth, height: slotHeight}, bits || "*", inUse);
        const tip = y + rank * pitch + 21;
        drawPointer(canvas, [x + slotWidth, top + slotHeight / 2], [x + bucketStart, tip], inUse);
      }
      buckets.draw(canvas, {x: x + bucketStart, y, width: buckets.width, height});
    },
  };
}

/**
 * Each bucket behind the number of slots that point to it.
 * @type {(scene: Scene, width: number, height: number) => Box}
 */
function foldedDirectory(scene, width, height) {
  const slotWidth = 10 + textWidth(`${2 ** (peak(scene, "global depth") - 1)} slots`, "note");
  const rowOf = localBucketRow(scene, width - slotWidth - 18);
  /** @type {(rank: number) => Box} */
  const slotsOf = rank => ({
    width: slotWidth + 18,
    height: SLOT_HEIGHT,
    draw(canvas, {x, y}) {
      const bucket = liveBuckets(canvas.state)[rank];
      if (!bucket) return;
      const slots = 2 ** (canvas.state.number("global depth") - bucket.depth);
      canvas.rect({x, y: y + 9, width: slotWidth, height: SLOT_HEIGHT}, "frame", 2);
      const text = slots > 1 ? `${slots} slots` : "1 slot";
      canvas.text(x + slotWidth / 2, y + 25, "note middle", text);
      drawPointer(canvas, [x + slotWidth, y + 21], [x + slotWidth + 18, y + 21], false);
    },
  });
  const rows = range(peak(scene, "buckets")).map(rank => row([slotsOf(rank), rowOf(rank)], 0));
  return flowDown(rows, height, 6);
}

VIEWS.extendible = (scene, bare) => {
  const legend = [["halved", "local depth = global depth"], ["band", "shared by several slots"]]
    .map(([style, meaning]) => backed(lineOfText(meaning, "label"), 10, 6, () => style));
  const index = peak(scene, "global depth") > MAX_DEPTH_IN_FULL ? foldedDirectory : wholeDirectory;
  return hashingLayouts(scene, "Directory and buckets", bare ? [] : legend,
    (width, height) => index(scene, width, height));
};
