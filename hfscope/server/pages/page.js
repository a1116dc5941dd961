// The page's words, and its only way of making elements. Text is never parsed as HTML.
const guessed = navigator.language.startsWith("zh") ? "zh_CN" : "en";
export const language = localStorage.language ?? guessed;
export const facts = await (await fetch(`/words/${language}`)).json();
export const words = facts.words;

export const byId = (id) => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

export const options = (pairs) => pairs.map(([value, name]) => make("option", { value }, name));
export const button = (name, act) => make("button", { type: "button", onclick: act }, name);

export function toned(element, tone) {
  if (tone) Object.assign(element.style, { color: tone.ink, background: tone.wash });
  return element;
}

export function complain(text) {
  Object.assign(byId("problem"), { textContent: text, hidden: !text });
  if (text) scrollTo(0, 0);
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
