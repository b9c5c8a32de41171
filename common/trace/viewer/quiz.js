// Practise: which questions are asked, the learner's answers, and the score.

/* exported Quiz, balanced */

/**
 * @typedef {Step & {question?: Question, isSummary?: boolean}} Stop  What the player shows at one
 *   time. In a quiz, a step with several questions is several stops, and the summary is the last.
 */

/**
 * The questions for which the most frequent answer is right.
 * @param {Question[]} questions
 */
function easiestGuess(questions) {
  /** @type {Map<string, Question[]>} */
  const wins = new Map();
  for (const question of questions) {
    for (const answer of question.right) {
      const won = wins.get(answer) || [];
      wins.set(answer, won);
      won.push(question);
    }
  }
  return Array.from(wins.values()).reduce((a, b) => (b.length > a.length ? b : a), []);
}

/**
 * Leaves questions out, until no answer is right for more than half of a topic or more than once.
 * So always giving the same answer scores little, whatever the data.
 * @param {Question[]} questions
 */
function balanced(questions) {
  // Ties go first. The golden ratio spreads the others over the run, without a pattern to learn.
  /** @param {Question} question */
  const rank = question => question.right.length + (question.pose.number * 0.618034) % 1;
  const kept = new Set(questions);
  for (const topic of new Set(questions.map(question => question.topic))) {
    for (;;) {
      const alike = Array.from(kept).filter(question => question.topic === topic);
      const won = easiestGuess(alike);
      if (won.length <= Math.max(1, alike.length / 2)) break;
      kept.delete(won.reduce((a, b) => (rank(b) > rank(a) ? b : a)));
    }
  }
  return Array.from(kept);
}

class Quiz {
  /**
   * @param {Step[]} steps  The whole run.
   * @param {Question[]} questions  Those of its questions that are asked, in order.
   */
  constructor(steps, questions) {
    this.questions = questions;
    /** @type {Map<Question, string[]>} */
    this.answers = new Map();
    const asked = new Set(questions);
    /** @type {Stop[]} */
    this.stops = steps.flatMap(step => {
      const own = step.questions.filter(question => asked.has(question));
      // The step itself answers them all, so it is shown only after the last.
      const last = own.pop();
      const earlier = own.map(question => ({...question.pose, sentence: "", question}));
      return [...earlier, {...step, question: last}];
    });
    this.stops.push({...steps[steps.length - 1], phase: "Score", isSummary: true});
  }

  /**
   * @param {Question | undefined} question
   * @returns {"" | "open" | "right" | "wrong"}
   */
  verdict(question) {
    if (!question) return "";
    const given = this.answers.get(question);
    if (!given) return "open";
    const isWhole = question.kind !== "pages" || given.length === question.right.length;
    return isWhole && given.every(answer => question.right.includes(answer)) ? "right" : "wrong";
  }

  /** The stop beyond which all is hidden: that of the first open question, or else the summary. */
  frontier() {
    return this.stops.findIndex(stop => stop.isSummary || this.verdict(stop.question) === "open");
  }

  isFinished() {
    return this.answers.size === this.questions.length;
  }

  missed() {
    return this.questions.filter(question => this.verdict(question) === "wrong");
  }

  score() {
    if (this.questions.length === 0) return "No questions";
    const {size} = this.answers;
    const rest = this.isFinished() ? "finished" : `${this.questions.length - size} to go`;
    return `${size - this.missed().length} of ${size} right, ${rest}`;
  }

  /**
   * The verdict in words.
   * @param {Question | undefined} question
   */
  remark(question) {
    if (!question || !this.answers.has(question)) return "";
    if (this.verdict(question) === "right") return "Right.";
    // The picture marks the right pages.
    return question.among ? "Wrong." : `Wrong. The answer is: ${question.right}.`;
  }

  /**
   * What is said at a stop: its question, or once that is answered the explanation.
   * @param {Stop} stop
   */
  words({sentence, question, isSummary}) {
    const total = this.questions.length;
    if (isSummary && total === 0) return "This run has no questions. Try one with more to do.";
    if (isSummary) return `Your score is ${total - this.missed().length} of ${total}.`;
    if (!question) return sentence;
    if (this.verdict(question) === "open") return question.pose.sentence;
    return sentence.includes(question.reason) ? sentence : `${sentence} ${question.reason}`.trim();
  }
}
