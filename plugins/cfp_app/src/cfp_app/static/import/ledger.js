// A part of a sheet as a table: each column under its role, and each line beside its fate.

import { h } from "../dom.js";
import { t } from "../words.js";

const FIGURE = /^[-+]?[\d,.]+-?$/;

function columnClass(column) {
  if (column.counted) return "counted";
  return column.is_used ? "" : "unused";
}

const lineClass = (row) => (row.used ? "" : "left-out");

/** Calls `onColumn(element, column)`, or `onLine(element, row, column)` with any column clicked. */
export function ledgerTable(sheet, { onColumn, onLine }) {
  const heading = (column) =>
    h(
      "th",
      { class: columnClass(column), scope: "col" },
      h(
        "button",
        {
          id: `column-${column.letter}`,
          title: column.use,
          "aria-haspopup": "dialog",
          onclick: ({ currentTarget }) => onColumn(currentTarget, column),
        },
        column.letter,
        h("b", column.role_label),
      ),
    );

  function line(row) {
    const isHeader = sheet.header_rows.includes(row.number);
    const cell = (column) => {
      const text = row.cells[column.position] ?? "";
      const marks = [
        row.counted.includes(column.position) && "counted",
        row.faults.includes(column.position) && "fault",
        FIGURE.test(text) && "number",
      ];
      const onclick = ({ currentTarget }) =>
        isHeader ? onColumn(currentTarget, column) : onLine(currentTarget, row, column);
      return h("td", { class: marks.filter(Boolean).join(" "), title: text, onclick }, text);
    };
    const open = ({ currentTarget }) => onLine(currentTarget, row);
    const number = h(
      "button",
      {
        id: `line-${row.number}`,
        "aria-label": t("import.line", { row: row.number }),
        "aria-haspopup": "dialog",
        onclick: open,
      },
      row.number,
    );
    const fate = isHeader ? t("import.header") : row.fate;
    return h(
      "tr",
      { class: isHeader ? "header" : lineClass(row), "data-row": row.number },
      h("th", { scope: "row" }, number),
      sheet.columns.map(cell),
      h("td.fate", { title: fate, onclick: open }, fate),
    );
  }

  return h(
    "table.ledger",
    h("thead", h("tr", h("th.corner"), sheet.columns.map(heading), h("th"))),
    h("tbody", sheet.rows.map(line)),
  );
}
