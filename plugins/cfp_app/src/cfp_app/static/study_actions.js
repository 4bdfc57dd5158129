// What can be done with a study's file: naming, copying, deleting, and starting its next period.

import { post, Refusal } from "./api.js";
import { chooseFiles, fill, h } from "./dom.js";
import { link } from "./links.js";
import { attempt, banner, dialog, problemList, toast } from "./notices.js";
import { beginImport, KINDS, uploadAll } from "./pages/import.js";
import { t } from "./words.js";

/** Tells the app that a study's file has moved: `detail` has its `study`, and its new `name` if any. */
const tellMoved = (study, name) =>
  dispatchEvent(new CustomEvent("study-moved", { detail: { study, name } }));

const stemOf = (study) => study.replace(/^.*\//, "").replace(/\.[^.]*$/, "");

const attemptAction = (action, body) =>
  attempt(t("study_files.not_done"), () => post(`studies/${action}`, {}, body));

/** Asks for a name until the server takes one. Resolves with the study's, or with nothing. */
function askForName(action, study, suggestion) {
  const title = t(`study_files.${action}`);
  const input = h("input", { value: suggestion, "aria-label": t("study_files.name") });
  const faults = h(".faults", { role: "alert" });
  async function send(event) {
    event.preventDefault();
    try {
      element.close((await post(`studies/${action}`, {}, { study, name: input.value })).study);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(faults, banner("error", problemList(error)));
    }
  }
  const cancel = h("button", { type: "button", onclick: () => element.close() }, t("shell.cancel"));
  const element = h(
    "dialog.naming",
    { "aria-label": title },
    h("h2", title),
    h("form", { onsubmit: send }, input, faults, h(".actions", h("button.primary", title), cancel)),
  );
  document.body.append(element);
  element.showModal();
  input.select();
  return new Promise((resolve) =>
    element.addEventListener("close", () => (element.remove(), resolve(element.returnValue))),
  );
}

export async function renameStudy(study, { isFolder = false } = {}) {
  if (isFolder) {
    await dialog(t("study_files.rename"), h("p", t("study_files.is_a_folder")));
    return;
  }
  const name = await askForName("rename", study, stemOf(study));
  if (name) tellMoved(study, name);
}

export const copyStudy = (study) =>
  askForName("copy", study, t("study_files.copy_name", { name: stemOf(study) }));

export async function deleteStudy(study) {
  if (!(await attemptAction("delete", { study }))) return;
  tellMoved(study);
  toast(t("study_files.was_deleted", { name: study }));
}

export async function restoreStudy(deleted) {
  const back = await attemptAction("restore", { deleted });
  if (back) toast(t("study_files.is_back", { name: back.study }));
}

export async function startNextPeriod(last) {
  const ways = [
    ["yes", t("study_files.choose_new_files")],
    ["", t("shell.cancel")],
  ];
  const text = [
    h("p", t("study_files.carries", { name: last })),
    h("p", t("study_files.never_carries")),
  ];
  if (!(await dialog(t("study_files.next_period"), text, ways))) return;
  async function take(files) {
    const kept = await uploadAll(files, { period_after: last });
    const records = kept.filter((file) => !file.is_study).map(({ name }) => name);
    if (records.length) beginImport({ files: records, standard: "", last });
    else if (kept.length) location.hash = link("data", null, { study: kept[0].name });
  }
  chooseFiles(take, { multiple: true, accept: KINDS });
}
