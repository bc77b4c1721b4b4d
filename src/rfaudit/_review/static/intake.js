// Getting files from the reviewer: picked, or dropped alone or in folders.

import { byId, complain, toast } from "./dom.js";

export function listenForFiles(take, suffixes) {
  const picker = byId("picker");
  picker.onchange = () => {
    take([...picker.files]);
    picker.value = "";
  };
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("dropping").hidden = false;
  });
  byId("dropping").ondragleave = byId("dropping").onclick = () => (byId("dropping").hidden = true);
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId("dropping").hidden = true;
    dropped(event.dataTransfer.items, suffixes()).then(take, complain);
  });
}

async function dropped(items, suffixes) {
  // The items are gone once this function first waits.
  const given = [...items]
    .filter((item) => item.kind === "file")
    .map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const files = [];
  for (const [entry, file] of given) {
    const found = entry?.isDirectory ? await inFolder(entry, suffixes) : [file];
    if (!found.length) toast(`${entry.name} holds no report (${suffixes.join(", ")}).`, { problem: true });
    files.push(...found);
  }
  return files;
}

/** Passes over what `rfaudit check` does in a folder: hidden files, lock files and marked copies. */
async function inFolder(folder, suffixes) {
  const files = [];
  const reader = folder.createReader();
  const more = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await more(); entries.length; entries = await more()) {
    for (const entry of entries) {
      const name = entry.name.toLowerCase();
      if (/^(\.|~\$)|\.rfaudit\.pdf$/.test(name)) continue;
      if (entry.isDirectory) files.push(...(await inFolder(entry, suffixes)));
      else if (suffixes.some((suffix) => name.endsWith(suffix))) {
        files.push(await new Promise((resolve, reject) => entry.file(resolve, reject)));
      }
    }
  }
  return files;
}
