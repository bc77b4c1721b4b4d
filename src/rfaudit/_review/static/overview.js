// What stands around the findings: the result, the device, the verdicts, and what was left out.

import { button, capital, counted, definitions, el } from "./dom.js";

// More than this would push the findings out of sight.
const MOST_RADIOS_UNFOLDED = 3;
const MOST_UNCHECKED = 200;

/** A printed figure that can be scrolled to. */
export function link({ text, place, spot }, show, style = "") {
  const label = [text, place && el("small", {}, place)];
  return spot === null ? el("span.link", {}, label) : button(label, () => show(spot), { style: `link.${style}` });
}

export function resultBanner({ tone, headline, meaning, counts }) {
  return el(`div.banner.${tone}`, {}, el("strong", {}, headline), meaning, counts && el("small", {}, `${counts}.`));
}

export function deviceSummary(device, show) {
  if (!device) return null;
  const { overview, titles, radios } = device;
  const missed = radios.filter((radio) => !radio.assessed).length;
  const gist = counted(radios.length, "radio") + (missed ? `, ${missed} not assessed` : "");
  const row = ({ name, assessed, facts }) =>
    el(
      "tr",
      {},
      el("td", {}, name, !assessed && el("small.problem", {}, "not assessed")),
      facts.map((fact) => el("td", {}, fact ? link(fact, show) : "–")),
    );
  const headings = el("tr", {}, ["Radio", ...titles].map((title) => el("th", {}, title)));
  const table = radios.length > 0 && el("table.radios", {}, headings, radios.map(row));
  return section("The device", gist, radios.length <= MOST_RADIOS_UNFOLDED, definitions(overview), table);
}

export function remainder({ verdicts, figures, waived, gaps, findings }, show) {
  const unchecked = figures.filter((figure) => figure.status === "unchecked");
  const over = verdicts.filter((verdict) => !verdict.passes).length;
  const more = unchecked.length - MOST_UNCHECKED;
  return [
    verdicts.length > 0 &&
      section(
        "Share of the limit",
        over ? `${over} over` : "all within",
        over > 0 || !findings.length,
        verdictTable(verdicts, show),
      ),
    unchecked.length > 0 &&
      section(
        "Not checked",
        `${counted(unchecked.length, "figure")} to check by hand`,
        !findings.length,
        el("p.links", {}, unchecked.slice(0, MOST_UNCHECKED).map((figure) => link(figure, show))),
        more > 0 && el("p.quiet", {}, `And ${more} more. The X key steps through them all.`),
      ),
    waived.length > 0 &&
      section("Waived by the settings", String(waived.length), false, waived.map((each) => waiver(each, show))),
    gaps.length > 0 && section("Not covered by this audit", "", true, definitions(gaps)),
  ];
}

function section(title, gist, open, ...content) {
  return el("details", { open }, el("summary", {}, title, el("small", {}, gist)), content);
}

function waiver({ message, reason, stated, place, spot }, show) {
  return el("p", {}, link({ text: stated, place, spot }, show), ` ${message} `, el("i", {}, `Reason: ${reason}`));
}

function verdictTable(verdicts, show) {
  const rows = verdicts.map(({ basis, subject, spot, value, limit, share, passes }, index) => [
    basis !== verdicts[index - 1]?.basis && el("tr", {}, el("th", { colSpan: 3 }, basis)),
    el(
      `tr.${passes ? "clean" : "error"}`,
      {},
      el("td", {}, link({ text: subject, spot }, show)),
      el("td.number", {}, `${value} of ${limit}`),
      el("td.number.share", {}, passes ? share : `${share} OVER`),
    ),
  ]);
  return el("table", {}, rows);
}

export function figureDetail(figure) {
  if (!figure) return el("p.quiet", {}, "Choose any figure in the report to see its working.");
  const { status, statusWord, role, text, recomputed, place, working } = figure;
  return [
    el(
      `p.${status}`,
      {},
      el("span.badge", {}, statusWord),
      ` ${capital(role)} `,
      el("b", {}, text),
      recomputed && `, recomputed as ${recomputed}`,
      el("small", {}, place),
    ),
    el("p.working", {}, working),
  ];
}
