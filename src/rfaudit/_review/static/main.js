// The page as a whole: keep the queue up to date, and show whichever report is chosen.

import { ask, upload } from "./api.js";
import { byId, complain, confirmed, counted, el, fill, toast } from "./dom.js";
import { listenForFiles } from "./intake.js";
import { listenForKeys } from "./keys.js";
import { forget, keysStarting, recall, remember } from "./memory.js";
import { clearStage, drawQueue, drawStage, isBusy, toggleQueue } from "./queue.js";
import { allSent, hasUnsent, Review } from "./review.js";

const BUSY_POLL_MS = 250;
const IDLE_POLL_MS = 3000;

let queue = { reports: [], suffixes: [], mostBytes: Infinity };
let uploads = [];
let uploadsStarted = 0;
let currentId = recall("report");
let review = null;
let loadingId = null;
let pollTimer;
let polls = 0;
let isFinished = false;

const rows = () => [...queue.reports, ...uploads];
const unsaved = () => queue.reports.reduce((sum, row) => sum + row.unsaved, 0);

async function refresh() {
  const poll = ++polls;
  const answer = await ask("GET", "reports").catch(() => null);
  if (isFinished || (poll < queue.poll && answer)) return;
  byId("offline").hidden = Boolean(answer);
  if (answer) {
    queue = { ...answer, poll };
    uploads = uploads.filter(({ id }) => !answer.reports.some((row) => row.id === id));
    draw();
  }
  clearTimeout(pollTimer);
  pollTimer = setTimeout(refresh, answer && rows().some(isBusy) ? BUSY_POLL_MS : IDLE_POLL_MS);
}

function draw() {
  const all = rows();
  let row = all.find(({ id }) => id === currentId);
  if (!row && !all.some(isBusy)) [row] = all;
  remember("report", (currentId = row?.id));
  if (review && review.report.id !== currentId) {
    review.close();
    review = null;
  }
  if (row?.stage === "audited" && !review) load(row.id);

  drawQueue(all, currentId, { open, remove });
  byId("title").textContent = row?.name ?? "";
  document.title = row ? `${row.name} – rfaudit` : "rfaudit review";
  byId("unsaved").hidden = !unsaved();
  byId("unsaved").textContent = `${counted(unsaved(), "decision")} not saved`;
  byId("unsaved").title = "Copying the letter saves what was accepted. Downloading the waivers saves what was dismissed.";
  if (byId("save-waivers")) byId("save-waivers").disabled = !anyDismissed();

  const wasEmpty = !byId("start").hidden;
  byId("start").hidden = all.length > 0;
  if (!all.length && !wasEmpty) byId("pick").focus();
  byId("reader").hidden = byId("panel").hidden = !review;
  byId("stage").hidden = !all.length || row?.stage === "audited";
  if (byId("stage").hidden) clearStage();
  else drawStage(row, all, { unlock, remove });
}

const anyDismissed = () => queue.reports.some((row) => row.dismissed);

async function load(id) {
  if (loadingId === id) return;
  loadingId = id;
  try {
    await allSent();
    const report = await ask("GET", `reports/${id}`);
    if (id !== currentId || review) return;
    // The viewer measures itself, so it must be on the page first.
    byId("reader").hidden = byId("panel").hidden = false;
    review = new Review(report, { onChange: refresh, anyDismissed });
  } catch (error) {
    complain(error);
  } finally {
    if (loadingId === id) loadingId = null;
  }
}

function open(id) {
  currentId = id;
  draw();
  byId(`open-${id}`)?.scrollIntoView({ block: "nearest" });
}

function stepReport(by) {
  const row = queue.reports[queue.reports.findIndex(({ id }) => id === currentId) + by];
  if (row) open(row.id);
}

async function add(files) {
  const added = files.map((file) => ({
    id: `upload-${++uploadsStarted}`,
    name: file.name,
    stage: "sending",
    tone: "unknown",
    sent: 0,
  }));
  uploads.push(...added);
  // One file is what the reviewer wants to see next. Many must not take away the report being read.
  if (added.length === 1) currentId = added[0].id;
  draw();
  for (const [index, file] of files.entries()) await sendFile(file, added[index]);
}

async function sendFile(file, row) {
  const query = new URLSearchParams({ name: file.name, size: file.size });
  try {
    const { id } = await upload(`reports?${query}`, file.size > queue.mostBytes ? null : file, (sent) => {
      row.sent = sent;
      draw();
    });
    if (currentId === row.id) currentId = id;
    row.id = id;
  } catch (error) {
    uploads = uploads.filter((each) => each !== row);
    toast(`${file.name}: ${error.message}`, { problem: true });
    draw();
  }
  await refresh();
}

async function addSample() {
  await ask("POST", "sample").catch(complain);
  await refresh();
}

async function unlock(row, password) {
  await ask("POST", `reports/${row.id}/password`, password).catch(complain);
  await refresh();
}

async function remove(row) {
  const question = `${row.name} has ${counted(row.unsaved, "decision")} not saved. Remove it anyway?`;
  if (row.unsaved && !(await confirmed(question, "Remove"))) return;
  if (row.id === currentId) stepReport(1);
  await ask("DELETE", `reports/${row.id}`).catch(complain);
  forget(`draft ${row.id}`);
  await refresh();
}

async function finish() {
  await allSent();
  const names = queue.reports.filter((row) => row.unsaved).map((row) => row.name);
  const question = names.length
    ? `${counted(unsaved(), "decision")} in ${names.join(", ")} will be lost. To keep them, copy the letter and download the waivers.`
    : "What you are still typing will be lost.";
  if (wouldLoseWork() && !(await confirmed(question, "Finish without saving"))) return;
  isFinished = true;
  clearTimeout(pollTimer);
  await ask("POST", "finish").catch(() => {});
  review?.close();
  review = null;
  forget("");
  document.title = "rfaudit review";
  const words = [el("h2", {}, "The review has ended"), el("p", {}, "Nothing of the reports is kept. You can close this tab.")];
  fill(document.body, el("main", {}, el("section.centre", {}, el("div.notice", {}, words))));
}

const wouldLoseWork = () => !isFinished && (unsaved() > 0 || hasUnsent() || keysStarting("draft ").length > 0);

addEventListener("beforeunload", (event) => {
  if (wouldLoseWork() || uploads.length) event.preventDefault();
});
byId("add").onclick = byId("pick").onclick = () => byId("picker").click();
byId("toggle-queue").onclick = toggleQueue;
byId("sample").onclick = addSample;
byId("show-keys").onclick = () => byId("keys").showModal();
byId("finish").onclick = finish;
byId("tab-settle").onclick = () => review.showTab("settle");
byId("tab-send").onclick = () => review.showTab("send");
byId("zoom-in").onclick = () => review.viewer.zoom(1);
byId("zoom-out").onclick = () => review.viewer.zoom(-1);
listenForFiles(add, () => queue.suffixes);
listenForKeys({ review: () => review, stepReport });
refresh();
