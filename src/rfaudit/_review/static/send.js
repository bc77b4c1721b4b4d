// The letter, and the files that can be downloaded.

import { send } from "./api.js";
import { button, byId, complain, counted, el, toast } from "./dom.js";

const KEEP_BLOB_MS = 60000;

export function sendPanel(review) {
  const { id, isPdf, result } = review.report;
  const save = (label, address, name, disabled = false) =>
    button(label, (event) => download(review, address, event.currentTarget), { id: `save-${name}`, disabled });
  return [
    unsettled(review),
    el(
      "p.actions",
      {},
      button("Copy the letter", () => copyLetter(review), {
        id: "copy",
        key: "Y",
        style: "primary",
        disabled: !result.letter,
      }),
      save("Download it", `reports/${id}/letter`, "letter", !result.letter),
    ),
    result.letter
      ? el("pre", { id: "letter", tabIndex: 0, ariaLabel: "The letter" }, result.letter.split(/(?<=\n)/).map(line))
      : el("p.empty", {}, "There is no letter: no finding is left in it, and no question is a request."),
    result.caveats.length > 0 &&
      el("div.caveats", { tabIndex: 0 }, el("b", {}, "For you, not in the letter"), result.caveats.map((each) => el("p", {}, each))),
    el(
      "p.actions",
      {},
      el("b", {}, "Download"),
      isPdf && save("Marked PDF", `reports/${id}/pdf`, "pdf"),
      save("HTML result", `reports/${id}/html`, "html"),
      save("Waivers", "waivers", "waivers", !review.anyDismissed()),
    ),
    el("p.quiet", {}, "Waivers make rfaudit check honour the whole queue’s dismissals."),
  ];
}

/** An item's details keep their indent where they wrap. */
const line = (text) => el(text.startsWith(" ") ? "span.indented" : "span", {}, text);

function unsettled(review) {
  const open = review.openFindings().map((index) => review.report.findings[index]);
  if (!open.length) return null;
  const questions = open.filter((finding) => finding.level === "question").length;
  const parts = [
    open.length > questions && `${counted(open.length - questions, "finding")}, left in the letter`,
    questions && `${counted(questions, "question")}, left out of it`,
  ];
  return el("p.banner.warning", {}, `Not settled yet: ${parts.filter(Boolean).join("; ")}.`);
}

export async function copyLetter(review) {
  review.showTab("send");
  await review.sent;
  const { id, result } = review.report;
  if (!result.letter) return;
  try {
    await navigator.clipboard.writeText(result.letter);
  } catch {
    getSelection().selectAllChildren(byId("letter"));
    toast("The browser would not copy it. It is selected: press Ctrl+C.", { problem: true });
    return;
  }
  // The copy has been made even if the command can no longer be told so.
  await send("POST", `reports/${id}/letter`).catch(() => {});
  await review.onChange();
  toast("The letter is copied.");
}

async function download(review, address, pressed) {
  if (pressed.ariaBusy === "true") return;
  pressed.ariaBusy = "true";
  try {
    await review.sent;
    const response = await send("POST", address);
    const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    el("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
    review.onChange();
  } catch (error) {
    complain(error);
  } finally {
    pressed.ariaBusy = "false";
  }
}
