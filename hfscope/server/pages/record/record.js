// One exam from its source to the outbox. From Stop on, it is kept through a reload.
import { flush, forget, keep, outbox, show } from "../outbox.js";
import { byId, complain, facts, options, words } from "../page.js";
import { fillForm, formValues } from "./form.js";
import { addLive, clearLive } from "./live.js";
import { connectMicrophone } from "./microphone.js";
import { connectPatch } from "./patch.js";

const SECONDS = 15;
const SILENT_AFTER_MS = 1500;

let source = null; // a connected device, or "file"
let startedAt = null;
let draft = null;
let [heardAt, looseAt, awake] = [0, 0, null];

const recently = (moment) => Date.now() - moment < SILENT_AFTER_MS;
const typed = () => ({ form: formValues(), site: byId("site").value });
const chosenFiles = () => ["pcg", "ecg"].map((role) => [role, byId(role).files[0]]).filter(([, f]) => f);

function advice() {
  if (draft) return draft.problem || words.recorded;
  if (!source?.start) return source ? "" : words.choose_source;
  if (!recently(heardAt)) return words.no_signal;
  return recently(looseAt) ? words.leads_off : words.no_monitor;
}

function refresh() {
  const left = startedAt && SECONDS - (Date.now() - startedAt) / 1000;
  if (startedAt && left <= 0) return stop();
  const ready = Boolean(draft) || source === "file";
  byId("start").textContent = startedAt ? `${words.stop} (${Math.ceil(left)} s)` : words.start;
  byId("start").disabled = !startedAt && !(source?.start && recently(heardAt));
  byId("start").hidden = ready;
  byId("send").hidden = !ready;
  byId("send").disabled = !draft && !chosenFiles().length;
  byId("discard").hidden = !draft;
  byId("files").hidden = source !== "file" || Boolean(draft);
  byId("live").hidden = !source?.start;
  for (const choice of byId("sources").children) choice.disabled = Boolean(draft || startedAt);
  if (byId("advice").textContent !== advice()) byId("advice").textContent = advice();
}

function disconnect() {
  source?.close?.();
  source = null;
  clearLive();
}

async function use(connect) {
  disconnect();
  complain("");
  const onSamples = (role, rateHz, samples, leadsOff) => {
    heardAt = Date.now();
    if (leadsOff) looseAt = heardAt;
    addLive(role, rateHz, samples);
  };
  const onLost = () => {
    if (startedAt) stop();
    disconnect();
    complain(words.disconnected);
  };
  const connected = await connect({ onSamples, onLost });
  source?.close?.(); // one that was chosen while this one connected
  source = connected;
  refresh();
}

function setDraft(exam) {
  draft = exam;
  outbox.editing = exam?.key;
  refresh();
}

const newDraft = (files, at) =>
  ({ key: crypto.randomUUID(), state: "draft", files, started_at: at.toISOString() });

async function start() {
  source.start();
  startedAt = new Date();
  outbox.awaited = null; // an earlier patient's result must not open over this recording
  refresh();
  awake = await navigator.wakeLock?.request().catch(() => null);
}

function stop() {
  const exam = newDraft(source.stop(), startedAt);
  startedAt = null;
  awake?.release();
  setDraft(exam);
  keepDraft();
}

const keepDraft = () => draft && keep({ ...draft, ...typed() });

async function send() {
  if (!byId("form").reportValidity()) return;
  if (!draft) {
    if (chosenFiles().reduce((sum, [, file]) => sum + file.size, 0) > facts.upload_bytes) {
      return complain(words.too_large);
    }
    byId("send").hidden = true;
    const chosen = chosenFiles();
    for (const [role] of chosen) byId(role).value = "";
    // Copies, since the phone may move or delete the originals before there is a network.
    const copy = async ([role, file]) => [role, new File([await file.arrayBuffer()], file.name)];
    draft = newDraft(Object.fromEntries(await Promise.all(chosen.map(copy))), new Date());
  }
  const exam = { ...draft, ...typed(), state: "queued", problem: "" };
  outbox.awaited = exam.key;
  disconnect(); // the patch stays on this patient, and must not record for the next
  fillForm({});
  setDraft(null);
  scrollTo(0, 0);
  await keep(exam);
  await flush();
}

async function discard() {
  if (!confirm(words.discard_question)) return;
  await forget(draft.key);
  setDraft(null);
}

outbox.edit = (exam) => {
  if (startedAt) return;
  if (!draft && Object.keys(formValues()).length && !confirm(words.replace_form)) return;
  fillForm(exam.form);
  byId("site").value = exam.site;
  setDraft(exam);
  location.hash = "#record";
  show();
};

byId("site").append(...options(facts.sites));
byId("use-patch").onclick = () => use(connectPatch);
byId("use-microphone").onclick = () => use(connectMicrophone);
byId("use-file").onclick = () => use(() => "file");
byId("start").onclick = () => (startedAt ? stop() : start());
byId("send").onclick = send;
byId("discard").onclick = discard;
byId("record").addEventListener("input", () => {
  outbox.awaited = null;
  keepDraft();
});
addEventListener("beforeunload", (event) => startedAt && event.preventDefault());
setInterval(refresh, 200);
refresh();
