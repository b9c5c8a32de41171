// A multi-attribute hashed file: the choice vector at work, beside the buckets. MalhPicture.cpp and
// the two narrators name the pages and numbers.

/** What a panel may hold and still fit a phone. */
const MALH_WIDTH = PHONE_WIDTH - 40;
const MALH_PAGE = {width: 76, height: 26, link: 14};

/** @type {(attribute: number) => string} */
const attributeTone = attribute => `attribute-${attribute % 6}`;

/**
 * The entries of the choice vector that are drawn: enough for the deepest split.
 * @param {Scene} scene
 */
const choiceEntries = scene => range(Math.max(8, peak(scene, "d") + 1)).map(i =>
  ({attribute: peak(scene, `cv ${i} attribute`), bit: peak(scene, `cv ${i} bit`)}));

/**
 * A bit of a value's hash, or * if a query does not know it.
 * @type {(state: State, attribute: number, bit: number) => string}
 */
const valueBit = (state, attribute, bit) => (state.number(`unknown ${attribute}`) ?
  "*" : String((state.number(`hash ${attribute}`) >>> bit) & 1));

/**
 * Enters a cell that is not drawn as a tile. Pointing at it shows `title`.
 * @type {(canvas: Canvas, id: string, title: string, ...parts: SVGElement[]) => SVGElement}
 */
function customCell(canvas, id, title, ...parts) {
  const tooltip = svgElement("title", {}, title);
  return canvas.layers.cells.appendChild(svgElement("g", {"data-cell": id}, tooltip, ...parts));
}

/**
 * A cell as a line of text, cut to `width`.
 * @type {(canvas: Canvas, page: string, index: number, x: number, y: number, width: number)
 *   => void}
 */
function textCell(canvas, page, index, x, y, width) {
  const cell = canvas.state.cells(page)[index];
  if (!cell) return;
  const characters = Array.from(cell.text);
  let shown = cell.text;
  while (textWidth(shown, "value") > width && characters.pop()) shown = `${characters.join("")}…`;
  const line = svgElement("text", {x, y, class: "value"}, shown);
  customCell(canvas, cellId(page, index), cell.text, line);
  canvas.contents.push(page === "values" ? `attribute ${index}: ${cell.text}` : cell.text);
}

/**
 * A value, and under it the 32 bits of its hash if the choice vector takes any of them.
 * @type {(scene: Scene, attribute: number) => Box}
 */
function attributeRow(scene, attribute) {
  const entries = choiceEntries(scene);
  const showsHash = entries.some(entry => entry.attribute === attribute);
  return {
    width: MALH_WIDTH,
    height: showsHash ? 39 : 18,
    draw(canvas, {x, y}) {
      const {state} = canvas;
      canvas.rect({x, y, width: 80, height: 18}, attributeTone(attribute), 4);
      canvas.text(x + 40, y + 13, "label middle", `attribute ${attribute}`);
      textCell(canvas, "values", attribute, x + 88, y + 14, MALH_WIDTH - 88);
      if (!showsHash || state.cells("values").length === 0) return;
      const bits = range(32).map(place => valueBit(state, attribute, 31 - place));
      canvas.contents.push(`its hash, from bit 31 down to bit 0: ${bits.join(" ")}`);
      const untaken = state.number("hash is hidden") ? "" : "unused";
      const used = entries.slice(0, state.number("bits used"));
      for (const place of range(32)) {
        const bit = 31 - place;
        const left = x + place * 10.5 + Math.floor(place / 8) * 8;
        const taken = used.some(entry => entry.attribute === attribute && entry.bit === bit);
        const chip = {x: left, y: y + 21, width: 10.5, height: 18};
        if (taken) canvas.rect(chip, `${attributeTone(attribute)} taken`, 2);
        const style = `bits middle ${taken ? "strong" : untaken}`;
        canvas.text(left + 5.25, y + 35, style, bits[place]);
      }
    },
  };
}

/**
 * The low bits of the combined hash, each between its entry of the choice vector and its number.
 * @param {Scene} scene
 * @returns {Box}
 */
function combinedHash(scene) {
  const entries = choiceEntries(scene);
  const pitch = MALH_WIDTH / entries.length;
  return {
    width: MALH_WIDTH,
    height: 60,
    draw(canvas, {x, y}) {
      const {state} = canvas;
      entries.forEach(({attribute, bit}, i) => {
        const middle = x + MALH_WIDTH - (i + 0.5) * pitch;
        const used = i < state.number("bits used");
        const tile = {x: middle - pitch / 2 + 3, y: y + 18, width: pitch - 6, height: 26};
        canvas.text(middle, y + 12, `label middle${used ? " strong" : ""}`, `${attribute},${bit}`);
        canvas.rect(tile, used ? `${attributeTone(attribute)} taken` : "slot", 4);
        canvas.text(middle, y + 58, "note middle", `bit ${i}`);
        const isKnown = state.cells("values").length > 0 && !state.number("hash is hidden");
        const digit = isKnown ? valueBit(state, attribute, bit) : "";
        const source = `bit ${i} is bit ${bit} of attribute ${attribute}`;
        canvas.contents.push(digit ? `${source}: ${digit}` : source);
        const style = `value combined middle${used ? "" : " unused"}`;
        if (digit) canvas.text(middle, y + 36, style, digit);
      });
    },
  };
}

/**
 * A square for each tuple that a split redistributes. Once placed, it shows its deciding bit.
 * @param {Scene} scene
 * @returns {Box}
 */
function pendingTuples(scene) {
  const pitch = 18;
  const columns = Math.floor(MALH_WIDTH / pitch);
  return {
    width: MALH_WIDTH,
    height: 20 + Math.ceil((scene.fills.get("pending") || 0) / columns) * pitch,
    draw(canvas, {x, y}) {
      const {state} = canvas;
      if (state.cells("pending").length === 0) return;
      const caption = `to redistribute by bit ${state.number("d")}: 0 stays, 1 moves`;
      canvas.text(x, y + 12, "label", caption);
      state.cells("pending").forEach((cell, i) => {
        const id = cellId("pending", i);
        const at = {x: x + (i % columns) * pitch, y: y + 20 + Math.floor(i / columns) * pitch};
        const moves = state.number(`pending ${i} moves`);
        const tone = cell.spent ? ["halved", "image"][moves] : "frame";
        const look = {rx: 3, class: state.marks.has(id) ? `${tone} hot` : tone};
        const digit = {x: at.x + 7.5, y: at.y + 12, class: "detail middle"};
        customCell(canvas, id, cell.text,
          svgElement("rect", {...at, width: 15, height: 15, ...look}),
          svgElement("text", digit, cell.spent ? String(moves) : ""));
      });
    },
  };
}

/**
 * The first results of a query.
 * @param {Scene} scene
 * @returns {Box}
 */
function firstResults(scene) {
  const room = scene.fills.get("results") || 0;
  return {
    width: MALH_WIDTH,
    height: 16 + 18 * room,
    draw(canvas, {x, y}) {
      const [shown, found] = [canvas.state.cells("results").length, canvas.state.number("matches")];
      if (found === 0) return;
      const caption = shown < found ? `first ${shown} of ${found} results` : "results";
      canvas.text(x, y + 12, "label", caption);
      for (const i of range(shown)) textCell(canvas, "results", i, x, y + 31 + 18 * i, MALH_WIDTH);
    },
  };
}

/**
 * A page of a chain: its name, its tuples (after the matches, once it is read) and how full it is.
 * @type {(canvas: Canvas, id: string, name: string, x: number, y: number) => SVGElement}
 */
function drawTuplePage(canvas, id, name, x, y) {
  const {state} = canvas;
  const {width, height} = MALH_PAGE;
  const [tuples, bytes] = [state.number(`${name} tuples`), state.number(`${name} bytes`)];
  const matches = state.number(`${name} matches`);
  const count = state.number(`${name} is read`) ? `${matches}/${tuples}` : String(tuples);
  const kind = `${name.startsWith("ov") ? " overflow" : ""}${matches > 0 ? " lit" : ""}`;
  const style = `frame${kind}${state.marks.has(name) ? " marked" : ""}`;
  const gauge = {x: x + 4, y: y + height - 8, width: width - 8, height: 4};
  const filled = gauge.width * bytes / state.number("page bytes");
  return customCell(canvas, id, `${name}: ${tuples} tuples, ${bytes} bytes`,
    svgElement("rect", {x, y, width, height, rx: 4, class: style}),
    svgElement("rect", {...gauge, class: "slot"}),
    svgElement("rect", {...gauge, width: filled, class: "gauge"}),
    svgElement("text", {x: x + 5, y: y + 14, class: "note"}, name),
    svgElement("text", {x: x + width - 5, y: y + 15, class: "label strong end"}, count));
}

/**
 * The bits of a bucket's number, with those that contradict a query picked out.
 * @type {(scene: Scene, state: State, bucket: number, digits: number) => SVGElement[]}
 */
function bucketBits(scene, state, bucket, digits) {
  return choiceEntries(scene).slice(0, digits).map(({attribute, bit}, i) => {
    const digit = String((bucket >>> i) & 1);
    const wanted = state.number("has buckets") ? valueBit(state, attribute, bit) : "*";
    const fits = wanted === "*" || wanted === digit;
    return svgElement("tspan", {class: fits ? "" : "mismatch"}, digit);
  }).reverse();
}

/**
 * The split pointer, the bucket's number in decimal and in bits, and its chain, wrapped to `width`.
 * @type {(scene: Scene, bucket: number, width: number) => Box}
 */
function chainRow(scene, bucket, width) {
  const name = `bucket ${bucket}`;
  const numberEnd = 42 + textWidth(String(peak(scene, "buckets")), "label");
  const bitsEnd = numberEnd + 10 + textWidth("0".repeat(peak(scene, "d") + 1), "bits");
  const pitch = {x: MALH_PAGE.width + MALH_PAGE.link, y: MALH_PAGE.height + 4};
  const pages = scene.fills.get(name) || 1;
  const columns = Math.min(pages, Math.floor((width - bitsEnd - 4) / pitch.x));
  return {
    width: bitsEnd + columns * pitch.x + 4,
    height: Math.ceil(pages / columns) * pitch.y + 4,
    draw(canvas, rect) {
      const {state} = canvas;
      if (bucket >= state.number("buckets")) return;
      const round = 2 ** state.number("d");
      const hasSplit = bucket >= round || bucket < state.number("buckets") - round;
      const band = {...rect, x: rect.x + 34, width: rect.width - 34};
      const isOut = state.number("has buckets") > 0 && !state.number(`${name} is left`);
      const kind = bucket >= round ? "image" : hasSplit ? "halved" : "band";
      canvas.backdrop(band, isOut ? "ruled-out" : kind);
      if (state.marks.has(name)) canvas.rect(band, "outline hot", 7);
      canvas.target(name, band, name);
      const chain = state.cells(name)
        .map(({text}) => `page ${text} with ${state.number(`${text} tuples`)} tuples`);
      canvas.contents.push(`${name}${isOut ? " (ruled out)" : ""}: ${chain.join(", ")}`);

      const baseline = rect.y + 22;
      if (bucket === state.number("sp") && !state.number("pointer is hidden")) {
        canvas.text(rect.x, baseline - 1, "heading accent", "sp");
        canvas.path(`M${rect.x + 31} ${baseline - 5} l-10 -6 v12 z`, "arrowhead");
      } else if (hasSplit) {
        canvas.text(rect.x + 30, baseline - 1, "note end", bucket < round ? "split" : "new");
      }
      canvas.text(rect.x + numberEnd, baseline, "label end", String(bucket));
      canvas.text(rect.x + bitsEnd, baseline, `bits end${isOut ? "" : " strong"}`,
        ...bucketBits(scene, state, bucket, state.number("d") + (hasSplit ? 1 : 0)));
      state.cells(name).forEach((page, i) => {
        const x = rect.x + bitsEnd + MALH_PAGE.link + (i % columns) * pitch.x;
        const y = rect.y + 4 + Math.floor(i / columns) * pitch.y;
        const link = `M${x - MALH_PAGE.link} ${y + 13} H${x - 2} m-5 -4 l5 4 l-5 4`;
        if (i > 0) canvas.path(link, "link");
        drawTuplePage(canvas, cellId(name, i), page.text, x, y).classList.toggle("spent", isOut);
      });
    },
  };
}

/**
 * The values above the hash that they make.
 * @param {Scene} scene
 * @returns {Box}
 */
function hashMaking(scene) {
  const box = column([
    ...range(peak(scene, "attributes")).map(i => attributeRow(scene, i)),
    lineOfText("choice vector (attribute,bit) and combined hash", "label"),
    combinedHash(scene),
  ], 6);
  return {
    ...box,
    draw(canvas, rect) {
      box.draw(canvas, rect);
      const outline = {x: rect.x - 7, y: rect.y - 5, width: box.width + 14, height: box.height + 9};
      const isWanted = canvas.state.marks.has("values") || canvas.state.number("hash is hidden");
      if (isWanted) canvas.rect(outline, "outline hot", 7);
    },
  };
}

/** @type {View} */
function malhView(scene, bare) {
  const isQuery = peak(scene, "is query") > 0;
  const hashing = panel(`The ${isQuery ? "query" : "tuple"}'s values and their hashes`, "memory",
    hashMaking(scene), isQuery ? firstResults(scene) : pendingTuples(scene));
  /** @param {number} width */
  const rows = width => range(peak(scene, "buckets")).map(i => chainRow(scene, i, width));
  const key = `each page shows its ${isQuery ? "matches/" : ""}tuples and how full it is`;
  /** @param {Box} chains */
  const buckets = chains =>
    panel("Buckets and overflow pages", "disk", ...(bare ? [] : [lineOfText(key, "note")]), chains);
  const wide = rows(2 * MALH_WIDTH);
  return [
    ...TRIAL_HEIGHTS.map(height => row([hashing, buckets(flowDown(wide, height, 4))], 22)),
    column([hashing, buckets(column(rows(MALH_WIDTH), 4))], 10),
  ];
}

VIEWS.malh = malhView;
