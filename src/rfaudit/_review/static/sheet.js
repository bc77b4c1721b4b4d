// A sheet of a Word, Excel or text file: its paragraphs and tables, as they were read.

import { el } from "./dom.js";

export const drawSheet = (blocks) =>
  blocks.map((block) => el("div.block", {}, el("span.place", {}, block.place), content(block)));

function content({ rows, heading, pieces }) {
  if (!rows) return el(heading ? "h3" : "p", {}, marked(pieces));
  const cell = ([text, colSpan, rowSpan]) => el("td", { colSpan, rowSpan }, marked(text));
  return el("div.grid", {}, el("table", {}, rows.map((row) => el("tr", {}, row.map(cell)))));
}

function marked(pieces) {
  if (typeof pieces === "string") return pieces;
  return pieces.map(([text, spots]) => (spots.length ? el("span.mark", { spots }, text) : text));
}
