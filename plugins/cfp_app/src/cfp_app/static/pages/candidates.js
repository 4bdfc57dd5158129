// One row's choices: published factors, a search, the user's own figure, a treatment or a cut-off.

import { get } from "../api.js";
import { chooseFiles, fill, h, icon, singleClick } from "../dom.js";
import { settled, shownText } from "../grid/model.js";
import { cellLink, placeLink } from "../links.js";
import { attempt, banner, toast, upload, waiting } from "../notices.js";
import { said, t } from "../words.js";
import { cutOff, declared, ownFactor, treatment, unitMass } from "./other_ways.js";

const SEARCH_DELAY = 200;

/** `take(candidate)` and `settle(edits, message)` close the group of rows. */
export function candidatesPane(session, group, view, { take, settle }) {
  const ids = new Set(group.ids);
  const rows = session.rows[group.table].filter(({ id }) => ids.has(id));
  const first = rows[0]?.cells ?? {};
  const found = h(".candidates");
  const box = h("input", {
    type: "search",
    placeholder: t("factors.search"),
    "aria-label": t("factors.search"),
  });
  let [timer, asked] = [null, null];

  function show(matches, words) {
    // How close a candidate is to other words says nothing of how close it is to this row.
    const candidates =
      words === group.name ? matches : matches.map((match) => ({ ...match, closeness: null }));
    const isHeld = (candidate) => candidate.column === "factor" && candidate.cell === first.factor;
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
  }

  async function search() {
    const words = (asked = box.value.trim() || group.name);
    if (words === group.name && group.candidates && !view.has_files)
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
    search();
    session.refreshStatus();
  }

  for (const name of ["input", "compositionend"]) {
    box.addEventListener(name, (event) => {
      clearTimeout(timer);
      if (!event.isComposing) timer = setTimeout(search, SEARCH_DELAY);
    });
  }
  search();
  const setting = (cells) =>
    rows.map((row) => ({
      op: "set",
      table: group.table,
      row: row.id,
      cells: settled(row.cells, cells),
    }));
  const context = { session, group, first, setting, settle };
  const toRow = h(
    "a",
    { href: cellLink(session, { table: group.table, row: group.ids[0], column: "factor" }) },
    t("factors.to_rows", { count: rows.length }),
  );
  const ways = {
    published: [
      group.weigh_per && unitMass(context),
      found,
      h(
        "p",
        h(
          "button.link",
          { onclick: () => chooseFiles(addFile), title: t("factors.add_file_help") },
          icon("add"),
          t("factors.add_file"),
        ),
      ),
    ],
    ...(group.kind === "waste" && { treatment: treatment(context) }),
    own: ownFactor(context),
    ...(!group.isSettled && { cut: cutOff(context) }),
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
  showWay(ways.treatment && !group.proposal && !group.unconfirmed ? "treatment" : "published");
  box.addEventListener("input", () => showWay("published"));
  const facts = [shownText(declared(session, group.table, "kind"), first.kind), group.amount]
    .filter(Boolean)
    .map((text) => `${text} · `);
  return [
    h(
      "header",
      h(".grow", h("h2", group.name), h("small", facts, toRow)),
      h("label.search", icon("search"), box),
    ),
    fill(tabs, buttons),
    pane,
  ];
}

export const tierChip = ({ tier, tier_label }) =>
  h("span.chip", { class: `tier-${tier}` }, tier_label);

export const closenessChip = ({ closeness }) =>
  h("span.chip", { class: closeness === "same" ? "good" : "warning" }, t(`factors.${closeness}`));

/** What speaks against a candidate. That of the same material has no reason worth reading. */
export const warnings = ({ closeness, reason, remarks }) =>
  [closeness && closeness !== "same" && reason, ...remarks]
    .filter(Boolean)
    .map((text) => h("small.warning", text));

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
        closeness && closenessChip(candidate),
        tierChip(candidate),
        candidate.copied && h("span.chip", t("factors.from_file")),
        h(
          "small",
          [candidate.year ?? t("factors.no_year"), candidate.region].filter(Boolean).join(" · "),
        ),
      ),
      h("small", t("factors.source", { source: candidate.source })),
      warnings(candidate),
    ),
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
  );
}
