// The page around the picture: buttons, slider, keys, sentence and counts.

/** @param {string} id */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const control = id => /** @type {HTMLInputElement} */ (byId(id));

/**
 * Unlike `disabled`, this lets a button keep the keyboard's focus.
 * @type {(id: string, available: boolean) => void}
 */
const offer = (id, available) => byId(id).setAttribute("aria-disabled", String(!available));

/** As in page.css. */
const onPhone = () => matchMedia("(max-width: 700px), (max-height: 450px)").matches;

/** A quiz asks for these counts, so it shows them only at its end. */
const ASKED_COUNTS = ["page reads", "page writes"];

/** The keys that belong to the field for a number while it has the focus. */
const FIELD_KEYS = /^(Arrow.*|Home|End)$/;

class Player {
  /** @param {Step[]} steps */
  constructor(steps) {
    this.steps = steps;
    /** Of the stop on show. */
    this.index = 0;
    /** Not 0 while playing. */
    this.timer = 0;
    /** @type {Map<Scene, Layout>} */
    this.layouts = new Map();
    /** @type {Quiz | null} */
    this.quiz = null;
    /** @type {AnswerForm | null} While a question is open. */
    this.form = null;
  }

  /** @returns {Stop[]} */
  get stops() {
    return this.quiz ? this.quiz.stops : this.steps;
  }

  /** @type {(scene: Scene, bare: boolean) => Layout} */
  fit(scene, bare) {
    const {clientWidth, offsetWidth, offsetHeight} = byId("stage");
    const room = {width: onPhone() ? clientWidth : offsetWidth - 1, height: offsetHeight - 1};
    return fitLayout(scene, bare, room, onPhone());
  }

  /** @param {Scene} scene */
  layoutOf(scene) {
    const layout = this.layouts.get(scene) || this.fit(scene, false);
    this.layouts.set(scene, layout);
    return layout;
  }

  /** Makes room for the longest caption, so that the picture keeps its size from step to step. */
  refit() {
    const texts = this.stops.flatMap(({sentence, question}) => (!question ? [sentence] :
      [question.pose.sentence, `Wrong. The answer is: Yes. ${sentence} ${question.reason}`]));
    const words = byId("words");
    words.style.minHeight = byId("verdict").textContent = "";
    byId("sentence").textContent = texts.reduce((a, b) => (b.length > a.length ? b : a));
    if (!onPhone()) words.style.minHeight = `${words.offsetHeight}px`;
    this.layouts.clear();
    this.show(this.index);
  }

  isAsking() {
    return !!this.quiz && this.quiz.verdict(this.stops[this.index].question) === "open";
  }

  /** The stop, or as much of it as its question may show. */
  visibleStep() {
    const stop = this.stops[this.index];
    return stop.question && this.isAsking() ? stop.question.pose : stop;
  }

  /**
   * @param {number} wanted  May be out of range.
   * @param {boolean} animated
   */
  show(wanted, animated = wanted === this.index + 1) {
    const focused = document.activeElement;
    animated = animated && wanted <= this.last();
    this.index = Math.max(0, Math.min(wanted, this.last()));
    const step = this.visibleStep();
    const state = stateAt(step);
    this.showTexts(step, state);
    this.showControls();
    if (this.form && this.form.question.pose !== step) {
      this.form.element.remove();
      this.form = null;
    }
    if (this.quiz && this.stops[this.index].isSummary) {
      byId("contents").replaceChildren();
      byId("stage").replaceChildren(
        summaryOf(this.quiz, missed => this.startQuiz(missed), () => this.startQuizAfter(0)));
      byId("stage").scrollTo(0, 0);
    } else {
      this.showPicture(step, state, animated);
    }
    if (focused && !focused.isConnected) this.focusTask();
  }

  /** @type {(step: Step, state: State, animated: boolean) => void} */
  showPicture(step, state, animated) {
    const {svg, canvas} = drawFigure(this.layoutOf(step.scene), state, !!this.quiz);
    svg.setAttribute("aria-label", "The picture. Its contents are listed next.");
    const {question} = this.stops[this.index];
    if (this.quiz && question) svg.append(this.drawQuestion(this.quiz, question, canvas));
    byId("stage").replaceChildren(svg);
    byId("contents").replaceChildren(...canvas.contents.map(line => htmlElement("li", line)));

    const choices = Array.from(svg.querySelectorAll(".choice"));
    const focus = canvas.cellElements.get(state.flights.map(move => move.to).pop() || "") ||
      svg.querySelector(".is-right") || svg.querySelector(".hot, .marked");
    if (state.asking) byId("stage").scrollTo(0, 0);
    // What is scrolled to last is sure to be in view.
    for (const element of [choices[choices.length - 1], choices[0], focus]) {
      if (element) element.scrollIntoView({block: "nearest", inline: "nearest"});
    }
    if (animated) animateFlights(canvas, Math.min(450, 0.7 * this.pause()));
  }

  /**
   * Returns the layer over the picture. An open question gets its form, too.
   * @type {(quiz: Quiz, question: Question, canvas: Canvas) => SVGElement}
   */
  drawQuestion(quiz, question, canvas) {
    const given = quiz.answers.get(question);
    if (given) return drawMarking(canvas, question, given);
    if (!this.form) {
      this.form = new AnswerForm(question, canvas, answer => {
        quiz.answers.set(question, answer);
        this.show(this.index, true);
        this.focusTask();
      });
      byId("answers").append(this.form.element);
    }
    return this.form.drawChoices(canvas);
  }

  /** @type {(step: Step, state: State) => void} */
  showTexts(step, state) {
    const {quiz} = this;
    const stop = this.stops[this.index];
    document.title = byId("title").textContent = step.scene.title;
    byId("subtitle").textContent = step.scene.subtitle;
    byId("phase").textContent = step.phase;
    byId("verdict").textContent = quiz ? quiz.remark(stop.question) : "";
    byId("sentence").textContent = quiz ? quiz.words(stop) : step.sentence;
    byId("caption").className = quiz ? quiz.verdict(stop.question) : "";
    byId("score").textContent = quiz ? quiz.score() : "";
    byId("position").textContent = `${step.number} of ${this.steps.length}`;
    byId("counts").replaceChildren(...this.shownCounts(state).map(name => {
      const count = htmlElement(
        "div", htmlElement("dt", name), htmlElement("dd", String(state.number(name))));
      count.classList.toggle("changed", this.index > 0 && state.changed.has(name));
      return count;
    }));
  }

  /** @param {State} state */
  shownCounts(state) {
    const hidden = this.quiz && !this.quiz.isFinished() ? ASKED_COUNTS : [];
    return Array.from(state.counts).filter(name => !hidden.includes(name));
  }

  showControls() {
    const isFinished = !!this.quiz && this.quiz.isFinished();
    control("slider").value = String(this.stops[this.index].number);
    byId("practise").setAttribute("aria-checked", String(!!this.quiz));
    byId("next-question").textContent = isFinished ? "Show score" : "Next question";
    offer("back", this.index > 0);
    offer("forward", !this.atEnd());
    offer("next-question", !this.atEnd());
    offer("play", !this.isAsking());
  }

  /** Puts the keyboard's focus on what a learner does next. */
  focusTask() {
    if (this.form) return this.form.focus(matchMedia("(pointer: coarse)").matches);
    const next = byId("summary") || byId(this.quiz ? "next-question" : "practise");
    next.focus({preventScroll: true});
  }

  /** @param {Question[] | null} questions  Null ends the quiz. */
  setQuiz(questions) {
    const {number} = this.stops[this.index];
    this.quiz = questions && new Quiz(this.steps, questions);
    document.body.dataset.mode = this.quiz ? "practice" : "watch";
    this.index = this.quiz ? this.last() : number - 1;
    this.refit();
    this.go(this.index);
  }

  /** @param {Question[]} questions */
  startQuiz(questions) {
    this.setQuiz(questions);
    this.focusTask();
  }

  /**
   * Asks about the steps after the first `seen`, or about all if those have no question.
   * @param {number} seen
   */
  startQuizAfter(seen) {
    const questions = this.steps.slice(seen).flatMap(step => step.questions);
    if (questions.length === 0 && seen > 0) this.startQuizAfter(0);
    else this.startQuiz(balanced(questions));
  }

  togglePractice() {
    if (this.quiz) this.setQuiz(null);
    else this.startQuizAfter(this.index + 1);
  }

  nextQuestion() {
    this.go(this.last());
    if (this.quiz) this.focusTask();
  }

  /** The last stop that may be shown. */
  last() {
    return this.quiz ? this.quiz.frontier() : this.steps.length - 1;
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
      history.replaceState(null, "", `#${this.stops[this.index].number}`);
    } catch (_) {
      // Some browsers refuse this for a local file, or when it comes too often.
    }
  }

  /** @param {1 | -1} direction */
  skipPhase(direction) {
    let index = this.index + direction;
    while (this.stops[index] && !this.stops[index].startsPhase) index += direction;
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

  /** @param {boolean} bare  Whether to leave out all but the picture. */
  save(bare) {
    const step = this.visibleStep();
    const state = stateAt(step);
    const {box} = this.fit(step.scene, bare);
    const counts = this.shownCounts(state).map(name => `${name}: ${state.number(name)}`);
    const file = figureFile(bare ? box : captioned(box, step, counts), state, !!this.quiz);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([file], {type: "image/svg+xml"}));
    link.download = `${step.scene.view}-step-${step.number}${bare ? "-bare" : ""}.svg`;
    link.click();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (document.querySelector("#answers input:focus") && FIELD_KEYS.test(event.key)) return;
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
      ["End", () => this.nextQuestion()],
      [" ", () => this.togglePlay()],
      ["p", () => this.togglePractice()],
    ]);
    const {form} = this;
    if (form && !document.querySelector("select:focus")) {
      actions.set("ArrowDown", () => form.moveFocus(1));
      actions.set("ArrowUp", () => form.moveFocus(-1));
    }
    const action = actions.get(event.key.length === 1 ? event.key.toLowerCase() : event.key);
    if (!action) return;
    event.preventDefault();
    action();
  }

  start() {
    const followAddress = () => {
      const number = parseInt(location.hash.slice(1), 10) || 1;
      this.go(this.stops.filter(stop => stop.number < number).length);
    };
    control("slider").max = String(this.steps.length);
    byId("slider").oninput = () => this.go(Number(control("slider").value) - 1);
    byId("back").onclick = () => this.go(this.index - 1);
    byId("forward").onclick = () => this.go(this.index + 1);
    byId("play").onclick = () => this.togglePlay();
    byId("save").onclick = () => this.save(false);
    byId("save-bare").onclick = () => this.save(true);
    byId("practise").onclick = () => this.togglePractice();
    byId("next-question").onclick = () => this.nextQuestion();
    addEventListener("keydown", event => this.press(event));
    addEventListener("hashchange", followAddress);
    addEventListener("resize", () => this.refit());
    if (document.body.dataset.mode === "practice") return this.startQuizAfter(0);
    this.refit();
    followAddress();
  }
}

const player = new Player(readSteps(JSON.parse(byId("run").textContent || "")));
player.start();
