// The lists below the sheets: the study's rows, the reconciliation and the mapping.

import { h, portioned, table } from "../dom.js";
import { banner } from "../notices.js";
import { t } from "../words.js";
import { control, more } from "./questions.js";

export function notices({ notices, choices }) {
  function showMapping() {
    const mapping = document.getElementById("mapping");
    mapping.open = true;
    mapping.firstChild.focus();
    mapping.scrollIntoView();
  }
  const button =
    choices.length > 0 && h("button", { onclick: showMapping }, t("import.show_mapping"));
  return (
    notices.length > 0 &&
    banner(
      "note",
      notices.map((notice) => h("p", notice)),
      button,
    )
  );
}

function cellClass(column, isRequired) {
  if (column === "amount") return "number";
  return isRequired ? "" : "muted";
}

export function studyTable({ title, count, columns, rows }) {
  const cell = (text, index) => {
    const [name, , required] = columns[index];
    return h(
      "td",
      { class: cellClass(name, required) },
      text || (required && h("span.chip.warning", t("import.unsettled"))),
    );
  };
  const drawn = table(
    columns.map(([name, label]) => h("th", { class: name === "amount" && "number" }, label)),
    [],
  );
  portioned(drawn.tBodies[0], rows, (row) => h("tr", row.map(cell)), more, 30);
  return h("section.card", h("h2", title, h("small", t("import.rows", { count }))), drawn);
}

export function sources({ sources }) {
  const group = ({ reason, used, count, rows }) =>
    h(
      "tr",
      h(
        "td",
        h("span.chip", { class: used ? "good" : "" }, t(used ? "import.used" : "import.left_out")),
      ),
      h("td", reason),
      h("td", t("import.rows", { count }), h("small", t("import.which_rows", { rows }))),
    );
  const total = ({ label, stated, summed, agrees }) =>
    h(
      "tr",
      h(
        "td",
        h(
          "span.chip",
          { class: agrees ? "good" : "error" },
          t(agrees ? "import.agrees" : "import.differs"),
        ),
      ),
      h("td", label),
      h("td", t("import.sums", { stated, summed })),
    );
  const source = ({ where, layout, lines, totals }) =>
    h(
      ".source",
      h("h3", where, h("small", layout)),
      h("table.plain", h("tbody", lines.map(group), totals.map(total))),
    );
  return h(
    "section.card",
    h("h2", t("import.reconciliation"), h("small", t("import.reconciliation_help"))),
    sources.map(source),
  );
}

export function choices({ choices }, answer, opened) {
  const row = (choice) =>
    h(
      "tr",
      h("td.tight", choice.title),
      h("td", choice.subject, h("small", choice.file)),
      h("td", control(choice, answer)),
      h("td.muted", choice.reason),
    );
  const ontoggle = (event) => (event.target.open ? opened.add("choices") : opened.clear());
  const list = h("table.plain", portioned(h("tbody"), choices, row, more, 100));
  return (
    choices.length > 0 &&
    h(
      "details.card",
      { id: "mapping", open: opened.has("choices"), ontoggle },
      h("summary", t("import.choices", { count: choices.length })),
      list,
    )
  );
}
