// Reviewing what was read from the plant's own files, before it becomes a study.

import { get, post, Refusal } from "../api.js";
import { chooseFiles, fill, h, icon, select } from "../dom.js";
import { choices, notices, sources, studyTable } from "../import/lists.js";
import { questions } from "../import/questions.js";
import { sheetsCard } from "../import/sheets.js";
import { link } from "../links.js";
import { attempt, banner, busy, problemList, upload } from "../notices.js";
import { locale, t } from "../words.js";

export const KINDS = ".xlsx,.xlsm,.xlsb,.xls,.et,.ods,.csv,.tsv,.txt,.xml,.htm,.html,.mht,.mhtml,.toml";
// The answers outlive a reload or a closed tab.
const stored = () => `cfp.import.${locale.folder}`;

/** A blank `period` is taken from the files. `last` is the study whose next period this is. */
export function beginImport({ files, standard, period = "", last = "" }) {
  const earlier = JSON.parse(localStorage.getItem(stored()));
  const isSame = String(earlier?.files) === String(files);
  const fresh = { files, period, answers: [] };
  localStorage.setItem(stored(), JSON.stringify({ ...(isSame ? earlier : fresh), standard, last }));
  location.hash = link("import");
}

export async function uploadAll(files, query = {}) {
  const kept = [];
  for (const file of files) {
    kept.push(await upload("upload", file, query));
  }
  return kept.filter(Boolean);
}

export async function importPage(content, { signal }) {
  const request = JSON.parse(localStorage.getItem(stored()));
  const start = request && (await attempt(t("shell.not_opened"), () => get("start")));
  if (!start) return location.replace(link("start"));
  const [heading, body] = [h("section.card.import-bar"), h(".import-body")];
  const accept = h("button.primary", { onclick: create }, t("import.accept"), icon("next"));
  const tally = h("p.grow");
  fill(content, h(".scroller", heading, body), h("footer.action-bar", tally, accept));
  const opened = new Set();
  /** The answers as they were before each change, for undoing it. */
  const earlier = [];
  const sheets = sheetsCard({ request, answer, undo, canUndo: () => earlier.length > 0 });
  let foundPeriod = "";

  async function review(changes = {}) {
    localStorage.setItem(stored(), JSON.stringify(Object.assign(request, changes)));
    const [focused, top] = [document.activeElement.id, body.parentElement.scrollTop];
    accept.disabled = true;
    drawHeading();
    try {
      const found = await busy(t("import.reading"), (job) =>
        post("import/review", { job }, request),
      );
      await sheets.show(found);
      if (signal.aborted) return;
      foundPeriod = found.period;
      drawHeading();
      fill(
        body,
        questions(found, answer),
        sheets.element,
        notices(found),
        found.tables.map(studyTable),
        sources(found),
        choices(found, answer, opened),
      );
      const isBlocked = found.questions.some((question) => question.blocking);
      accept.disabled = isBlocked;
      fill(tally, standing(found));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const back = earlier.length > 0 && h("button", { onclick: undo }, t("import.undo"));
      fill(body, banner("error", problemList(error), back));
      fill(tally, t("import.refused"));
    }
    body.parentElement.scrollTop = top;
    sheets.restoreScroll();
    const lacksPeriod = !request.period && !foundPeriod;
    const next = content.querySelector(".question :is(select, .answer)");
    (document.getElementById(lacksPeriod ? "period" : focused) ?? next)?.focus({ preventScroll: true });
  }

  function answer({ topic, file, subject }, value) {
    const others = request.answers.filter(
      (old) => old.topic !== topic || old.file !== file || old.subject !== subject,
    );
    earlier.push(request.answers);
    return review({ answers: [...others, { topic, file, subject, value }] });
  }

  function undo() {
    return review({ answers: earlier.pop() });
  }

  function drawHeading() {
    async function add(files) {
      const kept = await uploadAll(files, { period_after: request.last ?? "" });
      review({ files: [...new Set([...request.files, ...kept.map(({ name }) => name)])] });
    }
    const chip = (name) =>
      h(
        "span.file-chip",
        icon("file"),
        name.split("/").at(-1),
        h(
          "button.quiet",
          {
            "aria-label": t("import.remove", { name }),
            onclick: () => review({ files: request.files.filter((other) => other !== name) }),
          },
          icon("close"),
        ),
      );
    const standards = h(
      "label",
      t("import.standard"),
      select(
        start.standards.map(({ id, title }) => [id, title]),
        request.standard,
        (standard) => review({ standard }),
        { id: "standard" },
      ),
    );
    fill(
      heading,
      request.last ? h("b", t("study_files.continues", { name: request.last })) : standards,
      h(
        "label",
        t("import.period"),
        h("input", {
          id: "period",
          value: request.period || foundPeriod,
          title: t("import.period_help"),
          onchange: (event) => review({ period: event.target.value.trim() }),
        }),
        !request.period && foundPeriod && h("small", t("import.period_found")),
      ),
      h(
        ".file-chips",
        request.files.map(chip),
        h(
          "button.quiet",
          { onclick: () => chooseFiles(add, { multiple: true, accept: KINDS }) },
          icon("add"),
          t("import.add"),
        ),
      ),
    );
  }

  async function create() {
    const made = await attempt(t("start.not_made"), () =>
      busy(t("start.making"), (job) => post("import/accept", { job }, request)),
    );
    if (made) location.hash = link("guide", null, { study: made.study });
  }

  await review();
}

/** What is left to do before the study is made. */
function standing({ questions, sources }) {
  const proposed = sources.filter(({ status }) => status === "proposed").length;
  if (questions.some((question) => question.blocking)) return t("import.blocked");
  if (questions.length) return t("import.open", { count: questions.length });
  return proposed ? t("import.proposed", { count: proposed }) : t("import.ready");
}
