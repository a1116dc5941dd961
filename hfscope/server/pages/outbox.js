// Exams that the server has not confirmed. One is a `draft`, `queued` or `refused`.
// A queued one may have arrived unconfirmed, so it cannot be edited: its repeat must be the same.
import { ask, examLink, login } from "./api.js";
import { button, byId, download, make, words } from "./page.js";

const RETRY_MS = 10_000;
const LONGEST_UPLOAD_MS = 600_000;
const FOR_GOOD = [400, 413, 422];

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });
const opening = indexedDB.open("hfscope");
opening.onupgradeneeded = () => opening.result.createObjectStore("outbox", { keyPath: "key" });
const database = await done(opening).catch(() => null);

const unstored = new Map(); // what a full or private phone refused lives as long as the page
const arrivals = new Map();
let sendingKey = null;
export const outbox = { editing: null, awaited: null, edit: null };

async function change(act) {
  const transaction = database.transaction("outbox", "readwrite", { durability: "strict" });
  act(transaction.objectStore("outbox"));
  await done(transaction);
}

async function all() {
  const request = database?.transaction("outbox").objectStore("outbox").getAll();
  const stored = request ? await done(request) : [];
  return [...stored.filter((exam) => !unstored.has(exam.key)), ...unstored.values()];
}

export async function keep(exam) {
  try {
    await change((store) => store.put(exam));
    unstored.delete(exam.key);
    navigator.storage?.persist?.();
  } catch {
    unstored.set(exam.key, exam);
  }
  await show();
}

export async function forget(key) {
  unstored.delete(key);
  if (database) await change((store) => store.delete(key));
  await show();
}

export async function flush() {
  await navigator.locks.request("outbox", async () => {
    for (const exam of await all()) if (exam.state === "queued" && login()) await send(exam);
  });
  await show();
}

async function send(exam) {
  const body = new FormData();
  for (const [role, file] of Object.entries(exam.files)) body.append(role, file);
  for (const name of ["key", "site", "started_at"]) if (exam[name]) body.append(name, exam[name]);
  body.append("form", JSON.stringify(exam.form));
  sendingKey = exam.key;
  await show();
  try {
    const signal = AbortSignal.timeout(LONGEST_UPLOAD_MS);
    const { id, report } = await ask("exams", { body, signal });
    if (!id) return; // a hotspot's own page is no confirmation
    if (outbox.awaited === exam.key) location.hash = examLink(id);
    else arrivals.set(id, { name: nameOf(exam), alert: report.alerts.length > 0 });
    await forget(exam.key);
  } catch (error) {
    const state = FOR_GOOD.includes(error.status) ? "refused" : "queued";
    await keep({ ...exam, state, problem: error.status > 401 ? error.message : "" });
  } finally {
    sendingKey = null;
    if (outbox.awaited === exam.key) outbox.awaited = null;
  }
}

const nameOf = ({ form }) =>
  [form["patient.name"], form["patient.patient_id"]].filter(Boolean).join(" · ") || words.no_name;

function waitingNote(exam) {
  const queued = exam.state === "queued";
  let text = queued ? (login() ? words.waiting : words.waiting_for_login) : words.recorded;
  if (exam.key === sendingKey) text = words.sending;
  const copy = () => Object.values(exam.files).forEach((file) => download(file, file.name));
  return make(
    "div", { className: "note caution waiting" },
    make("strong", {}, `${nameOf(exam)} · ${new Date(exam.started_at).toLocaleTimeString()}`),
    make("p", {}, [exam.problem, exam.state !== "refused" && text].filter(Boolean).join(" ")),
    unstored.has(exam.key) && make("p", {}, words.not_kept),
    make(
      "div", { className: "row" },
      !queued && button(words.edit, () => outbox.edit(exam)),
      exam.key !== sendingKey && button(words.download, copy),
    ),
  );
}

function arrivalNote([id, { name, alert }]) {
  const open = () => {
    arrivals.delete(id);
    location.hash = examLink(id);
    show();
  };
  return make(
    "div", { className: `note row arrived ${alert ? "alert" : ""}` },
    make("span", {}, `${alert ? "‼ " : ""}${name}: ${words.arrived}`),
    button(words.open, open),
  );
}

export async function show() {
  const waiting = (await all()).filter((exam) => exam.key !== outbox.editing);
  const arrived = login() ? [...arrivals] : [];
  byId("outbox").replaceChildren(...arrived.map(arrivalNote), ...waiting.map(waitingNote));
}

for (const event of ["online", "login"]) addEventListener(event, flush);
addEventListener("beforeunload", (event) => unstored.size && event.preventDefault());
setInterval(flush, RETRY_MS);
