// External merge sort: the buffer, beside the disk's pages before the sort and after each pass.
// SortNarrator.cpp names the pages. Stage 0 is the input, and stage n is pass n - 1.

const PAGE_GAP = 14;

/**
 * The run of a page, counted from 1. It is 0 in the input, and beyond the last page.
 * @type {(scene: Scene, stage: number, page: number) => number}
 */
const runOf = (scene, stage, page) => peak(scene, `run of disk ${stage} ${page}`);

/** @type {(stage: number, run: number) => string} */
const runName = (stage, run) => `${String.fromCharCode(64 + stage)}${run - 1}`;

/**
 * A disk page. Once read it has a tick, and is faded for the rest of that pass.
 * @type {(scene: Scene, stage: number, number: number, shape: Shape) => Box}
 */
function sortedDiskPage(scene, stage, number, shape) {
  const page = `disk ${stage} ${number}`;
  const widest = `${peak(scene, "most pages") - 1} ✓`;
  const run = runOf(scene, stage, number);
  const startsRun = run !== runOf(scene, stage, number - 1);
  const box = pageBox(page, shape, `${widest} ${runName(1, peak(scene, "most pages"))}`,
    state => {
      const isRead = state.number(`read ${page}`) > 0;
      const remark = [run && `run ${runName(stage, run)}`, isRead && "read"].filter(Boolean);
      const caption = `${number}${isRead ? " ✓" : ""}`;
      return {caption, label: `page ${number}`, remark: remark.join(", ")};
    });
  return {
    ...box,
    draw(canvas, rect) {
      const {state} = canvas;
      box.draw(canvas, rect);
      if (startsRun && (state.pages.has(page) || !canvas.practising)) {
        const x = rect.x + textWidth(widest, "note") + 4;
        canvas.text(x, rect.y + 11, "note strong", runName(stage, run));
      }
      if (!state.number(`read ${page}`) || state.number("stage") !== stage + 1) return;
      for (const slot of range(shape.slots)) {
        const cell = canvas.cellElements.get(cellId(page, slot));
        if (cell) cell.classList.add("spent");
      }
    },
  };
}

/**
 * One line of the pages that `stage` wrote, with a band behind each run.
 * @type {(scene: Scene, stage: number, pages: number[], shape: Shape) => Box}
 */
function lineOfPages(scene, stage, pages, shape) {
  const boxes = pages.map(page => sortedDiskPage(scene, stage, page, shape));
  const pitch = boxes[0].width + PAGE_GAP;
  return {
    width: pages.length * pitch,
    height: boxes[0].height + 8,
    draw(canvas, rect) {
      const {state} = canvas;
      const known = pages.filter(page =>
        !canvas.practising || state.pages.has(`disk ${stage} ${page}`));
      known.forEach((page, i) => {
        const x = rect.x + i * pitch;
        const run = runOf(scene, stage, page);
        if (run > 0 && (i === 0 || run !== runOf(scene, stage, page - 1))) {
          const length = known.filter(other => runOf(scene, stage, other) === run).length;
          const current = state.number("stage");
          const inUse = stage === current ? run === state.number("run")
            : stage === current - 1 && page >= state.number("begin") && page < state.number("end");
          const band = {...rect, x, width: length * pitch - 4};
          canvas.backdrop(band, `${inUse ? "active" : "band"}${run % 2 ? "" : " odd"}`);
        }
        boxes[i].draw(canvas, {...rect, x: x + 5, y: rect.y + 3});
      });
    },
  };
}

/**
 * `box`, but hidden from a learner who practises until the sort has reached `stage`.
 * @type {(stage: number, box: Box) => Box}
 */
const fromStage = (stage, box) => ({
  ...box,
  draw(canvas, rect) {
    if (!canvas.practising || canvas.state.number("stage") >= stage) box.draw(canvas, rect);
  },
});

/** @type {(scene: Scene, stage: number, shape: Shape, pagesPerLine: number) => Box} */
function stagePages(scene, stage, shape, pagesPerLine) {
  const pages = range(peak(scene, `pages ${stage}`));
  return column(chunks(pages, pagesPerLine).map(part => lineOfPages(scene, stage, part, shape)), 3);
}

/** @type {(scene: Scene, stage: number) => Box[]} */
function stageLabels(scene, stage) {
  if (stage === 0) return [lineOfText("Input", "label strong"), lineOfText("unsorted", "label")];
  const runs = runOf(scene, stage, peak(scene, `pages ${stage}`) - 1);
  return [
    fromStage(stage, lineOfText(`Pass ${stage - 1}`, "label strong")),
    fromStage(stage + 1, lineOfText(runs === 1 ? "1 run" : `${runs} runs`, "label")),
  ];
}

/**
 * The buffer's pages. During replacement selection, the current set stands for all but two.
 * @type {(scene: Scene, shape: Shape, arrange: (boxes: Box[]) => Box) => Box}
 */
function bufferPages(scene, shape, arrange) {
  const count = peak(scene, "buffers");
  const fanIn = peak(scene, "fan-in");
  // A merge that reads through all the pages has its output page beside them.
  const output = Math.max(fanIn, count - 1);
  const pages = range(output + 1).map(i =>
    pageBox(`buffer ${i}`, shape, `${count - 1} · output`, state => {
      if (i === count) return {caption: "output", style: ""};
      const merges = state.number("stage") > 1;
      const isOutput = i === (merges ? output : count - 1);
      const role = isOutput ? "output" : merges && i >= fanIn ? "unused" : "input";
      const hasRole = merges || peak(scene, "set size") > 0;
      const look = {caption: String(i), label: `buffer page ${i}`, style: ""};
      return hasRole ? {...look, caption: `${i} · ${role}`, remark: role} : look;
    }));
  const plain = arrange(pages);
  if (peak(scene, "set size") === 0) return plain;

  const parts = ["this run", "next run"];
  const setShape = pageShape(scene, parts.map(part => `set ${part}`), peak(scene, "set size"),
    Math.max(2, shape.columns));
  const set = parts.map(part =>
    pageBox(`set ${part}`, setShape, `set: ${part}`, () => ({style: "table"})));
  const selecting = arrange([pages[count - 2], ...set, pages[count - 1]]);
  return {
    width: Math.max(plain.width, selecting.width),
    height: Math.max(plain.height, selecting.height),
    draw: (canvas, rect) =>
      (canvas.state.number("stage") > 1 ? plain : selecting).draw(canvas, rect),
  };
}

/** @type {(scene: Scene, stages: number[], shape: Shape, pagesPerLine: number) => Box} */
function wideSortLayout(scene, stages, shape, pagesPerLine) {
  const disk = column(stages.map(stage => row([
    stagePages(scene, stage, shape, pagesPerLine),
    backed(column(stageLabels(scene, stage), 1), 0, 10, () => ""),
  ], 8)), 12);
  const buffer = bufferPages(scene, shape, boxes =>
    flowDown(boxes, Math.max(disk.height, 330), 10));
  return withArrows(row([
    panel("Buffer", "memory", backed(buffer, 14, 0, () => "")),
    panel("Disk", "disk", disk),
  ], 44));
}

/** @type {(scene: Scene, stages: number[], shape: Shape) => Box} */
function narrowSortLayout(scene, stages, shape) {
  const room = PHONE_WIDTH - 36;
  const pagesPerLine = Math.max(1, Math.floor(room / lineOfPages(scene, 0, [0], shape).width));
  const disk = stages.map(stage =>
    column([row(stageLabels(scene, stage), 8), stagePages(scene, stage, shape, pagesPerLine)], 2));
  const buffer = bufferPages(scene, shape, boxes => flowAcross(boxes, room, 10));
  return withArrows(column([panel("Buffer", "memory", buffer), panel("Disk", "disk", ...disk)], 8));
}

/** @type {View} */
function extsortView(scene) {
  const pages = Math.max(1, peak(scene, "most pages"));
  const stages = range(peak(scene, "last stage") + 1);
  const lineLengths = new Set(range(16).map(i => Math.ceil(pages / (i + 1))));
  const shapes = [8, 4, 2, 1].map(columns =>
    pageShape(scene, ["disk 0 0"], peak(scene, "capacity"), columns));
  return [
    ...shapes.flatMap(shape =>
      Array.from(lineLengths, length => wideSortLayout(scene, stages, shape, length))),
    ...shapes.map(shape => narrowSortLayout(scene, stages, shape)),
  ];
}

VIEWS.extsort = extsortView;
