// The Compare page: this period beside an earlier one, why they differ, and the tracking report.

import { address, get, post, Refusal } from "../api.js";
import { fill, h, icon, select } from "../dom.js";
import { link } from "../links.js";
import { attempt, banner, busy, dialog, empty, problemList, toast, waiting } from "../notices.js";
import { save } from "../saving.js";
import { startNextPeriod } from "../study_actions.js";
import { t } from "../words.js";
import { follow } from "./following.js";
import { drawChanges } from "./guide.js";
import { productChooser } from "./obstacles.js";
import { supplementCard } from "./supplements.js";

export function comparePage(content, { session, query, signal }) {
  const body = h(".comparison");
  let other = query.with;
  let turn = 0;
  let isOtherUnsaved = false;
  const nextPeriod = () =>
    h("button", { onclick: () => startNextPeriod(session.name) }, t("study_files.next_period"));

  function draw({ studies, previous }) {
    if (!studies.length)
      return fill(content, empty("table", t("compare.none"), t("compare.none_help"), nextPeriod()));
    if (!studies.includes(other)) other = previous ?? "";
    const options = [["", t("guide.choose")], ...studies.map((name) => [name, name])];
    const choose = (name) => {
      other = name;
      history.replaceState(null, "", link("compare", session, { with: name }));
      compare(previous);
    };
    const bar = h(
      "section.card.row",
      h("label", { for: "other" }, t("compare.with")),
      select(options, other, choose, { id: "other" }),
      productChooser(session, session.status.result?.product),
      h("span.grow"),
      nextPeriod(),
    );
    fill(content, bar, body);
    compare(previous);
  }

  async function compare(previous) {
    const mine = ++turn;
    if (!other) return fill(body, empty("table", t("compare.choose"), t("compare.choose_help")));
    fill(body, waiting(t("shell.calculating")));
    const since = h("");
    let drawn;
    try {
      const found = await get("comparison", { ...session.query, with: other });
      isOtherUnsaved = found.is_other_unsaved;
      drawn = [summary(found), since, found.sections.map(supplementCard)];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      drawn = [banner("warning", problemList(error)), since];
    }
    if (mine !== turn || signal.aborted) return;
    fill(body, drawn);
    if (other === previous) drawChanges(since, session);
  }

  const summary = ({ product, headline, notices, waterfall }) =>
    h(
      "section.card.change",
      h("h2", headline, h("small", product, " · ", waterfall.unit)),
      h(".causes", waterfall.bars.map(cause)),
      notices.map((notice) => banner("warning", notice)),
      h(".actions", downloader("tracking", "primary"), downloader("report", "")),
    );

  const downloader = (kind, style) =>
    h(
      "button",
      { class: style, onclick: () => download(kind) },
      icon("download"),
      t(`compare.${kind}`),
    );

  /** The report is made from both files. Gives whether the other was saved. */
  async function saveOther() {
    const ways = [
      ["yes", t("compare.save_other")],
      ["", t("shell.cancel")],
    ];
    const question = t("compare.other_unsaved", { name: other });
    if (!(await dialog(t("shell.unsaved"), question, ways))) return false;
    const saveIt = () => post("save", { study: other }, { as_copy: false });
    const saved = await attempt(t("shell.not_saved"), saveIt);
    if (saved?.notice) await dialog(t("shell.saved_beside"), saved.notice);
    isOtherUnsaved = !saved;
    return Boolean(saved);
  }

  async function download(kind) {
    if (isOtherUnsaved && !(await saveOther())) return;
    if (session.unsaved && !(await save(session))) return;
    const write = () => post("comparison", { ...session.query, with: other }, { kind });
    const made = await attempt(t("hand_in.not_made"), () => busy(t("hand_in.making"), write));
    if (!made) return;
    h("a", { href: address("download", { name: made.document }), download: true }).click();
    toast(t("hand_in.made", { name: made.document }));
  }

  follow(content, session, "compare", draw, signal);
}

const cause = ({ label, figure, sort }) =>
  h(".cause", { class: sort }, h("small", label), h("b", figure));
