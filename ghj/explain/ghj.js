// Grace hash join, from left to right as the records travel: relations, memory, partitions, result.
// Narrator.cpp names the pages and their groups.

/**
 * The disk pages filed under `group`.
 * @type {(scene: Scene, group: string, columns: number) => Box[]}
 */
function diskPages(scene, group, columns) {
  const pages = scene.groups.get(group) || [];
  const shape = pageShape(scene, pages, peak(scene, "capacity"), columns);
  return pages.map(page => pageBox(page, shape, page));
}

/**
 * Each page of memory, under the name of what it is for in the current phase.
 * @type {(scene: Scene, columns: number) => Box[]}
 */
function memoryPages(scene, columns) {
  const count = peak(scene, "memory pages");
  const pages = range(count).map(i => `memory ${i}`);
  return pages.map((page, i) => {
    // The last two serve for input and output, so they can be much fuller than the others.
    const alike = i < count - 2 ? pages.slice(0, -2) : pages.slice(-2);
    const shape = pageShape(scene, alike, peak(scene, "capacity"), columns);
    return pageBox(page, shape, `hash page ${count}`, state => {
      if (!state.number("probing")) {
        return {caption: i === count - 1 ? "input" : `bucket ${i}`, style: ""};
      }
      if (i < count - 2) return {caption: `hash page ${i}`, style: "table"};
      return {caption: i === count - 1 ? "output" : "input", style: ""};
    });
  });
}

/**
 * The buckets that ever get a page, each followed by its parts, and any parked output pages.
 * @type {(scene: Scene, columns: number, pagesPerLine: number) => Box[]}
 */
function partitionBoxes(scene, columns, pagesPerLine) {
  const names = Array.from(scene.groups.keys())
    .filter(name => !["left", "right", "result"].includes(name))
    .sort((a, b) => a.localeCompare(b, "en", {numeric: true}));
  return names.map(name => {
    const lines = chunks(diskPages(scene, name, columns), pagesPerLine).map(part => row(part, 12));
    const content = column([lineOfText(name, "label strong"), ...lines], 3);
    return backed(content, 8, 6, state => (state.number(name) ? "active" : "band"));
  });
}

/** @type {(scene: Scene, columns: number, pagesPerLine: number, height: number) => Box} */
function joinLayout(scene, columns, pagesPerLine, height) {
  /** @type {(group: string, share: number) => Box} */
  const pagesOf = (group, share) => flowDown(diskPages(scene, group, columns), height * share, 6);
  const relations = ["left", "right"].map(side =>
    column([lineOfText(side, "label strong"), pagesOf(side, 0.45)], 3));
  const pages = memoryPages(scene, columns);
  const table = column([
    lineOfText("hash table, by h2", "label strong",
      state => (state.number("probing") ? "hash table, by h2" : "buckets, by h1")),
    flowDown(pages.slice(0, -2), height, 6),
  ], 3);
  const memory = row([table, backed(column(pages.slice(-2), 6), 14, 19, () => "")], 20);
  const partitions = flowDown(partitionBoxes(scene, columns, pagesPerLine), height, 6);
  return withArrows(row([
    panel("Relations on disk", "disk", column(relations, 14)),
    panel("Memory", "memory", memory),
    panel("Partitions on disk", "disk", partitions),
    panel("Result", "disk", pagesOf("result", 1)),
  ], 18));
}

/** @type {View} */
function ghjView(scene) {
  return [4, 2, 8].flatMap(columns => [2, 4, 8].flatMap(pagesPerLine =>
    TRIAL_HEIGHTS.map(height => joinLayout(scene, columns, pagesPerLine, height))));
}

VIEWS.ghj = ghjView;
