// What this tab keeps over a reload: where the reviewer was, and what was typed but not yet confirmed.
// The decisions themselves are kept by the command.

const NAME = `rfaudit ${location.pathname}`;
let kept = {};
try {
  kept = JSON.parse(sessionStorage.getItem(NAME)) ?? {};
} catch {
  // Storage can be switched off. Then nothing outlives a reload but the decisions.
}

export const recall = (key) => kept[key];
export const keysStarting = (start) => Object.keys(kept).filter((key) => key.startsWith(start));

export function remember(key, value) {
  if (value === undefined) delete kept[key];
  else kept[key] = value;
  try {
    sessionStorage.setItem(NAME, JSON.stringify(kept));
  } catch {
    // As above.
  }
}

export const forget = (start) => keysStarting(start).forEach((key) => remember(key, undefined));
