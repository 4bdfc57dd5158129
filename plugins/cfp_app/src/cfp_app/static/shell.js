// What surrounds every page: the steps, the running total, the file's state and its warnings.

import { fill, h, icon, select } from "./dom.js";
import { link } from "./links.js";
import { banner } from "./notices.js";
import { revert, save } from "./saving.js";
import { renameStudy } from "./study_actions.js";
import { LANGUAGES, locale, said, t } from "./words.js";

const STEPS = ["start", "guide", "data", "factors", "result", "check", "hand_in", "compare"];

/** Draws the frame, and gives the element that the page is to fill. */
export function drawShell(page, session, signal, switchLanguage, switchStandard) {
  const step = { import: "start", products: "hand_in" }[page] ?? page;
  const badges = Object.fromEntries(STEPS.map((name) => [name, h("span.badge")]));
  const [total, file, banners] = [h("a.total"), h(".file"), h(".banners")];
  const content = h("main.page", { class: `page-${page}`, tabindex: -1 });
  const steps = STEPS.map((name, index) =>
    h(
      "a.step",
      {
        href: (session || name === "start") && link(name, session),
        "aria-current": name === step && "page",
        "aria-disabled": !session && name !== "start" && "true",
      },
      h("span.step-number", { "aria-hidden": "true" }, index + 1),
      h("span.grow", t(`shell.${name}`)),
      badges[name],
    ),
  );
  const languages = LANGUAGES.map(([lang, name]) =>
    h(
      "button",
      { lang, "aria-pressed": String(lang === locale.lang), onclick: () => switchLanguage(lang) },
      name,
    ),
  );
  const reading =
    session?.readings.length > 1 &&
    h(
      "label.reading",
      t("reading.standard"),
      select(session.readings, session.reading.id, switchStandard),
    );
  const brand = h(
    ".brand",
    h("img", { src: "/static/icon.svg", alt: "" }),
    h("", h("b", "cfp"), h("small", t("shell.tagline"))),
  );
  fill(
    document.getElementById("app"),
    h(
      "aside.sidebar",
      brand,
      h("nav", steps),
      reading,
      session && total,
      h(".languages", languages),
    ),
    h(
      ".workspace",
      h("header.top", h("h1", t(`shell.${page}`)), h("p.lead", t(`shell.${page}_lead`)), file),
      banners,
      content,
    ),
  );
  document.title = [t(`shell.${page}`), session?.name, "cfp"].filter(Boolean).join(" · ");
  if (session) {
    const showStatus = () => drawStatus(session, total, badges);
    const showFile = fileDrawer(session, file, banners);
    session.on("status rows", showStatus, signal);
    session.on("file", showFile, signal);
    showStatus();
    showFile();
  }
  return content;
}

function drawStatus(session, total, badges) {
  const { result, verdict, counts = {} } = session.status ?? {};
  total.href = link(result ? "result" : "check", session);
  total.setAttribute("aria-busy", session.isCalculating);
  fill(
    total,
    h(
      ".total-label",
      t(session.reading.is_footprint ? "shell.footprint" : "reading.total"),
      result?.draft && h("span.chip.warning", t("shell.draft")),
      result?.estimate && h("span.chip.warning", t("shell.estimate")),
    ),
    h(".total-figure", result?.figure ?? "—"),
    h(
      ".total-unit",
      result ? result.unit : t(session.status ? "shell.no_result" : "shell.calculating"),
    ),
    result && h(".total-product", { title: result.product }, result.product),
  );
  const faults = counts.problem || verdict?.obstacles;
  const numbers = {
    data: (counts.problem ?? 0) - (counts.of_factors ?? 0),
    factors: counts.open,
    check: faults || verdict?.limits.length,
  };
  for (const [step, count] of Object.entries(numbers)) {
    fill(badges[step], count > 0 && (count > 99 ? "99+" : count));
    badges[step].classList.toggle("grave", step === "data" || (step === "check" && faults > 0));
  }
}

// The buttons are made once: one that is replaced between press and release gets no click.
function fileDrawer(session, file, banners) {
  const rename = () => renameStudy(session.name, { isFolder: session.name === session.csv_folder });
  const name = h("button.file-name", { onclick: rename });
  const state = h("span.file-state");
  const back = h("button.quiet", { onclick: () => revert(session) }, t("shell.revert"));
  const button = h("button", { onclick: () => save(session), title: "Ctrl+S" }, t("shell.save"));
  fill(file, icon("file"), name, state, back, button);
  return () => {
    fill(name, session.name);
    name.title = `${session.name} · ${t("study_files.rename")}`;
    fill(
      state,
      t(session.isSaving ? "shell.saving" : session.unsaved ? "shell.unsaved" : "shell.saved"),
    );
    state.title = session.unsaved ? t("shell.unsaved_help") : "";
    state.classList.toggle("unsaved", session.unsaved);
    button.classList.toggle("primary", session.unsaved);
    back.hidden = !session.unsaved;
    fill(banners, warnings(session));
  };
}

function warnings(session) {
  const { trouble, conflict, unreadable, unread } = session;
  const copy = h("button", { onclick: () => save(session, true) }, t("shell.keep_mine"));
  const reload = h("button", { onclick: () => revert(session) }, t("shell.take_file"));
  const dismiss = h("button.quiet", { onclick: dismissUnread }, t("shell.ok"));
  function dismissUnread(event) {
    session.unread = [];
    event.target.closest(".banner").remove();
  }
  return [
    trouble && banner("error", trouble.isOffline ? t("shell.offline") : trouble.message),
    conflict && banner("warning", t("shell.conflict"), copy, reload),
    unreadable.length > 0 &&
      banner("warning", [t("shell.unreadable"), unreadable.map((p) => h("p", said(p)))]),
    unread.length > 0 &&
      banner(
        "note",
        h(
          "details",
          h("summary", t("shell.unread", { count: unread.length })),
          unread.map((p) => h("p", said(p))),
        ),
        dismiss,
      ),
  ];
}
