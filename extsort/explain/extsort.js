// External merge sort: the buffer, beside the disk's pages before the sort and after each pass.
// Narrator.cpp names the pages.

const PAGE_GAP = 14;

/**
 * One line of the pages that `stage` wrote, with a band behind each run. Stage 0 is the input, and
 * stage n is pass n - 1.
 * @type {(scene: Scene, stage: number, pages: number[], shape: Shape) => Box}
 */
function lineOfPages(scene, stage, pages, shape) {
  const runPages = peak(scene, `run pages ${stage}`);
  const widest = String(peak(scene, "pages") - 1);
  const boxes = pages.map(page =>
    pageBox(`disk ${stage} ${page}`, shape, widest, () => ({caption: String(page)})));
  const pitch = boxes[0].width + PAGE_GAP;
  return {
    width: pages.length * pitch,
    height: boxes[0].height + 8,
    draw(canvas, rect) {
      const {state} = canvas;
      const current = state.number("stage");
      pages.forEach((page, i) => {
        const x = rect.x + i * pitch;
        if (stage > 0 && (i === 0 || page % runPages === 0)) {
          const length = Math.min(runPages - (page % runPages), pages.length - i);
          const inUse = (stage === current || stage === current - 1) &&
            page >= state.number("begin") && page < state.number("end");
          const run = Math.floor(page / runPages);
          const band = {...rect, x, width: length * pitch - 4};
          canvas.backdrop(band, `${inUse ? "active" : "band"}${run % 2 ? " odd" : ""}`);
          if (pitch > 75) canvas.text(x + pitch - 10, rect.y + 14, "note end strong", `run ${run}`);
        }
        boxes[i].draw(canvas, {...rect, x: x + 5, y: rect.y + 3});
      });
    },
  };
}

/** @type {(scene: Scene, stage: number, shape: Shape, pagesPerLine: number) => Box} */
function stageRow(scene, stage, shape, pagesPerLine) {
  const pages = peak(scene, "pages");
  const runs = Math.ceil(pages / peak(scene, `run pages ${stage}`));
  const summary = stage === 0 ? "unsorted" : runs === 1 ? "1 run" : `${runs} runs`;
  const labels = column([
    lineOfText(stage === 0 ? "Input" : `Pass ${stage - 1}`, "label strong"),
    lineOfText(summary, "label"),
  ], 1);
  const lines = chunks(range(pages), pagesPerLine)
    .map(part => lineOfPages(scene, stage, part, shape));
  return row([column(lines, 3), backed(labels, 0, 10, () => "")], 8);
}

/** @type {(scene: Scene, shape: Shape) => Box[]} */
function bufferPages(scene, shape) {
  const count = peak(scene, "buffers");
  return range(count).map(i =>
    pageBox(`buffer ${i}`, shape, `${count - 1} · output`, state => {
      const role = i === count - 1 ? "output" : "input";
      return {caption: state.number("stage") > 1 ? `${i} · ${role}` : String(i), style: ""};
    }));
}

/** @type {View} */
function extsortView(scene) {
  const pages = Math.max(1, peak(scene, "pages"));
  const stages = range(peak(scene, "stage") + 1);
  const lineLengths = new Set(range(16).map(i => Math.ceil(pages / (i + 1))));
  return [8, 4, 2, 1].flatMap(columns => {
    const shape = pageShape(scene, ["disk 0 0"], peak(scene, "capacity"), columns);
    return Array.from(lineLengths, pagesPerLine => {
      const disk = column(stages.map(stage => stageRow(scene, stage, shape, pagesPerLine)), 12);
      const buffer = flowDown(bufferPages(scene, shape), Math.max(disk.height, 330), 10);
      const panels = [
        panel("Buffer", "memory", backed(buffer, 14, 0, () => "")),
        panel("Disk", "disk", disk),
      ];
      return withArrows(row(panels, 44));
    });
  });
}

VIEWS.extsort = extsortView;
