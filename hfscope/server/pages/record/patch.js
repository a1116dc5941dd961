// The patch over Web Bluetooth. Frames (docs/protocol.md) are decoded here only for the live view:
// the server gets the bytes as they came, and checks them.
import { words } from "../page.js";

const SERIAL_SERVICES = {
  "6e400001-b5a3-f393-e0a9-e50e24dcca9e": "6e400003-b5a3-f393-e0a9-e50e24dcca9e",
  "0000ffe0-0000-1000-8000-00805f9b34fb": "0000ffe1-0000-1000-8000-00805f9b34fb",
};
const ROLES = ["pcg", "ecg"];
const [DESCRIPTION, SAMPLES] = [1, 2];
const [HEADER, CRC, MAX_PAYLOAD] = [6, 4, 1400];

export async function connectPatch({ onSamples, onLost }) {
  if (!navigator.bluetooth) throw new Error(words.no_bluetooth);
  const device = await navigator.bluetooth.requestDevice({
    acceptAllDevices: true, // a serial module seldom advertises its service
    optionalServices: Object.keys(SERIAL_SERVICES),
  });
  const [service] = await (await device.gatt.connect()).getPrimaryServices();
  const line = await service.getCharacteristic(SERIAL_SERVICES[service.uuid]);
  let [pending, description, streams, kept] = [new Uint8Array(), new Uint8Array(), [], null];

  function take(frame) {
    const payload = new DataView(frame.buffer, HEADER, frame.length - HEADER - CRC);
    if (frame[2] === DESCRIPTION) [streams, description] = [streamsIn(payload), frame];
    const stream = frame[2] === SAMPLES && streams[payload.getUint8(0)];
    for (const [role, column] of stream ? stream.shown : []) {
      onSamples(role, stream.rateHz, countsIn(payload, stream, column), payload.getUint8(1) > 0);
    }
  }

  function arrived({ target: { value } }) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
    kept?.push(bytes);
    pending = Uint8Array.from([...pending, ...bytes]);
    while (pending.length >= HEADER) {
      const [sync, sync2, kind, low, high, check] = pending;
      const length = low + 256 * high;
      const starts = sync === 0xa5 && sync2 === 0x5a && check === (0xff ^ kind ^ low ^ high);
      const size = starts && length <= MAX_PAYLOAD ? HEADER + length + CRC : 1;
      if (pending.length < size) break;
      try {
        if (size > 1) take(pending.slice(0, size));
      } catch (error) {
        if (!(error instanceof RangeError)) throw error; // a damaged frame is only not drawn
      }
      pending = pending.subarray(size);
    }
  }

  line.addEventListener("characteristicvaluechanged", arrived);
  device.addEventListener("gattserverdisconnected", onLost);
  await line.startNotifications();
  return {
    start: () => (kept = [description, pending.slice()]),
    stop() {
      const frames = new File(kept, "patch.bin");
      kept = null;
      return { frames };
    },
    close() {
      device.removeEventListener("gattserverdisconnected", onLost);
      line.removeEventListener("characteristicvaluechanged", arrived);
      device.gatt.disconnect();
    },
  };
}

function streamsIn(payload) {
  let at = 19;
  return Array.from({ length: payload.getUint8(18) }, () => {
    const rateHz = Math.max(payload.getUint32(at, true) / 1000, 1);
    const [width, count] = [payload.getUint8(at + 9) || 2, payload.getUint8(at + 10)];
    const roles = Array.from({ length: count }, (_, n) => ROLES[payload.getUint8(at + 11 + 19 * n)]);
    at += 11 + 19 * count;
    const shown = ROLES.map((role) => [role, roles.indexOf(role)]).filter(([, n]) => n >= 0);
    return { rateHz, width, count, shown };
  });
}

function countsIn(payload, { width, count }, column) {
  const counts = [];
  for (let at = 6 + column * width; at + width <= payload.byteLength; at += width * count) {
    const top = payload.getInt16(at + width - 2, true);
    counts.push(width === 3 ? top * 256 + payload.getUint8(at) : top);
  }
  return counts;
}
