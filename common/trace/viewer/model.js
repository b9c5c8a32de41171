// The recorded run, and its state at any step. common/trace/Drawing.hpp explains the operations.

/* exported readSteps, stateAt, cellId */

/**
 * @typedef {{op: "scene", view: string, title: string, subtitle: string}
 *   | {op: "phase", name: string}
 *   | {op: "set" | "count", name: string, value: number}
 *   | {op: "write", name: string, text: string}
 *   | {op: "add", page: string, text: string, detail: string, tone: string}
 *   | {op: "clear" | "markPage", page: string}
 *   | {op: "file", page: string, group: string}
 *   | {op: "copyCell", from: string, cell: number, page: string}
 *   | {op: "copyPage", from: string, page: string}
 *   | {op: "remove" | "spend" | "markCell", page: string, cell: number}
 *   | {op: "ask", kind: Question["kind"], topic: string, text: string, among: string}
 *   | {op: "option" | "answer" | "reason", text: string}
 *   | {op: "step", sentence: string}} Operation
 *
 * @typedef {{text: string, detail: string, tone: string, spent: boolean}} Cell
 *
 * @typedef {object} Move  What one step copied. Its ends are ids of cells or of pages.
 * @property {string} from
 * @property {string} to
 *
 * @typedef {object} Scene  Steps that share a layout, and all that the layout must have room for.
 * @property {string} view
 * @property {string} title
 * @property {string} subtitle
 * @property {Operation[]} operations
 * @property {Cell[]} cells
 * @property {Map<string, number>} peaks  The greatest value of each number.
 * @property {Map<string, Set<string>>} texts  Every value of each text.
 * @property {Map<string, number>} fills  The most cells that each page holds.
 * @property {Map<string, string[]>} groups  The pages filed under each name.
 *
 * @typedef {object} Question
 * @property {"page" | "pages" | "option" | "number"} kind
 * @property {string} topic
 * @property {Step} pose  The picture so far, with the question as its sentence.
 * @property {string} among
 * @property {string[]} options
 * @property {string[]} right
 * @property {string} reason
 *
 * @typedef {object} Step
 * @property {Scene} scene
 * @property {number} number  Its place in the run, from 1.
 * @property {number} end  The number of the scene's operations that lead to it.
 * @property {string} phase
 * @property {boolean} startsPhase
 * @property {string} sentence
 * @property {Question[]} questions
 */

/** @type {(page: string, index: number) => string} */
const cellId = (page, index) => `${page}#${index}`;

class State {
  constructor() {
    /** @type {Map<string, Cell[]>} */
    this.pages = new Map();
    /** @type {Map<string, number>} */
    this.numbers = new Map();
    /** @type {Map<string, string>} */
    this.texts = new Map();
    /** @type {Set<string>} The numbers that the reader sees. */
    this.counts = new Set();
    /** @type {Set<string>} The numbers that this step changed. */
    this.changed = new Set();
    /** @type {Set<string>} The pages and cells that this step highlights. */
    this.marks = new Set();
    /** @type {Move[]} */
    this.arrows = [];
    /** @type {Move[]} */
    this.flights = [];
    /** Whether the step has stopped at its question. */
    this.asking = false;
  }

  /** @param {string} page */
  cells(page) {
    return this.pages.get(page) || [];
  }

  /** @param {string} name */
  number(name) {
    return this.numbers.get(name) || 0;
  }

  /** @param {string} name */
  text(name) {
    return this.texts.get(name) || "";
  }

  /** @param {Operation} operation */
  apply(operation) {
    switch (operation.op) {
      case "set":
      case "count":
        if (operation.op === "count") this.counts.add(operation.name);
        if (this.number(operation.name) !== operation.value) this.changed.add(operation.name);
        this.numbers.set(operation.name, operation.value);
        break;
      case "write":
        this.texts.set(operation.name, operation.text);
        break;
      case "add":
        this.append(operation.page, operation);
        break;
      case "remove":
        this.remove(operation.page, operation.cell);
        break;
      case "clear":
        this.pages.set(operation.page, []);
        break;
      case "copyCell":
        this.arrows.push(this.copy(operation.from, operation.cell, operation.page));
        break;
      case "copyPage":
        this.pages.set(operation.page, []);
        this.cells(operation.from).forEach((_, i) => this.copy(operation.from, i, operation.page));
        this.arrows.push({from: operation.from, to: operation.page});
        this.marks.add(operation.from).add(operation.page);
        break;
      case "spend":
        this.cells(operation.page)[operation.cell].spent = true;
        break;
      case "markPage":
        this.marks.add(operation.page);
        break;
      case "markCell":
        this.marks.add(cellId(operation.page, operation.cell));
        break;
      case "step":
        this.changed.clear();
        this.marks.clear();
        this.arrows = [];
        this.flights = [];
    }
  }

  /**
   * @param {string} page
   * @param {{text: string, detail: string, tone: string}} cell
   * @returns {string} The new cell's id.
   */
  append(page, {text, detail, tone}) {
    const cells = this.cells(page);
    this.pages.set(page, cells);
    return cellId(page, cells.push({text, detail, tone, spent: false}) - 1);
  }

  /** @type {(page: string, index: number) => void} */
  remove(page, index) {
    this.cells(page).splice(index, 1);
    for (let i = index; i < this.cells(page).length; ++i) {
      this.flights.push({from: cellId(page, i + 1), to: cellId(page, i)});
    }
  }

  /** @type {(from: string, index: number, to: string) => Move} */
  copy(from, index, to) {
    const move = {from: cellId(from, index), to: this.append(to, this.cells(from)[index])};
    this.marks.add(move.to);
    this.flights.push(move);
    return move;
  }
}

/**
 * @param {Operation[]} operations  The first begins a scene.
 * @returns {Step[]}
 */
function readSteps(operations) {
  /** @type {Scene[]} */
  const scenes = [];
  for (const operation of operations) {
    if (operation.op === "scene") {
      const empty = {peaks: new Map(), texts: new Map(), fills: new Map(), groups: new Map()};
      scenes.push({...operation, ...empty, operations: [], cells: []});
    } else {
      scenes[scenes.length - 1].operations.push(operation);
    }
  }
  /** @type {Step[]} */
  const steps = [];
  for (const scene of scenes) surveyScene(scene, steps);
  return steps;
}

/**
 * Plays a scene once, to fill in its extremes and append its steps to `steps`.
 * @type {(scene: Scene, steps: Step[]) => void}
 */
function surveyScene(scene, steps) {
  /** @type {(peaks: Map<string, number>, name: string, value: number) => unknown} */
  const raise = (peaks, name, value) => peaks.set(name, Math.max(peaks.get(name) || 0, value));
  const state = new State();
  let phase = "";
  let startsPhase = true;
  /** @type {Question[]} */
  let questions = [];
  /** @type {(end: number, sentence: string) => Step} */
  const stepAt = (end, sentence) =>
    ({scene, number: steps.length + 1, end, phase, startsPhase, sentence, questions});
  scene.operations.forEach((operation, end) => {
    const question = questions[questions.length - 1];
    state.apply(operation);
    if ("page" in operation) raise(scene.fills, operation.page, state.cells(operation.page).length);
    if ("value" in operation) raise(scene.peaks, operation.name, operation.value);
    if (operation.op === "add") {
      scene.cells.push({...operation, spent: false});
    } else if (operation.op === "write") {
      const texts = scene.texts.get(operation.name) || new Set();
      scene.texts.set(operation.name, texts.add(operation.text));
    } else if (operation.op === "file") {
      const pages = scene.groups.get(operation.group) || [];
      scene.groups.set(operation.group, [...pages, operation.page]);
    } else if (operation.op === "phase") {
      phase = operation.name;
      startsPhase = true;
    } else if (operation.op === "ask") {
      const pose = stepAt(end, operation.text);
      questions.push({...operation, pose, options: [], right: [], reason: ""});
    } else if (operation.op === "option") {
      question.options.push(operation.text);
    } else if (operation.op === "answer") {
      question.right.push(operation.text);
    } else if (operation.op === "reason") {
      question.reason = operation.text;
    } else if (operation.op === "step") {
      steps.push(stepAt(end, operation.sentence));
      startsPhase = false;
      questions = [];
    }
  });
}

/** @param {Step} step */
function stateAt(step) {
  const state = new State();
  for (const operation of step.scene.operations.slice(0, step.end)) state.apply(operation);
  state.asking = step.scene.operations[step.end].op === "ask";
  return state;
}
