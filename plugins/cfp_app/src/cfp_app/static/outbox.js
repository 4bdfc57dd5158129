// Edits that the server has not acknowledged, and what was typed in those that it could not take.
// The browser's storage keeps both past a closed tab.

import { newId } from "./api.js";
import { locale } from "./words.js";

const [UNSENT, LOST] = ["cfp.unsent.", "cfp.lost."];

export class Outbox {
  /** Starts with what an earlier tab left for this study. The server ignores what it has had. */
  constructor(study) {
    this.batches = stored(UNSENT, study);
    this.lost = stored(LOST, study);
  }

  add(study, edits) {
    const order = Math.max(Date.now(), (this.batches.at(-1)?.order ?? 0) + 1);
    this.batches.push(store(UNSENT, { id: newId(), order, folder: locale.folder, study, edits }));
  }

  /** Ends the first batch. `lines` are what was typed in it and is not in the study. */
  acknowledge(lines) {
    const { id, order, folder, study } = this.batches.shift();
    localStorage.removeItem(UNSENT + id);
    if (lines.length) this.lost.push(store(LOST, { id, order, folder, study, lines }));
  }

  /** Drops the first `count` of `lost`, once the user has seen them. */
  forget(count) {
    for (const { id } of this.lost.splice(0, count)) localStorage.removeItem(LOST + id);
  }

  get wouldLoseEdits() {
    return [...this.batches, ...this.lost].some((item) => item.isOnlyInMemory);
  }
}

function stored(prefix, study) {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(prefix))
    .map((key) => JSON.parse(localStorage.getItem(key)))
    .filter((item) => item?.folder === locale.folder && item.study === study)
    .sort((a, b) => a.order - b.order);
}

function store(prefix, item) {
  try {
    localStorage.setItem(prefix + item.id, JSON.stringify(item));
  } catch {
    // A paste too large for the storage is still sent, and the tab warns before it closes.
    item.isOnlyInMemory = true;
  }
  return item;
}
