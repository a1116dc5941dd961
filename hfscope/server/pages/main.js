// Logging in, and which part of the page is shown. Recording needs neither a login nor a network.
import { ask, login, setLogin } from "./api.js";
import { flush } from "./outbox.js";
import { byId, complain, language, words } from "./page.js";
import "./record/record.js";
import { showExam } from "./review/exam.js";
import { showList } from "./review/list.js";

function route() {
  const [wanted, id] = (location.hash.slice(1) || "record").split("/");
  const user = login();
  for (const part of ["record", "exams", "exam"]) {
    byId(part).hidden = part !== wanted || (!user && part !== "record");
  }
  byId("login").hidden = Boolean(user);
  byId("log-out").hidden = !user;
  byId("to-record").ariaCurrent = wanted === "record";
  byId("to-exams").ariaCurrent = wanted !== "record";
  for (const shown of ["list", "exam"]) byId(shown).replaceChildren();
  complain("");
  if (user && wanted === "exams") showList();
  if (user && wanted === "exam") showExam(decodeURIComponent(id));
}

byId("login").onsubmit = async (event) => {
  event.preventDefault();
  const { user, password } = event.target.elements;
  try {
    setLogin(await ask("login", { body: { name: user.value, password: password.value } }));
    event.target.reset();
  } catch (error) {
    complain({ 401: words.refused, 429: words.throttled }[error.status] ?? error.message);
  }
};
byId("log-out").onclick = () => ask("logout", { body: {} }).catch(() => {}).then(() => setLogin(null));
byId("language").value = language;
byId("language").onchange = (event) => {
  localStorage.language = event.target.value;
  location.reload();
};

document.documentElement.lang = language.replace("_", "-");
for (const element of document.querySelectorAll("[data-word]")) {
  element.textContent = words[element.dataset.word];
}
for (const event of ["hashchange", "login"]) addEventListener(event, route);
addEventListener("unhandledrejection", (event) => complain(event.reason?.message ?? ""));
navigator.serviceWorker?.register("/offline.js");
route();
flush();
