// Practise: the choices under a question and on the picture, and the summary of a quiz.

/* exported htmlElement, drawMarking, AnswerForm, summaryOf */

/** A longer list of pages shows only the last word of each name. */
const MAX_FULL_NAMES = 6;

/** @type {(name: string, ...children: (Node | string)[]) => HTMLElement} */
function htmlElement(name, ...children) {
  const element = document.createElement(name);
  element.append(...children);
  return element;
}

/** @type {(text: string, action: () => void) => HTMLElement} */
const actionButton = (text, action) =>
  Object.assign(htmlElement("button", text), {type: "button", onclick: action});

/**
 * A frame round a page, with a tick or a cross on its corner, so that colour is not the only sign.
 * @type {(rect: Rect, isRight: boolean) => SVGElement}
 */
function gradedPage(rect, isRight) {
  const [x, y] = [rect.x + rect.width - 2, rect.y + 2];
  const sign = isRight ? "m-4 0 l3 3 l5 -6" : "m-3 -3 l6 6 m0 -6 l-6 6";
  return svgElement("g", {class: `graded ${isRight ? "is-right" : "is-wrong"}`},
    svgElement("rect", {...rect, rx: 5}),
    svgElement("circle", {cx: x, cy: y, r: 8}),
    svgElement("path", {d: `M${x} ${y} ${sign}`}));
}

/**
 * The layer over the picture that marks the pages of an answer.
 * @type {(canvas: Canvas, question: Question, given: string[]) => SVGElement}
 */
function drawMarking(canvas, {right}, given) {
  return svgElement("g", {}, ...Array.from(canvas.targets)
    .filter(([page]) => given.includes(page) || right.includes(page))
    .map(([page, {rect}]) => gradedPage(rect, right.includes(page))));
}

/**
 * Where an open question is answered. It outlives the picture, so that what has been typed or
 * picked, and the focus, stay when the window changes its size.
 */
class AnswerForm {
  /**
   * @param {Question} question
   * @param {Canvas} canvas  The question's picture.
   * @param {(given: string[]) => void} answer
   */
  constructor(question, canvas, answer) {
    this.question = question;
    this.answer = answer;
    /** @type {Map<string, HTMLElement>} By page or option. */
    this.buttons = new Map();
    /** @type {Map<string, SVGElement>} The same choices in the picture. */
    this.frames = new Map();
    /** @type {Set<string>} If the answer is several pages. */
    this.picked = new Set();
    this.element = htmlElement("form");
    this.element.tabIndex = -1;
    this.element.setAttribute("aria-labelledby", "sentence");
    if (question.kind === "number") this.addNumberField();
    for (const option of question.options) this.addChoice(option, option, option);
    if (question.among) this.addPages(canvas);
  }

  addNumberField() {
    const field = document.createElement("input");
    Object.assign(field, {type: "number", inputMode: "numeric", min: 0, required: true});
    field.setAttribute("aria-labelledby", "sentence");
    this.element.append(field);
    this.addCheckButton(() => [String(field.valueAsNumber)]);
  }

  /** @param {Canvas} canvas */
  addPages(canvas) {
    const pages = Array.from(canvas.targets)
      .filter(([page]) => page.startsWith(this.question.among));
    for (const [page, {label}] of pages) {
      const short = label.slice(label.lastIndexOf(" ") + 1);
      this.addChoice(page, label, pages.length > MAX_FULL_NAMES ? short : label);
    }
    if (this.question.kind === "pages") this.addCheckButton(() => Array.from(this.picked));
  }

  /** @type {(choice: string, label: string, text: string) => void} */
  addChoice(choice, label, text) {
    const button = actionButton(text, () => this.choose(choice));
    button.dataset.choice = choice;
    button.setAttribute("aria-label", label);
    if (this.question.kind === "pages") button.setAttribute("aria-pressed", "false");
    this.buttons.set(choice, this.element.appendChild(button));
  }

  /** @param {() => string[]} given */
  addCheckButton(given) {
    this.element.append(Object.assign(htmlElement("button", "Check"), {className: "primary"}));
    this.element.onsubmit = event => {
      event.preventDefault();
      if (given().length > 0) this.answer(given());
    };
  }

  /** @param {string} choice */
  choose(choice) {
    if (this.question.kind !== "pages") return this.answer([choice]);
    if (!this.picked.delete(choice)) this.picked.add(choice);
    this.showPicked();
  }

  showPicked() {
    if (this.question.kind !== "pages") return;
    for (const [page, button] of this.buttons) {
      button.setAttribute("aria-pressed", String(this.picked.has(page)));
    }
    this.frames.forEach((frame, page) => frame.classList.toggle("picked", this.picked.has(page)));
  }

  /**
   * The layer over the picture that lets a pointer choose a page there.
   * @param {Canvas} canvas
   */
  drawChoices(canvas) {
    this.frames.clear();
    for (const [page, {rect}] of canvas.targets) {
      if (!this.buttons.has(page)) continue;
      const frame = svgElement("rect", {...rect, rx: 5, class: "choice", "data-page": page});
      frame.onclick = () => this.choose(page);
      this.frames.set(page, frame);
    }
    this.showPicked();
    return svgElement("g", {}, ...this.frames.values());
  }

  /** @param {boolean} opensKeyboard  Whether a field would bring up a keyboard over the picture. */
  focus(opensKeyboard) {
    const field = opensKeyboard ? null : this.element.querySelector("input");
    (field || this.element).focus({preventScroll: true});
  }

  /** @param {1 | -1} direction */
  moveFocus(direction) {
    const controls = /** @type {HTMLElement[]} */ (Array.from(this.element.children));
    if (direction < 0) controls.reverse();
    const at = controls.findIndex(control => control === document.activeElement);
    controls[(at + 1) % controls.length].focus();
  }
}

/**
 * The end of a quiz: the questions that were missed, and the ways to go on.
 * @type {(quiz: Quiz, retry: (questions: Question[]) => void, restart: () => void) => HTMLElement}
 */
function summaryOf(quiz, retry, restart) {
  const missed = quiz.missed();
  const summary = Object.assign(htmlElement("section"), {id: "summary", tabIndex: -1});
  const heading = quiz.questions.length === 0 ? "Nothing to practise"
    : missed.length === 0 ? "You missed no question"
      : `You missed ${missed.length} question${missed.length > 1 ? "s" : ""}`;
  const actions = htmlElement("p");
  if (missed.length > 0) {
    const again = actionButton(missed.length > 1 ? "Try them again" : "Try it again",
      () => retry(missed));
    actions.append(Object.assign(again, {id: "retry", className: "primary"}));
  }
  if (quiz.questions.length > 0) {
    actions.append(Object.assign(actionButton("Start over", restart), {id: "restart"}));
  }
  summary.append(htmlElement("h2", heading), actions,
    htmlElement("ol", ...missed.map(question => htmlElement("li", question.pose.sentence))));
  return summary;
}
