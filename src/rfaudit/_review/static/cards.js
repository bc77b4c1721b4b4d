// A finding or a question in the list, with its actions and its editor.

import { button, capital, definitions, el } from "./dom.js";
import { link } from "./overview.js";

const LONGEST_TEXT = 5000;
const CLOSED_WITHOUT_ANSWER = "Closed by the reviewer.";

export function card(review, index) {
  const finding = review.report.findings[index];
  const decision = review.decision(index);
  const isChosen = index === review.chosen;
  const draft = review.draft(index);
  return el(
    `article.card.${finding.level}.${decision.state}.${isChosen ? "chosen" : ""}`,
    { id: `finding-${index}`, tabIndex: 0, ariaCurrent: String(isChosen), onclick: (event) => pick(event) },
    el(
      "header",
      {},
      el("span.badge", {}, finding.level),
      el("span", {}, finding.place),
      el("span.state", {}, draft && !isChosen ? "Being edited" : stateWords(finding, decision)),
    ),
    el("h3", {}, decision.message || finding.message),
    finding.effect && el("p.effect", {}, finding.effect),
    decision.state === "dismissed" && el("p.reason", {}, `Reason: ${decision.reason}`),
    isChosen && evidence(finding, decision, (spot) => review.show(spot)),
    isChosen && (draft ? editor(review, finding, decision, draft) : actions(review, finding, decision)),
  );

  function pick(event) {
    if (!event.target.closest("button, form") && getSelection().isCollapsed) review.choose(index);
  }
}

function stateWords({ level }, { state }) {
  const words = level === "question" ? ["✓ Requested", "Closed"] : ["✓ Accepted", "Dismissed"];
  return { accepted: words[0], dismissed: words[1] }[state];
}

function evidence(finding, decision, show) {
  const links = (mentions, style) => el("span.links", {}, mentions.map((each) => link(each, show, style)));
  const versus = [
    el("span", {}, el("small", {}, "Printed"), el("b.stated", {}, finding.stated)),
    el("span", {}, el("small", {}, capital(finding.expectedLabel)), el("b", {}, finding.expected)),
  ];
  const details = [
    ...finding.details,
    finding.inputs.length && ["based on", links(finding.inputs, "source")],
    finding.carried.length && ["carried to", links(finding.carried, "result")],
    decision.request && ["request", decision.request],
    ["rule", el("span", { title: finding.why }, `${finding.rule} ${finding.name}`)],
  ];
  return [finding.expected && el("p.versus", {}, versus), definitions(details.filter(Boolean))];
}

function actions(review, { level }, { state }) {
  const isQuestion = level === "question";
  const [yes, no] = isQuestion ? ["Turn into a request", "Close"] : ["Accept", "Dismiss"];
  return el(
    "p.actions",
    {},
    state !== "accepted" &&
      button(yes, () => review.accept(), { key: isQuestion ? "R" : "A", style: state === "open" ? "primary" : "" }),
    state !== "dismissed" && button(no, () => review.edit("reason"), { key: isQuestion ? "C" : "D" }),
    (!isQuestion || state === "accepted") && button("Edit wording", () => review.edit("wording"), { key: "E" }),
    state !== "open" && button("Reopen", () => review.reopen(), { key: "U" }),
  );
}

/** What an editor starts with. */
export function newDraft(kind, finding, decision) {
  if (kind === "reason") return { kind, reason: decision.reason };
  return { kind, message: decision.message || finding.message, request: decision.request || finding.request };
}

function editor(review, finding, decision, draft) {
  const isQuestion = finding.level === "question";
  const field = (name, label, rows, required) => {
    const input = el("textarea", { name, rows, required, maxLength: LONGEST_TEXT, value: draft[name] });
    input.oninput = () => {
      input.setCustomValidity("");
      review.keepDraft(Object.assign(draft, { [name]: input.value }));
    };
    return el("label", {}, label, input);
  };
  const isReason = draft.kind === "reason";
  const fields = isReason
    ? field("reason", isQuestion ? "What settled it? (optional)" : "Why is it dismissed?", 2, !isQuestion)
    : [field("message", "What the letter says", 3), field("request", "What it asks the applicant to do", 2)];
  const submit = isReason ? (isQuestion ? "Close" : "Dismiss") : isQuestion ? "Add to the letter" : "Save and accept";
  const form = el(
    "form",
    {},
    fields,
    el(
      "p.actions",
      {},
      el("button.primary", {}, submit, el("kbd", { ariaHidden: "true" }, "Enter")),
      button("Cancel", () => review.cancelEdit(), { key: "Esc" }),
      !isReason && el("small", {}, "An empty box gets rfaudit’s wording."),
    ),
  );
  form.onkeydown = (event) => {
    if (event.key === "Escape") review.cancelEdit();
    // The letter's lines are not broken, so Enter is free to confirm.
    if (event.key === "Enter" && event.target.matches("textarea") && !event.isComposing) {
      event.preventDefault();
      form.requestSubmit();
    }
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!isReason) {
      const own = (name) => (oneLine(draft[name]) === finding[name] ? "" : oneLine(draft[name]));
      return review.decide({ ...decision, state: "accepted", message: own("message"), request: own("request") });
    }
    const reason = oneLine(draft.reason) || (isQuestion ? CLOSED_WITHOUT_ANSWER : "");
    if (/[\p{L}\p{N}]/u.test(reason)) return review.decide({ ...decision, state: "dismissed", reason });
    form.elements.reason.setCustomValidity("Give a reason. It is kept with the waiver.");
    return form.reportValidity();
  };
  return form;
}

const oneLine = (text) => text.replace(/\s+/g, " ").trim();
