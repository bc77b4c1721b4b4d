// Every action has a key. This one table both binds them and lists them.

import { byId, el, fill } from "./dom.js";
import { toggleQueue } from "./queue.js";
import { copyLetter } from "./send.js";

const PAGE_STEP = 0.85; // Of the view's height.

/** The keys, what they do, the action, and whether it decides something. */
const ON_A_REPORT = [
  [["j", "ArrowDown"], "Next finding", (review) => review.step(1)],
  [["k", "ArrowUp"], "Previous finding", (review) => review.step(-1)],
  [["a", "r"], "Accept it, or turn a question into a request", (review) => review.accept(), "decides"],
  [["d", "c"], "Dismiss it with a reason, or close a question", (review) => review.edit("reason"), "decides"],
  [["e"], "Edit its wording", (review) => review.edit("wording"), "decides"],
  [["u"], "Reopen it", (review) => review.reopen(), "decides"],
  [["i"], "Step through its inputs", (review) => review.stepInput()],
  [["f"], "Next figure, with its working", (review) => review.stepFigure(1)],
  [["b"], "Back a figure", (review) => review.stepFigure(-1)],
  [["x"], "Next figure that was not checked", (review) => review.stepFigure(1, "unchecked")],
  [["PageDown"], "Scroll the report down", (review) => review.viewer.scroll(PAGE_STEP)],
  [["PageUp"], "Scroll the report up", (review) => review.viewer.scroll(-PAGE_STEP)],
  [["+", "="], "Zoom in", (review) => review.viewer.zoom(1)],
  [["-"], "Zoom out", (review) => review.viewer.zoom(-1)],
  [["l"], "The letter, or back to the findings", (review) => review.showTab(review.tab === "send" ? "settle" : "send")],
  [["y"], "Copy the letter", copyLetter],
];
const ANYWHERE = [
  [["n"], "Next report", (page) => page.stepReport(1)],
  [["p"], "Previous report", (page) => page.stepReport(-1)],
  [["q"], "Hide or show the queue", toggleQueue],
  [["o"], "Add reports", () => byId("picker").click()],
  [["?"], "This list", () => byId("keys").showModal()],
];
const KEY_NAMES = { ArrowDown: "↓", ArrowUp: "↑", PageDown: "PgDn", PageUp: "PgUp" };
const SCROLLS_ITSELF = "#pages, #send, #queue";

export function listenForKeys(page) {
  const name = (key) => el("kbd", {}, KEY_NAMES[key] ?? key.toUpperCase());
  const listed = ([keys, what]) => [el("dt", {}, keys.map(name)), el("dd", {}, what)];
  fill(byId("key-list"), [...ON_A_REPORT, ...ANYWHERE].map(listed));

  addEventListener("keydown", (event) => {
    const { target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (target.closest("input, textarea") && event.key === "Escape") target.blur();
    if (target.closest("input, textarea, dialog")) return;
    if (event.key in KEY_NAMES && target.closest(SCROLLS_ITSELF)) return;
    if (event.key === "Enter" && target.matches(".card")) target.click();
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const bound = ([keys]) => keys.includes(key);
    const review = page.review();
    const [, , action, decides] = (review && ON_A_REPORT.find(bound)) ?? [];
    const general = ANYWHERE.find(bound)?.[2];
    // Nothing is decided out of sight, or by a key that is held down.
    if (decides && (review.tab !== "settle" || event.repeat)) return;
    if (action || general) event.preventDefault();
    if (action) action(review);
    else general?.(page);
  });
}
