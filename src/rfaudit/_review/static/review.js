// One open report: which finding and figure are chosen, and the decisions on their way to the command.

import { ask } from "./api.js";
import { card, newDraft } from "./cards.js";
import { button, byId, complain, el, fill, toast } from "./dom.js";
import { recall, remember } from "./memory.js";
import { deviceSummary, figureDetail, remainder, resultBanner } from "./overview.js";
import { sendPanel } from "./send.js";
import { Viewer } from "./viewer.js";

const UNDECIDED = { state: "open", reason: "", message: "", request: "" };
// Figures within this many points of each other's height stand in one row.
const ROW_HEIGHT = 6;

let sending = Promise.resolve();
let unsent = 0;

export const hasUnsent = () => unsent > 0;
export const allSent = () => sending;

export class Review {
  /** `onChange` is told when the queue is out of date. */
  constructor(report, { onChange, anyDismissed }) {
    Object.assign(this, { report, onChange, anyDismissed, pointed: null });
    const figures = report.figures.filter(({ spot }) => spot !== null);
    this.figureAt = new Map(figures.map((figure) => [figure.spot, figure]));
    this.figures = [...this.figureAt.values()].sort((one, other) => this.readingOrder(one.spot, other.spot));
    const before = recall(`${report.id} finding`);
    this.chosen = before ?? (report.findings.length ? 0 : null);
    this.restyle();
    this.viewer = new Viewer(report, (spot) => this.classesOf(spot), (spots) => this.pick(spots));

    const show = (spot) => this.show(spot);
    fill(byId("device"), deviceSummary(report.device, show));
    fill(byId("rest"), remainder(report, show));
    this.drawResult();
    this.drawFindings();
    this.point(null);
    this.showTab(recall(`${report.id} tab`) ?? "settle");
    byId("settle").scrollTop = 0;
    if (before !== undefined) this.focusChosen();
    else if (this.chosen !== null) this.revealChosen();
    remember(`${report.id} finding`, this.chosen);
  }

  close() {
    this.isClosed = true;
    this.viewer.close();
  }

  get sent() {
    return sending;
  }

  get finding() {
    return this.report.findings[this.chosen];
  }

  decision(index) {
    return this.report.decisions[index] ?? UNDECIDED;
  }

  openFindings() {
    return [...this.report.findings.keys()].filter((index) => this.decision(index).state === "open");
  }

  // Drawing

  drawResult() {
    fill(byId("result"), resultBanner(this.report.result));
    this.drawSend();
  }

  drawSend() {
    const focused = document.activeElement?.closest("#send [id]")?.id;
    fill(byId("send"), sendPanel(this));
    if (focused) byId(focused)?.focus();
  }

  drawFindings() {
    const { findings } = this.report;
    const open = this.openFindings().length;
    byId("left-to-settle").textContent = findings.length ? (open ? `${open} to settle` : "✓ settled") : "";
    const onward = button("Go to the letter", () => this.showTab("send"), { id: "onward", key: "L", style: "primary" });
    fill(
      byId("findings"),
      findings.map((_, index) => card(this, index)),
      findings.length > 0 && !open && el("p.actions.done", {}, "All are settled.", onward),
    );
  }

  showTab(name) {
    remember(`${this.report.id} tab`, (this.tab = name));
    const hadFocus = document.activeElement?.closest("#settle, #send");
    for (const each of ["settle", "send"]) {
      byId(each).hidden = each !== name;
      byId(`tab-${each}`).ariaPressed = String(each === name);
    }
    if (name === "send") this.drawSend();
    if (hadFocus?.hidden) byId(`tab-${name}`).focus();
  }

  /** Work out how findings mark their spots. Where two share one, the graver shows. */
  restyle() {
    const { findings, waived } = this.report;
    this.looks = new Map(waived.map(({ spot }) => [spot, "waived"]));
    const isDismissed = (index) => this.decision(index).state === "dismissed";
    findings.forEach(({ spot }, index) => isDismissed(index) && this.looks.set(spot, "waived"));
    for (const index of [...findings.keys()].reverse()) {
      if (!isDismissed(index)) this.looks.set(findings[index].spot, findings[index].level);
    }
    this.viewer?.repaint();
  }

  classesOf(spot) {
    const { finding } = this;
    const among = (mentions) => mentions?.some((each) => each.spot === spot);
    return [
      this.looks.has(spot) ? `flagged ${this.looks.get(spot)}` : this.figureAt.get(spot)?.status,
      finding?.spot === spot && "chosen",
      finding?.spot !== spot && (among(finding?.inputs) ? "source" : among(finding?.carried) && "result"),
      this.pointed === spot && "pointed",
    ].filter(Boolean);
  }

  // Choosing

  choose(index, { reveal = true } = {}) {
    remember(`${this.report.id} finding`, (this.chosen = index));
    this.showTab("settle");
    this.drawFindings();
    this.focusChosen();
    if (reveal) {
      this.point(null);
      this.revealChosen();
    }
  }

  step(by) {
    const count = this.report.findings.length;
    if (count) this.choose(Math.min(Math.max(this.chosen + by, 0), count - 1));
  }

  focusChosen() {
    const chosen = byId(`finding-${this.chosen}`);
    if (!chosen || this.tab !== "settle") return;
    const field = chosen.querySelector("textarea");
    (field ?? chosen).focus({ preventScroll: true });
    field?.setSelectionRange(field.value.length, field.value.length);
    (field?.form ?? chosen).scrollIntoView({ block: "nearest" });
  }

  revealChosen() {
    this.viewer.reveal(this.finding.spot, this.finding.inputs.map(({ spot }) => spot));
  }

  /** A click on the report. A second one goes on to the next finding at the same place. */
  pick(spots) {
    const here = [...this.report.findings.keys()].filter((at) => spots.includes(this.report.findings[at].spot));
    if (here.length) this.choose(here.find((index) => index > this.chosen) ?? here[0], { reveal: false });
    this.point(spots.find((spot) => this.figureAt.has(spot)) ?? null);
  }

  point(spot) {
    this.pointed = spot;
    fill(byId("figure"), figureDetail(this.figureAt.get(spot)));
    this.viewer.repaint();
  }

  show(spot) {
    this.point(spot);
    this.viewer.reveal(spot);
  }

  /** Through the chosen finding's inputs, which may be pages away, and back to the finding. */
  stepInput() {
    if (!this.finding) return;
    const all = [...this.finding.inputs, ...this.finding.carried, this.finding].map(({ spot }) => spot);
    const spots = [...new Set(all)].filter((spot) => spot !== null);
    if (spots.length) this.show(spots[(spots.indexOf(this.pointed) + 1) % spots.length]);
  }

  /** From the figure last chosen or, with none, from what is in view. */
  stepFigure(by, status) {
    const figures = this.figures.filter((figure) => !status || figure.status === status);
    if (!figures.length) return toast(status ? "No figure was left unchecked." : "No figure was found.");
    if (by < 0) figures.reverse();
    const page = this.viewer.currentPage;
    const isNext = ({ spot }) =>
      this.pointed === null
        ? (this.report.spots[spot].page - page) * by >= 0
        : this.readingOrder(spot, this.pointed) * by > 0;
    const inView = this.pointed === null ? this.viewer.spotsInView() : new Set();
    return this.show((figures.find(({ spot }) => inView.has(spot)) ?? figures.find(isNext) ?? figures[0]).spot);
  }

  readingOrder(one, other) {
    const [first, second] = [one, other].map((number) => {
      const { page, box, order = [0, 0] } = this.report.spots[number];
      return [page, ...(box ? [Math.round(box[3] / ROW_HEIGHT), box[0]] : order), number];
    });
    return first.map((part, at) => part - second[at]).find(Boolean) ?? 0;
  }

  // Deciding

  draft(index) {
    return recall(`draft ${this.report.id} ${index}`);
  }

  keepDraft(draft, index = this.chosen) {
    remember(`draft ${this.report.id} ${index}`, draft);
  }

  edit(kind) {
    if (!this.finding) return;
    if (this.draft(this.chosen)?.kind !== kind) {
      this.keepDraft(newDraft(kind, this.finding, this.decision(this.chosen)));
    }
    this.choose(this.chosen, { reveal: false });
  }

  cancelEdit() {
    this.keepDraft(undefined);
    this.choose(this.chosen, { reveal: false });
  }

  /** A question is written for the reviewer, so it is shown for rewording before it is sent to anyone. */
  accept() {
    if (this.finding?.level === "question" || this.draft(this.chosen)?.kind === "wording") this.edit("wording");
    else if (this.finding) this.decide({ ...this.decision(this.chosen), state: "accepted" });
  }

  reopen() {
    if (this.finding) this.decide({ ...this.decision(this.chosen), state: "open" });
  }

  /** Shown at once, so that the next key acts on the next finding, and taken back if it does not arrive. */
  decide(decision) {
    const index = this.chosen;
    const [before, draft] = [this.decision(index), this.draft(index)];
    this.report.decisions[index] = decision;
    this.keepDraft(undefined);
    this.restyle();
    const open = this.openFindings();
    const next = decision.state === "open" ? index : (open.find((each) => each > index) ?? open[0] ?? index);
    this.choose(next, { reveal: next !== index });
    if (!open.length) byId("onward").scrollIntoView({ block: "nearest" });

    unsent += 1;
    sending = sending.then(async () => {
      try {
        this.report.result = await ask("PUT", `reports/${this.report.id}/decisions/${index}`, JSON.stringify(decision));
        if (!this.isClosed) this.drawResult();
      } catch (error) {
        this.report.decisions[index] = before;
        this.keepDraft(draft, index);
        complain(new Error(`That decision was not kept. ${error.message}`));
        if (!this.isClosed) {
          this.restyle();
          this.choose(index);
        }
      }
      await this.onChange();
      unsent -= 1;
    });
  }
}
