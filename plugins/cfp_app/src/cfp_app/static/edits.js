// The three edits of a study's rows, which studies/study_cells.py describes and applies likewise.

/** Changes `tables`, and gives the edits that undo it. */
export function applyEdits(tables, edits) {
  const indexes = {};
  const undoing = [];
  for (const edit of edits) {
    const index = (indexes[edit.table] ??= new Map(tables[edit.table].map((row) => [row.id, row])));
    undoing.push({ set, insert, remove }[edit.op](tables, edit, index));
  }
  return undoing.filter(Boolean).reverse();
}

/** What was typed in `edits`: a line for each row, with tabs between its cells. */
export function typedIn(edits) {
  return edits
    .flatMap((edit) => (edit.op === "insert" ? edit.rows : [edit]))
    .map(({ cells = {} }) => Object.values(cells).join("\t"))
    .filter((line) => line.trim());
}

function set(tables, edit, index) {
  const row = index.get(edit.row);
  if (!row) return null;
  const earlier = {};
  for (const [name, value] of Object.entries(edit.cells)) {
    earlier[name] = row.cells[name] ?? "";
    if (value === "") delete row.cells[name];
    else row.cells[name] = value;
  }
  return { ...edit, cells: earlier };
}

function insert(tables, { table, rows }, index) {
  const ahead = new Map();
  const added = rows.filter((row) => !index.has(row.id));
  for (const { id, cells, before } of added) {
    const key = index.has(before) ? before : null;
    if (!ahead.has(key)) ahead.set(key, []);
    ahead.get(key).push({ id, cells: { ...cells } });
  }
  tables[table] = [
    ...tables[table].flatMap((row) => [...(ahead.get(row.id) ?? []), row]),
    ...(ahead.get(null) ?? []),
  ];
  for (const row of [...ahead.values()].flat()) index.set(row.id, row);
  return { op: "remove", table, rows: added.map((row) => row.id) };
}

function remove(tables, { table, rows }, index) {
  const ids = new Set(rows);
  const removed = [];
  let before = null;
  for (const row of [...tables[table]].reverse()) {
    if (ids.has(row.id)) removed.push({ ...row, before });
    else before = row.id;
  }
  tables[table] = tables[table].filter((row) => !ids.has(row.id));
  for (const id of ids) index.delete(id);
  return { op: "insert", table, rows: removed.reverse() };
}
