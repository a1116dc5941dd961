// The last seconds of the ECG and the sound, as the lowest and highest value of each column.
import { byId } from "../page.js";

const SECONDS = 4;
const COLUMNS_PER_S = 125;
const COLOURS = { ecg: "#56e08a", pcg: "#6cc4ff" };

const canvas = byId("live");
let lanes = {};

export function clearLive() {
  lanes = {};
}

export function addLive(role, rateHz, samples) {
  if (!COLOURS[role]) return;
  const lane = (lanes[role] ??= { columns: [[Infinity, -Infinity]], filled: 0 });
  for (const value of samples) {
    const column = lane.columns.at(-1);
    column[0] = Math.min(column[0], value);
    column[1] = Math.max(column[1], value);
    for (lane.filled += COLUMNS_PER_S / rateHz; lane.filled >= 1; lane.filled--) {
      lane.columns.push([value, value]);
    }
  }
  lane.columns = lane.columns.slice(-SECONDS * COLUMNS_PER_S);
}

function draw() {
  requestAnimationFrame(draw);
  if (!canvas.offsetParent) return;
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
  const height = (canvas.height = canvas.clientHeight * devicePixelRatio);
  const pen = canvas.getContext("2d");
  const roles = Object.keys(COLOURS).filter((role) => lanes[role]);
  roles.forEach((role, place) => {
    const { columns } = lanes[role];
    const [low, high] = [Math.min(...columns.flat()), Math.max(...columns.flat())];
    const share = (value) => 0.5 + (0.85 * ((low + high) / 2 - value)) / (high - low || 1);
    pen.beginPath();
    columns.forEach((column, n) => {
      const x = width * (1 - (columns.length - n) / (SECONDS * COLUMNS_PER_S));
      for (const value of column) pen.lineTo(x, (height * (place + share(value))) / roles.length);
    });
    Object.assign(pen, { strokeStyle: COLOURS[role], lineWidth: devicePixelRatio }).stroke();
  });
}
draw();
