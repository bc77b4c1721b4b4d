// Building the page. Strings only ever become text nodes, so nothing in a report can become markup.

export const byId = (id) => document.getElementById(id);

/** An element such as el("p.quiet", {title}, "text", child). Children that are empty or false are left out. */
export function el(name, properties = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const node = Object.assign(document.createElement(tag), properties);
  node.classList.add(...classes.filter(Boolean));
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

export function button(label, onclick, { key, style = "", ...properties } = {}) {
  const hint = key && el("kbd", { ariaHidden: "true" }, key);
  return el(`button.${style}`, { type: "button", onclick, ...properties }, label, hint);
}

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const definitions = (pairs) =>
  el("dl", {}, pairs.map(([label, value]) => [el("dt", {}, capital(label)), el("dd", {}, value)]));

let toastTimer;

export function toast(text, { problem = false } = {}) {
  Object.assign(byId("toast"), { textContent: text, hidden: false, className: problem ? "problem" : "" });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (byId("toast").hidden = true), problem ? 10000 : 3000);
}

export const complain = (error) => toast(error.message, { problem: true });

export function confirmed(question, yes) {
  const dialog = byId("confirm");
  byId("confirm-text").textContent = question;
  byId("confirm-yes").textContent = yes;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

for (const each of document.querySelectorAll("dialog button")) {
  each.onclick = () => each.closest("dialog").close(each.value);
}
