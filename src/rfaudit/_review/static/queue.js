// The list of reports, and what stands in for a report that cannot be shown yet.

import { button, byId, counted, el, fill } from "./dom.js";

const PROGRESS = { sending: "Sending…", waiting: "Waiting…", auditing: "Auditing…" };

export const isBusy = (row) => row.stage in PROGRESS;

let drawn = new Map();

export function toggleQueue() {
  byId("toggle-queue").ariaExpanded = String(!byId("queue").classList.toggle("folded"));
}

export function drawQueue(rows, currentId, { open, remove }) {
  const done = rows.filter((row) => !isBusy(row)).length;
  byId("queue").hidden = byId("toggle-queue").hidden = rows.length < 2;
  byId("queue-heading").textContent =
    done < rows.length ? `${done} of ${rows.length} audited` : `${counted(rows.length, "report")}, worst first`;
  Object.assign(byId("queue-progress"), { hidden: done === rows.length, max: rows.length || 1, value: done });

  const focused = document.activeElement?.closest("#queue button")?.id;
  // A row that has not changed is left alone, or a click on it would be lost while others are audited.
  const before = drawn;
  drawn = new Map(
    rows.map((row) => {
      const key = JSON.stringify([row, row.id === currentId]);
      return [key, before.get(key) ?? queueRow(row, row.id === currentId, open, remove)];
    }),
  );
  before.forEach((item, key) => drawn.has(key) || item.remove());
  const list = byId("queue-rows");
  [...drawn.values()].forEach((item, at) => list.children[at] === item || list.insertBefore(item, list.children[at]));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

function queueRow(row, isCurrent, open, remove) {
  const label = [el("span.name", {}, row.name), el("span.status", {}, status(row)), standing(row)];
  const isSent = row.stage !== "sending";
  return el(
    `li.${row.stage === "locked" ? "warning" : row.tone}.${isCurrent ? "current" : ""}`,
    {},
    button(label, () => open(row.id), {
      id: `open-${row.id}`,
      style: "open",
      title: `${row.name}\n${status(row)}`,
      disabled: !isSent,
      ariaCurrent: String(isCurrent),
    }),
    isSent &&
      button("×", () => remove(row), {
        id: `remove-${row.id}`,
        style: "remove",
        // Thirty of these would double the way through the queue by Tab.
        tabIndex: isCurrent ? 0 : -1,
        ariaLabel: `Remove ${row.name} from the queue`,
        title: "Remove from the queue",
      }),
  );
}

function status(row) {
  if (row.stage === "locked") return "Needs a password";
  return PROGRESS[row.stage] ?? (row.problem || row.headline);
}

function standing(row) {
  if (row.stage === "sending") return el("progress", { value: row.sent });
  if (row.stage === "auditing") return el("progress");
  if (!row.accepted && !row.dismissed) return null;
  const words = row.open ? `${row.open} left to settle` : "✓ Settled";
  return el("span.standing", {}, words + (row.unsaved ? ", not saved" : ""));
}

let staged = "";

/** `row` is absent while a whole queue is being audited and none of it has been chosen. */
export function drawStage(row, rows, { unlock, remove }) {
  const waitingFor = row ?? (rows.length === 1 ? rows[0] : null);
  const now = JSON.stringify(waitingFor ?? rows.length);
  if (now === staged) return;
  staged = now;
  fill(byId("stage"), el("div.notice", {}, waitingFor ? stageOf(waitingFor, unlock, remove) : wholeQueue(rows)));
  byId("password")?.focus();
}

export function clearStage() {
  staged = "";
  fill(byId("stage"));
}

function wholeQueue(rows) {
  return [
    el("h2", {}, `Auditing ${counted(rows.length, "report")}`),
    el("progress"),
    el("p.quiet", {}, "The worst opens when all are done. Choose one in the queue to start sooner."),
  ];
}

function stageOf(row, unlock, remove) {
  const heading = el("h2", {}, row.name);
  if (isBusy(row)) {
    const sent = row.stage === "sending" ? { value: row.sent } : {};
    return [heading, el("progress", sent), el("p.quiet", {}, PROGRESS[row.stage])];
  }
  const removal = button("Remove from the queue", () => remove(row));
  if (row.stage !== "locked") return [heading, el("p.problem", {}, row.problem), el("p", {}, removal)];
  const field = el("input", { id: "password", type: "password", required: true, autocomplete: "off" });
  const onsubmit = (event) => {
    event.preventDefault();
    clearStage();
    unlock(row, field.value);
  };
  const controls = [el("label", {}, "Password", field), el("button.primary", {}, "Open")];
  return [heading, el("p.problem", {}, row.problem), el("form", { onsubmit }, controls), el("p", {}, removal)];
}
