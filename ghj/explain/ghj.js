// The three joins, in the order that the records travel: relations, memory, partitions or runs, and
// result. The narrators name the pages and their groups.

/**
 * @typedef {{caption: string, style: string, label?: string, remark?: string}} PageRole
 *
 * @typedef {object} JoinLook  What differs among the joins.
 * @property {number} apart  How many of the last pages of memory serve for input and output.
 * @property {(state: State) => string} heading  Of the other pages.
 * @property {(state: State, page: number, count: number) => PageRole} role
 * @property {string} groups  The title of the pages that it writes on the way.
 */

/** @type {(caption: string, style?: string) => PageRole} */
const pageRole = (caption, style = "") => ({caption, style});

/** @type {JoinLook} */
const GRACE_LOOK = {
  apart: 2,
  heading: state => (state.number("probing") ? "hash table, by h2" : "buckets, by h1"),
  role(state, page, count) {
    if (!state.number("probing")) return pageRole(page === count - 1 ? "input" : `bucket ${page}`);
    if (page < count - 2) return pageRole(`hash page ${page}`, "table");
    return pageRole(page === count - 1 ? "output" : "input");
  },
  groups: "Partitions on disk",
};

/** @type {JoinLook} */
const NESTED_LOOP_LOOK = {
  apart: 2,
  heading: () => "outer block",
  role(state, page, count) {
    if (page < count - 2) return pageRole(`block page ${page}`, "table");
    return pageRole(page === count - 1 ? "output" : "input");
  },
  groups: "",
};

/** @type {(page: number, use: string) => PageRole} */
const numberedRole = (page, use) =>
  ({...pageRole(use ? `${page} · ${use}` : `${page}`), label: `memory page ${page}`, remark: use});

/** @type {JoinLook} */
const SORT_MERGE_LOOK = {
  apart: 1,
  heading: state => (state.number("inputs") ? "a page per run" : "pages to sort"),
  role(state, page, count) {
    if (page < state.number("inputs")) {
      return numberedRole(page, page < state.number("left inputs") ? "left run" : "right run");
    }
    return numberedRole(page, page === count - 1 && state.number("inputs") ? "output" : "");
  },
  groups: "Runs on disk",
};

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
 * The pages of memory, each under the name of what it is for in the current phase: first the
 * many, and then those for input and output, which can be much fuller.
 * @type {(scene: Scene, look: JoinLook, columns: number) => Box[][]}
 */
function memoryPages(scene, look, columns) {
  const count = peak(scene, "memory pages");
  return [range(count).slice(0, -look.apart), range(count).slice(-look.apart)].map(alike => {
    const shape = pageShape(scene, alike.map(i => `memory ${i}`), peak(scene, "capacity"), columns);
    return alike.map(i =>
      pageBox(`memory ${i}`, shape, `block page ${count}`, state => look.role(state, i, count)));
  });
}

/** @type {(look: JoinLook) => Box} */
const memoryHeading = look => lineOfText("hash table, by h2", "label strong", look.heading);

/**
 * The runs, or the buckets that ever get a page, each followed by its sub-buckets, and any saved
 * output pages. A learner who practises sees none before it has a page.
 * @type {(scene: Scene, columns: number, arrange: (pages: Box[]) => Box) => Box[]}
 */
function groupBoxes(scene, columns, arrange) {
  const groups = Array.from(scene.groups)
    .filter(([name]) => !["left", "right", "result"].includes(name))
    .sort(([a], [b]) => a.localeCompare(b, "en", {numeric: true}));
  return groups.map(([name, pages]) => {
    const content =
      column([lineOfText(name, "label strong"), arrange(diskPages(scene, name, columns))], 3);
    const box = backed(content, 8, 6, state => (state.number(name) ? "active" : "band"));
    return {
      ...box,
      draw(canvas, rect) {
        if (!canvas.practising || canvas.state.pages.has(pages[0])) box.draw(canvas, rect);
      },
    };
  });
}

/**
 * @type {(look: JoinLook, parts: {relations: Box, memory: Box, groups: Box, result: Box}) => Box[]}
 */
const joinPanels = (look, {relations, memory, groups, result}) => [
  panel("Relations on disk", "disk", relations),
  panel("Memory", "memory", memory),
  ...(look.groups ? [panel(look.groups, "disk", groups)] : []),
  panel("Result", "disk", result),
];

/**
 * @type {(scene: Scene, look: JoinLook, columns: number, perLine: number, height: number) => Box}
 */
function wideJoinLayout(scene, look, columns, perLine, height) {
  /** @type {(group: string, share: number) => Box} */
  const pagesOf = (group, share) => flowDown(diskPages(scene, group, columns), height * share, 6);
  const relations = ["left", "right"].map(side =>
    column([lineOfText(side, "label strong"), pagesOf(side, 0.45)], 3));
  const [many, apart] = memoryPages(scene, look, columns);
  const table = column([memoryHeading(look), flowDown(many, height, 6)], 3);
  const groups = groupBoxes(scene, columns, pages =>
    column(chunks(pages, perLine).map(part => row(part, 12)), 3));
  return withArrows(row(joinPanels(look, {
    relations: column(relations, 14),
    memory: row([table, backed(column(apart, 6), 14, 19, () => "")], 20),
    groups: flowDown(groups, height, 6),
    result: pagesOf("result", 1),
  }), 18));
}

/** @type {(scene: Scene, look: JoinLook, columns: number) => Box} */
function narrowJoinLayout(scene, look, columns) {
  const room = PHONE_WIDTH - 36;
  /** @param {string} group */
  const pagesOf = group => flowAcross(diskPages(scene, group, columns), room, 8);
  const relations = ["left", "right"].flatMap(side =>
    [lineOfText(side, "label strong"), pagesOf(side)]);
  const memory = memoryPages(scene, look, columns).map(pages => flowAcross(pages, room, 8));
  const groups = groupBoxes(scene, columns, pages => flowAcross(pages, room - 16, 8));
  return withArrows(column(joinPanels(look, {
    relations: column(relations, 4),
    memory: column([memoryHeading(look), ...memory], 6),
    groups: flowAcross(groups, room, 6),
    result: pagesOf("result"),
  }), 8));
}

/** @type {(look: JoinLook) => View} */
const joinView = look => scene => [
  ...[4, 2, 8].flatMap(columns => [2, 4, 8].flatMap(perLine =>
    TRIAL_HEIGHTS.map(height => wideJoinLayout(scene, look, columns, perLine, height)))),
  ...[4, 2, 8].map(columns => narrowJoinLayout(scene, look, columns)),
];

VIEWS.ghj = joinView(GRACE_LOOK);
VIEWS.bnlj = joinView(NESTED_LOOP_LOOK);
VIEWS.smj = joinView(SORT_MERGE_LOOK);
