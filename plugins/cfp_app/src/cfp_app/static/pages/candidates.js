// One row's choices: published factors, a class, the user's own figure, a treatment or a cut-off.

import { get } from "../api.js";
import { chooseFiles, fill, h, icon, singleClick } from "../dom.js";
import { settled, shownText } from "../grid/model.js";
import { cellLink, placeLink } from "../links.js";
import { attempt, banner, toast, upload, waiting } from "../notices.js";
import { said, t } from "../words.js";
import { concentration, cutOff, declared, ownFactor, treatment, unitMass } from "./other_ways.js";

const SEARCH_DELAY = 200;

/** `take(candidate)` and `settle(edits, message)` close the group of rows. */
export function candidatesPane(session, group, view, { take, settle }) {
  const ids = new Set(group.ids);
  const rows = session.rows[group.table].filter(({ id }) => ids.has(id));
  const first = rows[0]?.cells ?? {};
  const kind = declared(session, group.table, "kind");
  const isMode = group.column === "mode";
  const hasClasses = view.classes.length > 0 && !isMode && isMaterial(group, kind, first);
  const found = h(".candidates");
  const strength = h("");
  const box = h("input", {
    type: "search",
    placeholder: t("factors.search"),
    "aria-label": t("factors.search"),
  });
  let [timer, asked] = [null, null];

  const isHeld = ({ column, cell }) => column !== "name" && cell === first[column];

  function show(matches, words) {
    // How close a candidate is to other words says nothing of how close it is to this row.
    const candidates =
      words === group.name ? matches : matches.map((match) => ({ ...match, closeness: null }));
    const isProposed = (candidate) =>
      group.isSettled || group.unconfirmed
        ? isHeld(candidate)
        : candidate.cell === group.proposal?.cell;
    const nothing = h("p.muted", t("factors.nothing", { words }));
    fill(
      found,
      candidates.length
        ? candidates.map((c) => card(c, isProposed(c), group.isSettled && isHeld(c), () => take(c)))
        : nothing,
    );
    const canConvert = declared(session, group.table, "concentration") && !isMode;
    fill(strength, canConvert && candidates.some(({ basis }) => basis) && concentration(context));
  }

  async function search() {
    const words = (asked = box.value.trim() || group.name);
    if (isMode || (words === group.name && group.candidates && !view.has_files))
      return show(group.candidates, words);
    if (!found.firstChild) fill(found, waiting(t("factors.searching")));
    const answer = await attempt(t("factors.search"), () =>
      get("search", { ...session.query, row: group.ids[0], words }),
    );
    if (answer && asked === words) show(answer.candidates, words);
  }

  async function addFile([file]) {
    const added = await upload("factors/file", file);
    if (!added) return;
    view.has_files = true;
    toast(t("factors.file_added", added));
    showWay("published");
    search();
    session.refreshStatus();
  }

  for (const name of ["input", "compositionend"]) {
    box.addEventListener(name, (event) => {
      clearTimeout(timer);
      if (!event.isComposing) timer = setTimeout(search, SEARCH_DELAY);
    });
  }
  const setting = (cells) =>
    rows.map((row) => ({
      op: "set",
      table: group.table,
      row: row.id,
      cells: settled(row.cells, cells),
    }));
  const context = { session, group, first, setting, settle, classes: view.classes };
  search();
  const column = isMode ? "mode" : "factor";
  const toRow = h(
    "a",
    { href: cellLink(session, { table: group.table, row: group.ids[0], column }) },
    t("factors.to_rows", { count: rows.length }),
  );
  const fileLink = h(
    "p",
    h(
      "button.link",
      { onclick: () => chooseFiles(addFile), title: t("factors.add_file_help") },
      icon("add"),
      t("factors.add_file"),
    ),
  );
  const ways = {
    published: [
      group.weigh_per && unitMass(context),
      // A concentration that was only proposed is the first thing to look at.
      group.proposal?.concentration || first.concentration ? [strength, found] : [found, strength],
      !isMode && fileLink,
    ],
    ...(group.kind === "waste" && { treatment: treatment(context) }),
    ...(hasClasses && { by_class: [byClass(context, isHeld, take), fileLink] }),
    ...(!isMode && { own: ownFactor(context) }),
    ...(!group.isSettled && !isMode && { cut: cutOff(context) }),
  };
  const { problem } = group;
  const fault = problem && banner("error", [said(problem), " ", placeLink(session, problem)]);
  const caution = group.caution && banner("warning", group.caution);
  const [tabs, pane] = [h("nav.tabs"), h(".scroller")];
  const buttons = Object.keys(ways).map((way) =>
    h("button.tab", { name: way, onclick: () => showWay(way) }, t(`factors.${way}`)),
  );
  function showWay(way) {
    for (const button of buttons) button.ariaCurrent = button.name === way ? "true" : null;
    fill(pane, fault, caution, ways[way]);
  }
  function firstWay() {
    if (group.isSettled) return ways.by_class && view.classes.some(isHeld) ? "by_class" : "published";
    if (group.proposal || group.unconfirmed) return "published";
    if (ways.treatment) return "treatment";
    const hasNothing = !group.candidates.length && !group.weigh_per && !view.has_files;
    return ways.by_class && hasNothing ? "by_class" : "published";
  }
  showWay(firstWay());
  box.addEventListener("input", () => showWay("published"));
  const facts = [!isMode && kind && shownText(kind, first.kind), group.amount]
    .filter(Boolean)
    .map((text) => `${text} · `);
  return [
    h(
      "header",
      h(".grow", h("h2", title(group)), h("small", facts, toRow)),
      !isMode && h("label.search", icon("search"), box),
    ),
    fill(tabs, buttons),
    pane,
  ];
}

export const title = ({ name, column }) =>
  column === "mode" ? t("factors.mode_title", { name }) : name;

/** A settled group has no kind of its own, and its cell may be in either language. */
function isMaterial(group, kind, cells) {
  if (group.kind) return group.kind === "material";
  return shownText(kind, cells.kind) === shownText(kind, "material");
}

/** Rough figures for whole classes, the likely one first. None is marked as proposed. */
function byClass({ group, classes }, isHeld, take) {
  const isLikely = ({ cell }) => cell === group.likely_class;
  const ordered = [...classes.filter(isLikely), ...classes.filter((one) => !isLikely(one))];
  const line = (one) =>
    h(
      "article.candidate.slim",
      h(
        ".grow",
        h("b", one.name),
        isLikely(one) && [" ", h("span.chip", t("factors.likely_class"))],
        caveats(one.remarks, one.source),
      ),
      ...offer(one, false, isHeld(one), () => take(one)),
    );
  return [h("p.muted", t("factors.by_class_help")), h(".candidates", ordered.map(line))];
}

export const tierChip = ({ tier, tier_label }) =>
  h("span.chip", { class: `tier-${tier}` }, tier_label);

export const closenessChip = ({ closeness }) =>
  h("span.chip", { class: closeness === "same" ? "good" : "warning" }, t(`factors.${closeness}`));

/** What speaks against a candidate, the weightiest first. Its chip says already that it is near. */
function objections({ closeness, reason, remarks }) {
  if (closeness === "related") return [reason, ...remarks];
  return closeness === "near" ? [...remarks, reason] : remarks;
}

export function caveatLine(candidate) {
  const [first] = objections(candidate);
  return first && h("small.one-line", { title: first }, first);
}

/** One line, which opens to the rest and the source. */
function caveats(lines, source) {
  const [first, ...rest] = [...lines, t("factors.source", { source })];
  return h(
    "details.caveats",
    h("summary", h("small", first)),
    rest.map((line) => h("small", line)),
  );
}

function card(candidate, isProposed, isInUse, take) {
  const { closeness } = candidate;
  return h(
    "article.candidate",
    { class: isProposed ? "proposed" : "" },
    h(
      ".grow",
      h("b", candidate.name),
      h(
        ".chips",
        closeness && candidate.column !== "mode" && closenessChip(candidate),
        tierChip(candidate),
        candidate.copied && h("span.chip", t("factors.from_file")),
        h(
          "small",
          [candidate.year ?? t("factors.no_year"), candidate.region_label]
            .filter(Boolean)
            .join(" · "),
        ),
      ),
      caveats(objections(candidate), candidate.source),
    ),
    ...offer(candidate, isProposed, isInUse, take),
  );
}

function offer(candidate, isProposed, isInUse, take) {
  return [
    h(".candidate-value", h("b.number", candidate.figure), h("small", candidate.unit)),
    h(
      "button",
      {
        class: isProposed && !isInUse ? "primary" : "",
        disabled: isInUse,
        onclick: singleClick(take),
      },
      t(isInUse ? "factors.in_use" : "factors.take"),
    ),
  ];
}
