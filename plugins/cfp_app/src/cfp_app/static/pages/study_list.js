// The Start page's list of the folder's studies, and of those that were deleted.

import { h, icon, portioned } from "../dom.js";
import { link } from "../links.js";
import {
  copyStudy,
  deleteStudy,
  renameStudy,
  restoreStudy,
  startNextPeriod,
} from "../study_actions.js";
import { t } from "../words.js";

const when = (moment) =>
  new Intl.DateTimeFormat(document.documentElement.lang, {
    dateStyle: "medium",
    timeStyle: "short",
  }).format(moment);

/** `refresh` is called after anything that changes the list. */
export function studyList({ studies, deleted, cannot_import }, refresh) {
  const action = (key, act, name) =>
    h("button.link", { onclick: () => act(name).then(refresh) }, t(`study_files.${key}`));
  const entry = ({ name, changed, unsaved, is_file }) =>
    h(
      ".study-entry",
      { role: "group", "aria-label": name },
      h(
        "a.study",
        { href: link("data", null, { study: name }) },
        icon("file"),
        h(".grow", h("b", name === "." ? t("start.this_folder") : name), h("small", when(changed))),
        unsaved && h("span.chip.warning", t("shell.unsaved")),
      ),
      h(
        ".study-actions",
        !cannot_import && action("next_period", startNextPeriod, name),
        is_file && [
          action("rename", renameStudy, name),
          action("copy", copyStudy, name),
          action("delete", deleteStudy, name),
        ],
        !is_file && h("small", t("study_files.is_a_folder")),
      ),
    );
  const binned = ({ id, name, moment }) =>
    h(".row", h(".grow", name, h("small", when(moment))), action("restore", restoreStudy, id));
  const more = (count) => t("shell.more", { count });
  return [
    studies.length
      ? portioned(h(".studies"), studies, entry, more, 30)
      : h("p.muted.grow", t("start.no_studies")),
    deleted.length > 0 &&
      h(
        "details.deleted",
        h("summary", t("study_files.deleted", { count: deleted.length })),
        h("", deleted.map(binned)),
      ),
  ];
}
