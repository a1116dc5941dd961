// The ward's exams, with unsigned alerts first. It renews itself while it is on view.
import { ask, examLink } from "../api.js";
import { byId, complain, language, make, toned, words } from "../page.js";

const PAGE = 50;
const RENEW_MS = 15_000;

let [pages, latest] = [1, 0];

function entry({ id, shown, signed, simulated }) {
  const remarks = [shown.moment, signed && `✍ ${words.signed}`, simulated && words.simulated];
  return make(
    "a", { className: "card entry", href: examLink(id) },
    make("h2", {}, shown.title),
    shown.result && toned(make("span", {}, shown.result), shown.tone),
    make("p", { className: "muted" }, remarks.filter(Boolean).join(" · ")),
  );
}

export async function showList() {
  const [turn, found] = [++latest, []];
  let offset = 0;
  for (let n = 0; n < pages && offset !== null; n++) {
    const body = { text: byId("search").value, offset, limit: PAGE, language };
    const page = await ask("search", { body });
    found.push(...page.exams);
    offset = page.next_offset;
  }
  if (turn !== latest || byId("exams").hidden) return;
  complain("");
  byId("list").replaceChildren(...(found.length ? found.map(entry) : [make("p", {}, words.none)]));
  byId("more").hidden = offset === null;
}

byId("search").placeholder = byId("search").ariaLabel = words.search;
byId("search").oninput = () => ((pages = 1), showList());
byId("more").onclick = () => (pages++, showList());
setInterval(() => byId("exams").hidden || document.hidden || showList(), RENEW_MS);
