// A stand-in for Web Bluetooth. The test calls `radio.play` with bytes, which come 20 at a time.
window.radio = (() => {
  const line = Object.assign(new EventTarget(), { startNotifications: async () => {} });
  const service = {
    uuid: "0000ffe0-0000-1000-8000-00805f9b34fb",
    getCharacteristic: async (uuid) => uuid.startsWith("0000ffe1") && line,
  };
  const gatt = { connect: async () => gatt, getPrimaryServices: async () => [service], disconnect() {} };
  const device = Object.assign(new EventTarget(), { gatt });
  Object.defineProperty(navigator, "bluetooth", { value: { requestDevice: async () => device } });
  return {
    play(bytes) {
      for (let at = 0; at < bytes.length; at += 20) {
        line.value = new DataView(Uint8Array.from(bytes.slice(at, at + 20)).buffer);
        line.dispatchEvent(new Event("characteristicvaluechanged"));
      }
    },
    drop: () => device.dispatchEvent(new Event("gattserverdisconnected")),
  };
})();
