// The page around the picture: buttons, slider, keys, sentence and counts.

/** @param {string} id */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const control = id => /** @type {HTMLInputElement} */ (byId(id));

/** @type {(name: string, ...children: (Node | string)[]) => HTMLElement} */
function htmlElement(name, ...children) {
  const element = document.createElement(name);
  element.append(...children);
  return element;
}

/** The pages that the learner can choose now. */
const choices = () =>
  /** @type {SVGElement[]} */ (Array.from(document.querySelectorAll(".choice")));

/** As in page.css. */
const onPhone = () => matchMedia("(max-width: 700px), (max-height: 450px)").matches;

class Player {
  /** @param {Step[]} steps */
  constructor(steps) {
    this.steps = steps;
    this.index = 0;
    /** Not 0 while playing. */
    this.timer = 0;
    /** @type {Map<Scene, Layout>} */
    this.layouts = new Map();
    /** @type {Practice | null} */
    this.practice = null;
  }

  /** @param {Scene} scene */
  layoutOf(scene) {
    const {clientWidth, offsetWidth, offsetHeight} = byId("stage");
    const width = onPhone() ? clientWidth : offsetWidth - 1;
    const layout = this.layouts.get(scene) || fitLayout(scene, width, offsetHeight - 1, onPhone());
    this.layouts.set(scene, layout);
    return layout;
  }

  /** Makes room for the longest caption, so that the picture keeps its size from step to step. */
  refit() {
    const texts = this.steps.flatMap(({sentence, question}) => (this.practice && question ?
      [question.pose.sentence, `Wrong. ${question.why} ${sentence}`] : [sentence]));
    const caption = byId("caption");
    caption.style.minHeight = byId("verdict").textContent = "";
    byId("sentence").textContent = texts.reduce((a, b) => (b.length > a.length ? b : a));
    if (!onPhone()) caption.style.minHeight = `${caption.offsetHeight}px`;
    this.layouts.clear();
    this.show(this.index);
  }

  isAsking() {
    return !!this.practice && this.practice.verdict(this.steps[this.index].question) === "open";
  }

  /** The step, or as much of it as its question may show. */
  visibleStep() {
    const step = this.steps[this.index];
    return step.question && this.isAsking() ? step.question.pose : step;
  }

  /**
   * @param {number} wanted  May be out of range.
   * @param {boolean} animated
   */
  show(wanted, animated = wanted === this.index + 1) {
    animated = animated && wanted <= this.last();
    this.index = Math.max(0, Math.min(wanted, this.last()));
    const step = this.visibleStep();
    const state = stateAt(step);
    this.showTexts(step, state);
    this.showPractice();

    const {svg, canvas} = drawFigure(this.layoutOf(step.scene), state, !!this.practice);
    svg.setAttribute("aria-label", step.sentence);
    const {question} = this.steps[this.index];
    if (this.practice && question) {
      svg.setAttribute("role", "group");
      svg.append(drawChoices(canvas, this.practice, question, page => this.choose(question, page)));
    }
    byId("stage").replaceChildren(svg);
    const focus = canvas.cellElements.get(state.flights.map(move => move.to).pop() || "") ||
      svg.querySelector(".is-right") || svg.querySelector(".hot, .marked");
    if (focus) focus.scrollIntoView({block: "nearest", inline: "nearest"});
    else if (state.asking) byId("stage").scrollTo(0, 0);
    if (animated) animateFlights(canvas, Math.min(450, 0.7 * this.pause()));
  }

  /** @type {(step: Step, state: State) => void} */
  showTexts(step, state) {
    document.title = byId("title").textContent = step.scene.title;
    byId("subtitle").textContent = step.scene.subtitle;
    byId("phase").textContent = step.phase;
    byId("sentence").textContent = step.sentence;
    byId("position").textContent = `${this.index + 1} of ${this.steps.length}`;
    byId("counts").replaceChildren(...Array.from(state.counts, name => {
      const count = htmlElement(
        "div", htmlElement("dt", name), htmlElement("dd", String(state.number(name))));
      count.classList.toggle("changed", this.index > 0 && state.changed.has(name));
      return count;
    }));
    control("slider").value = String(this.index + 1);
    control("back").disabled = this.index === 0;
    control("forward").disabled = this.atEnd();
  }

  showPractice() {
    const {practice} = this;
    const {question} = this.steps[this.index];
    byId("practise").setAttribute("aria-checked", String(!!practice));
    byId("score").textContent = practice ? practice.score() : "";
    byId("verdict").textContent = practice ? practice.remark(question) : "";
    byId("caption").className = practice ? practice.verdict(question) : "";
    byId("next-question").hidden = !practice;
    control("next-question").disabled = this.atEnd();
    control("play").disabled = this.isAsking();
  }

  /** Practice starts after the step on show, or from the start if no question is left. */
  togglePractice() {
    if (!this.steps.slice(this.index + 1).some(step => step.question) && !this.practice) this.go(0);
    this.practice = this.practice ? null : new Practice(this.steps, this.index);
    this.refit();
    this.go(this.practice ? this.last() : this.index);
  }

  /** @type {(question: Question, page: string) => void} */
  choose(question, page) {
    const {scrollLeft, scrollTop} = byId("stage");
    const place = choices().findIndex(choice => choice.dataset.page === page);
    if (this.practice) this.practice.choose(question, page);
    this.show(this.index, !this.isAsking());
    if (!this.isAsking()) return byId("next-question").focus({preventScroll: true});
    // More pages are wanted, so the learner goes on from this one.
    byId("stage").scrollTo(scrollLeft, scrollTop);
    choices()[place % choices().length].focus({preventScroll: true});
  }

  /**
   * Moves the keyboard's focus among the pages that can be chosen.
   * @param {1 | -1} direction
   */
  moveAmongChoices(direction) {
    const pages = direction > 0 ? choices() : choices().reverse();
    const at = pages.findIndex(page => page === document.activeElement);
    pages[(at + 1) % pages.length].focus();
  }

  /** The last step that may be shown. */
  last() {
    return this.practice ? this.practice.frontier() : this.steps.length - 1;
  }

  atEnd() {
    return this.index === this.last();
  }

  /** Milliseconds between steps. */
  pause() {
    return Number(control("speed").value);
  }

  /**
   * Stops playing, shows a step, and puts it in the address for a link or a reload.
   * @param {number} index
   */
  go(index) {
    clearTimeout(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
    this.show(index);
    try {
      history.replaceState(null, "", `#${this.index + 1}`);
    } catch (_) {
      // Some browsers refuse this for a local file, or when it comes too often.
    }
  }

  /** @param {1 | -1} direction */
  skipPhase(direction) {
    let index = this.index + direction;
    while (this.steps[index] && !this.steps[index].startsPhase) index += direction;
    this.go(index);
  }

  togglePlay() {
    if (this.timer || this.isAsking()) return this.go(this.index);
    byId("play").textContent = "Pause";
    this.playFrom(this.atEnd() ? 0 : this.index + 1);
  }

  /** @param {number} index */
  playFrom(index) {
    if (index >= this.last()) return this.go(index);
    this.show(index);
    this.timer = setTimeout(() => this.playFrom(index + 1), this.pause());
  }

  save() {
    const step = this.visibleStep();
    const styleSheet = byId("figure-style").textContent || "";
    const file = figureFile(this.layoutOf(step.scene), step, styleSheet, !!this.practice);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([file], {type: "image/svg+xml"}));
    link.download = `${step.scene.view}-step-${this.index + 1}.svg`;
    link.click();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    // Space belongs to a button or menu that has the focus.
    if (event.key === " " && document.querySelector("button:focus, select:focus")) return;
    /** @param {1 | -1} direction */
    const move = direction => () =>
      (event.shiftKey ? this.skipPhase(direction) : this.go(this.index + direction));
    // A presenter's clicker sends Page Up and Page Down.
    const actions = new Map([
      ["ArrowLeft", move(-1)],
      ["PageUp", move(-1)],
      ["ArrowRight", move(1)],
      ["PageDown", move(1)],
      ["Home", () => this.go(0)],
      ["End", () => this.go(Infinity)],
      [" ", () => this.togglePlay()],
    ]);
    if (!byId("practise").hidden) actions.set("p", () => this.togglePractice());
    if (this.isAsking() && !document.querySelector("select:focus")) {
      actions.set("ArrowDown", () => this.moveAmongChoices(1));
      actions.set("ArrowUp", () => this.moveAmongChoices(-1));
    }
    const action = actions.get(event.key.length === 1 ? event.key.toLowerCase() : event.key);
    if (!action) return;
    event.preventDefault();
    action();
  }

  start() {
    const followAddress = () => this.go((parseInt(location.hash.slice(1), 10) || 1) - 1);
    control("slider").max = String(this.steps.length);
    byId("slider").oninput = () => this.go(Number(control("slider").value) - 1);
    byId("back").onclick = () => this.go(this.index - 1);
    byId("forward").onclick = () => this.go(this.index + 1);
    byId("play").onclick = () => this.togglePlay();
    byId("save").onclick = () => this.save();
    byId("practise").hidden = !this.steps.some(step => step.question);
    byId("practise").onclick = () => this.togglePractice();
    byId("next-question").onclick = () => this.go(this.last());
    addEventListener("keydown", event => this.press(event));
    addEventListener("hashchange", followAddress);
    addEventListener("resize", () => this.refit());
    this.refit();
    if (document.body.dataset.mode === "practice") this.togglePractice();
    else followAddress();
  }
}

const player = new Player(readSteps(JSON.parse(byId("run").textContent || "")));
player.start();
