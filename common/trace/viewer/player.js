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

class Player {
  /** @param {Step[]} steps */
  constructor(steps) {
    this.steps = steps;
    this.index = 0;
    /** Not 0 while playing. */
    this.timer = 0;
    /** @type {Map<Scene, Layout>} */
    this.layouts = new Map();
  }

  /** @param {Scene} scene */
  layoutOf(scene) {
    const {offsetWidth, offsetHeight} = byId("stage");
    const layout = this.layouts.get(scene) || fitLayout(scene, offsetWidth - 1, offsetHeight - 1);
    this.layouts.set(scene, layout);
    return layout;
  }

  /** @param {number} wanted  May be out of range. */
  show(wanted) {
    const previous = this.index;
    this.index = Math.max(0, Math.min(wanted, this.steps.length - 1));
    const step = this.steps[this.index];
    const state = stateAt(step);
    this.showTexts(step, state);

    const {svg, canvas} = drawFigure(this.layoutOf(step.scene), state);
    svg.setAttribute("aria-label", step.sentence);
    byId("stage").replaceChildren(svg);
    const focus = canvas.cellElements.get(state.flights.map(move => move.to).pop() || "") ||
      svg.querySelector(".hot, .marked");
    if (focus) focus.scrollIntoView({block: "nearest", inline: "nearest"});
    if (this.index === previous + 1) animateFlights(canvas, Math.min(450, 0.7 * this.pause()));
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

  atEnd() {
    return this.index === this.steps.length - 1;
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
    if (this.timer) return this.go(this.index);
    byId("play").textContent = "Pause";
    this.playFrom(this.atEnd() ? 0 : this.index + 1);
  }

  /** @param {number} index */
  playFrom(index) {
    if (index >= this.steps.length - 1) return this.go(index);
    this.show(index);
    this.timer = setTimeout(() => this.playFrom(index + 1), this.pause());
  }

  save() {
    const step = this.steps[this.index];
    const styleSheet = byId("figure-style").textContent || "";
    const file = figureFile(this.layoutOf(step.scene), step, styleSheet);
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
    const action = new Map([
      ["ArrowLeft", move(-1)],
      ["PageUp", move(-1)],
      ["ArrowRight", move(1)],
      ["PageDown", move(1)],
      ["Home", () => this.go(0)],
      ["End", () => this.go(Infinity)],
      [" ", () => this.togglePlay()],
    ]).get(event.key);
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
    addEventListener("keydown", event => this.press(event));
    addEventListener("hashchange", followAddress);
    addEventListener("resize", () => {
      this.layouts.clear();
      this.show(this.index);
    });
    followAddress();
  }
}

const player = new Player(readSteps(JSON.parse(byId("run").textContent || "")));
player.start();
