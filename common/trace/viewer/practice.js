// Practise: the learner's answers, and the pages to choose from.

/* exported Practice, drawChoices */

class Practice {
  /**
   * @param {Step[]} steps
   * @param {number} seen  The last step that has been shown. Only those after it are asked about.
   */
  constructor(steps, seen) {
    this.steps = steps;
    /** @type {Map<Question, string[]>} The pages chosen so far. */
    this.choices = new Map();
    for (const {question} of steps.slice(seen + 1)) if (question) this.choices.set(question, []);
  }

  /** @param {Question} question */
  chosen(question) {
    return this.choices.get(question) || [];
  }

  /**
   * One wrong page ends a question.
   * @param {Question | undefined} question
   * @returns {"unasked" | "open" | "right" | "wrong"}
   */
  verdict(question) {
    if (!question || !this.choices.has(question)) return "unasked";
    const chosen = this.chosen(question);
    if (chosen.some(page => !question.right.includes(page))) return "wrong";
    return chosen.length < question.needed ? "open" : "right";
  }

  /** @type {(question: Question, page: string) => void} */
  choose(question, page) {
    if (!this.chosen(question).includes(page)) this.chosen(question).push(page);
  }

  /** The step beyond which all is hidden: that of the first open question, or else the last. */
  frontier() {
    const index = this.steps.findIndex(step => this.verdict(step.question) === "open");
    return index < 0 ? this.steps.length - 1 : index;
  }

  score() {
    const verdicts = Array.from(this.choices.keys(), question => this.verdict(question));
    /** @param {string} wanted */
    const count = wanted => verdicts.filter(verdict => verdict === wanted).length;
    const rest = count("open") > 0 ? `${count("open")} to go` : "finished";
    return `${count("right")} of ${verdicts.length - count("open")} right, ${rest}`;
  }

  /**
   * What stands before the sentence.
   * @param {Question | undefined} question
   */
  remark(question) {
    const verdict = this.verdict(question);
    if (!question || verdict === "unasked") return "";
    if (verdict === "open") return this.chosen(question).length > 0 ? "Right so far." : "";
    return `${verdict === "right" ? "Right." : "Wrong."} ${question.why}`.trim();
  }
}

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
 * The layer over the picture: buttons on the pages while the question is open, and the marking.
 * @param {Canvas} canvas
 * @param {Practice} practice
 * @param {Question} question
 * @param {(page: string) => void} choose
 */
function drawChoices(canvas, practice, question, choose) {
  const verdict = practice.verdict(question);
  const layer = svgElement("g", {});
  for (const [page, {rect, label}] of canvas.targets) {
    const isRight = question.right.includes(page);
    if (practice.chosen(question).includes(page) || (isRight && verdict === "wrong")) {
      layer.append(gradedPage(rect, isRight));
    } else if (verdict === "open" && page.startsWith(question.among)) {
      const holds = canvas.state.cells(page).map(cell => cell.text).join(" ") || "empty";
      const role = {role: "button", tabindex: 0, "aria-label": `${label}: ${holds}`};
      const look = {...rect, rx: 5, class: "choice", "data-page": page};
      const button = svgElement("rect", {...look, ...role});
      button.onclick = () => choose(page);
      button.onkeydown = event => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        event.stopPropagation();
        choose(page);
      };
      layer.append(button);
    }
  }
  return layer;
}
