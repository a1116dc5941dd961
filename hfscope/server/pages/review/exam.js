// One exam: the result in the window's order, the doctors' notes, and the plots beside them.
import { ask, examLink, examPath, login } from "../api.js";
import { button, byId, download, facts, make, options, toned, words } from "../page.js";
import { trendCard, waveformCard } from "./plots.js";

const RENEW_MS = 15_000;

const note = (kind, text) => make("p", { className: `note ${kind}` }, text);
const notesOf = (result) => result.reviews.map((text) => note("review", text)).reverse();
let renewing = null;

function verdict(result) {
  const box = make(
    "div", { id: "verdict", className: "note" },
    make("h1", {}, `${result.tone.symbol} ${result.verdict}`),
    make("p", {}, result.summary),
    make("p", {}, make("strong", {}, result.next_step)),
  );
  return toned(box, result.tone);
}

function tiles(result, goTo) {
  const meaning = make("p", { className: "muted", role: "status" });
  const tile = ({ name, value, usual, tone, shows, meaning: text }) => {
    const onclick = () => {
      meaning.textContent = text;
      const stretch = result.stretches.find(({ key }) => key === shows);
      if (stretch) goTo(stretch);
    };
    const parts = [make("small", {}, name), make("strong", {}, value), make("small", {}, usual)];
    return toned(make("button", { onclick }, ...parts), tone);
  };
  return [make("div", { className: "tiles" }, ...result.tiles.map(tile)), meaning];
}

function fold([name, lines]) {
  const items = lines.map((line) => make("li", {}, line));
  return make("details", {}, make("summary", {}, name), make("ul", {}, ...items));
}

function signing(id) {
  const text = make("textarea", { name: "note", rows: 3, maxLength: 5000 });
  text.ariaLabel = words.doctors_note;
  const diagnosis = make("select", { name: "diagnosis" }, ...options(facts.diagnoses));
  const sign = make("button", { className: "main" }, words.sign);
  const onsubmit = async (event) => {
    event.preventDefault();
    sign.disabled = true;
    const body = { note: text.value, diagnosis: diagnosis.value || null };
    await ask(examPath(id, "reviews"), { body }).finally(() => (sign.disabled = false));
    await showExam(id);
    scrollTo(0, 0);
  };
  return make(
    "form", { id: "signing", className: "card", onsubmit },
    make("h2", {}, words.doctors_note), text,
    make("label", {}, make("span", {}, words.diagnosis), diagnosis), sign,
  );
}

export async function showExam(id) {
  const result = await ask(examPath(id, "result"));
  const onView = () => location.hash === examLink(id) && login();
  if (!onView()) return; // a slow answer must not appear under another patient's link
  const waveforms = result.recordings.length ? waveformCard(id, result) : null;
  const notes = make("div", {}, ...notesOf(result));
  const pdf = async () => download(await ask(examPath(id, "pdf")), `exam-${id.slice(0, 8)}.pdf`);
  const left = make(
    "div", { className: "card" },
    make("h2", {}, result.title), make("p", { className: "muted" }, result.moment),
    ...result.alerts.map((text) => note("alert", `‼ ${text}`)),
    ...result.cautions.map((text) => note("caution", text)),
    verdict(result), notes, ...tiles(result, waveforms?.goTo), ...result.folds.map(fold),
    Object.assign(button(words.pdf, pdf), { id: "pdf" }),
  );
  const doctors = login().role === "doctor" && signing(id);
  byId("exam").replaceChildren(left, make("div", {}, waveforms?.card, doctors, trendCard(id)));
  waveforms?.goTo(result.stretches[0] ?? { recording: 0, start_s: 0 });

  clearInterval(renewing);
  renewing = setInterval(async () => {
    if (onView() && !document.hidden) {
      notes.replaceChildren(...notesOf(await ask(examPath(id, "result"))));
    }
  }, RENEW_MS);
}
