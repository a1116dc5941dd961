// The form, built from the server's table of fields. A blank is "not asked".
import { button, byId, facts, make, options, words } from "../page.js";

const form = byId("form");
const NUMBER = /^\d+([.,]\d{1,2})?$/;
const PEPTIDE = /^[<>]?\s*\d+([.,]\d{1,2})?$/;

function question(field) {
  const answer = make("input", { type: "hidden", name: field.key });
  const buttons = ["yes", "no"].map((value) => {
    const choose = () => {
      answer.value = answer.value === value ? "" : value;
      answer.dispatchEvent(new Event("input", { bubbles: true }));
    };
    return Object.assign(button(words[value], choose), { value });
  });
  const name = field.hint || field.name;
  const parts = [make("span", {}, name), ...buttons, answer];
  return make("div", { className: "question", role: "group", ariaLabel: name }, ...parts);
}

function entry(field) {
  const input = field.choices
    ? make("select", { name: field.key }, ...options(field.choices))
    : make("input", { name: field.key, inputMode: field.kind === "number" ? "decimal" : "text" });
  const name = field.unit ? `${field.name} (${field.unit})` : field.name;
  return make("label", {}, make("span", {}, name), input);
}

function problem(field, values) {
  const text = (values[field.key] ?? "").normalize("NFKC");
  if (!text) return "";
  if (field.kind === "peptide") {
    if (facts.fields.filter((f) => f.kind === "peptide" && values[f.key]).length > 1) {
      return words.one_peptide;
    }
    return PEPTIDE.test(text) ? "" : words.check_value;
  }
  if (field.kind !== "number") return "";
  const [value, [low, high]] = [Number(text.replace(",", ".")), field.limits];
  const possible = NUMBER.test(text) && low <= value && value <= high;
  return possible ? "" : `${words.check_value} (${low}–${high})`;
}

function refresh() {
  const values = formValues();
  for (const field of facts.fields) form.elements[field.key].setCustomValidity(problem(field, values));
  for (const choice of form.querySelectorAll("button")) {
    choice.ariaPressed = choice.value === choice.parentNode.lastChild.value;
  }
}

export function formValues() {
  const typed = [...new FormData(form)].map(([key, text]) => [key, text.trim()]);
  return Object.fromEntries(typed.filter(([, text]) => text));
}

export function fillForm(values) {
  for (const { key } of facts.fields) form.elements[key].value = values[key] ?? "";
  refresh();
}

form.append(...facts.fields.map((field) => (field.kind === "yes_no" ? question : entry)(field)));
form.addEventListener("input", refresh);
form.onsubmit = (event) => event.preventDefault();
