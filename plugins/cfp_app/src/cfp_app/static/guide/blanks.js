// One input of a question, with whatever it offers. Nothing is chosen until the user chooses it.

import { h, icon, select } from "../dom.js";
import { offer } from "../pages/settings.js";
import { t } from "../words.js";

const MOST_CHIPS = 2;

/** Gives its `element`, and the `input` that holds its value. */
export function blankField(blank, id, signal) {
  const input = inputFor(blank, id);
  const take = (value) => {
    input.value = value;
    input.dispatchEvent(new Event("change"));
  };
  const isListed = !blank.closed && !blank.prose && blank.offers.length > MOST_CHIPS;
  if (isListed) offer(input, () => blank.offers.map(([value]) => value), take, signal);
  const element = h(
    ".field",
    { class: fieldClass(blank) },
    h("label", { for: id }, blank.label),
    blank.prose && wordings(blank, input),
    h(".field-input", input, isListed && icon("down"), blank.unit && h("span.unit", blank.unit)),
    !blank.closed && !blank.prose && !isListed && chips(blank, take),
    blank.hint && h("small", blank.hint),
  );
  return { element, input };
}

function fieldClass(blank) {
  if (blank.prose) return "prose";
  return blank.unit ? "short" : "";
}

function inputFor(blank, id) {
  if (blank.closed) return select([["", t("guide.choose")], ...blank.offers], "", () => {}, { id });
  if (blank.prose) return h("textarea", { id, rows: 2, placeholder: t("guide.own_words") });
  return h("input", { id, autocomplete: "off" });
}

function chips({ offers }, take) {
  const chip = ([value, label]) =>
    h("button.offer", { type: "button", onclick: () => take(value) }, label);
  return offers.length > 0 && h(".chips", offers.map(chip));
}

/** A wording that is ticked goes into the text, where it can be changed. */
function wordings({ name, offers, exclusive }, input) {
  const type = exclusive ? "radio" : "checkbox";
  const boxes = offers.map(([value]) =>
    h("input", { type, name, value, onchange: ({ target }) => toggle(target) }),
  );
  function toggle({ checked, value }) {
    const rest = exclusive ? "" : input.value.replace(value, "").trim();
    const between = /[。；]$/.test(rest) ? "" : " ";
    input.value = checked ? `${rest}${between}${value}`.trim() : rest;
  }
  input.addEventListener("input", () => {
    for (const box of boxes) box.checked = input.value.includes(box.value);
  });
  return h(
    ".wordings",
    boxes.map((box) => h("label.wording", box, h("span", box.value))),
  );
}
