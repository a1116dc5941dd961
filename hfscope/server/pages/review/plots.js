// Waveforms and trends, drawn by Plotly. It reads markup in labels, so it gets no users' text.
import { ask, examPath } from "../api.js";
import { button, make, options, words } from "../page.js";

const MARKS = { R: ["y", "#b3261e"], S1: ["y2", "#00796b"], S2: ["y2", "#7b3fa0"] };
const CONFIG = { responsive: true, displayModeBar: false, doubleClick: false };
const FRAME = { showlegend: false, margin: { l: 44, r: 8, t: 22, b: 34 } };

let loading = null;
const plotly = () =>
  (loading ??= new Promise((resolve, reject) => {
    const onerror = () => ((loading = null), reject(new Error(words.offline)));
    const onload = () => resolve(window.Plotly);
    document.head.append(make("script", { src: "/libraries/plotly.js", onload, onerror }));
  }));

function figure({ ecg, sound, marks }, range, stretches) {
  const both = ecg && sound;
  const lanes = [
    [ecg, "y", "#17212b", words.ecg_file, [both ? 0.53 : 0, 1]],
    [sound, "y2", "#0b63a8", words.sound_file, [0, both ? 0.47 : 1]],
  ].filter(([lane]) => lane);
  const xaxis = { range, ticksuffix: " s", anchor: lanes.at(-1)?.[1], gridcolor: "#eeb9b9" };
  const layout = { ...FRAME, height: 340, dragmode: "pan", xaxis };
  layout.shapes = stretches.map(({ start_s: x0, end_s: x1 }) => (
    { x0, x1, yref: "paper", y0: 0, y1: 1, fillcolor: "#c75b0018", line: { width: 0 } }
  ));
  const data = lanes.flatMap(([lane, yaxis, color, name, domain]) => {
    const [low, high] = lane.range;
    const room = 0.35 * (high - low);
    layout[yaxis.replace("y", "yaxis")] = {
      domain, range: [low - room, high + room], fixedrange: true, zeroline: false,
      title: { text: `${name} ${lane.unit}` }, showticklabels: Boolean(lane.unit),
    };
    const own = Object.entries(marks).filter(([mark]) => MARKS[mark][0] === yaxis);
    return [
      { x: lane.times_s, y: lane.values, yaxis, mode: "lines", line: { color, width: 1 } },
      ...own.map(([text, x]) => (
        { x, y: x.map(() => high + 0.6 * room), yaxis, mode: "text", text, textfont: { color: MARKS[text][1] } }
      )),
    ];
  });
  return [data.map((trace) => ({ ...trace, hoverinfo: "skip" })), layout];
}

export function waveformCard(id, result) {
  const plot = make("div", { id: "waveforms" });
  const sites = options(result.recordings.map(({ name }, place) => [place, name]));
  const site = make("select", { ariaLabel: words.site, onchange: () => move(0) }, ...sites);
  const slider = make("input", { type: "range", step: "any", ariaLabel: words.waveforms });
  const player = make("audio", { controls: true, hidden: true });
  const view = { recording: 0, start_s: 0, seconds: innerWidth < 600 ? 4 : 10 };
  let latest = 0;

  async function move(start_s, seconds = view.seconds) {
    const { duration_s, sound } = result.recordings[(view.recording = Number(site.value))];
    view.seconds = Math.max(Math.min(seconds, duration_s), 0.5);
    view.start_s = Math.max(Math.min(start_s, duration_s - view.seconds), 0);
    Object.assign(slider, { max: duration_s - view.seconds, value: view.start_s });
    listen.disabled = !sound;
    const turn = ++latest;
    const [Plotly, traces] = await Promise.all([plotly(), ask(examPath(id, "traces"), { query: view })]);
    if (turn !== latest) return;
    const range = [view.start_s, view.start_s + view.seconds];
    const flagged = result.stretches.filter(({ recording }) => recording === view.recording);
    await Plotly.react(plot, ...figure(traces, range, flagged), CONFIG);
    plot.removeAllListeners("plotly_relayout");
    plot.on("plotly_relayout", ({ "xaxis.range[0]": from, "xaxis.range[1]": to }) => {
      if (from !== undefined && to !== undefined) move(from, to - from);
    });
  }

  const listen = button(`▶ ${words.listen}`, async () => {
    const query = { ...view, seconds: Math.max(view.seconds, 15) };
    const sound = await ask(examPath(id, "sound"), { query });
    URL.revokeObjectURL(player.src);
    Object.assign(player, { src: URL.createObjectURL(sound), hidden: false }).play();
  });
  listen.id = "listen";
  slider.onchange = () => move(Number(slider.value));
  const zoom = (factor) => () => move(view.start_s, view.seconds * factor);
  const controls = [site, button("−", zoom(2)), button("+", zoom(0.5)), listen];
  return {
    card: make("div", { className: "card" }, make("div", { className: "row" }, ...controls), plot, slider, player),
    goTo({ recording, start_s }) {
      site.value = recording;
      move(start_s - 0.5);
    },
  };
}

export function trendCard(id) {
  const body = make("div", { id: "trend" });
  async function draw() {
    const [Plotly, trend] = await Promise.all([plotly(), ask(examPath(id, "trend"))]);
    const lines = trend.moments.map((moment, n) => make("li", {}, `${moment} · ${trend.results[n]}`));
    body.replaceChildren(make("ol", {}, ...lines), make("p", { className: "muted" }, trend.note));
    for (const { name, values, texts, least_range } of trend.series) {
      const known = values.filter((value) => value !== null);
      const [low, high] = [Math.min(...known), Math.max(...known)];
      const room = 0.8 * Math.max(high - low, least_range);
      const x = values.map((_, n) => n + 1);
      const line = { x, y: values, text: texts, mode: "lines+markers+text", textposition: "top" };
      const layout = {
        ...FRAME, height: 130, title: { text: name, font: { size: 13 } },
        xaxis: { tickvals: x, range: [0.5, x.length + 0.5] },
        yaxis: { range: [(low + high) / 2 - room, (low + high) / 2 + room], visible: false },
      };
      const plot = body.appendChild(make("div"));
      Plotly.newPlot(plot, [{ ...line, connectgaps: true }], layout, { ...CONFIG, staticPlot: true });
    }
  }
  const ontoggle = ({ target }) => target.open && draw();
  return make("details", { className: "card", ontoggle }, make("summary", {}, words.trend), body);
}
