// A stethoscope on the microphone input. Filters made for speech would remove a heart sound.
import { words } from "../page.js";

const UNPROCESSED = {
  echoCancellation: false,
  noiseSuppression: false,
  autoGainControl: false,
  voiceIsolation: false,
};

export async function connectMicrophone({ onSamples, onLost }) {
  const context = new AudioContext(); // before any wait, or Safari does not count the tap
  const stream = await navigator.mediaDevices.getUserMedia({ audio: UNPROCESSED }).catch(() => null);
  const track = stream?.getAudioTracks()[0];
  const close = () => {
    track?.stop();
    context.close();
  };
  if (!track || Object.keys(UNPROCESSED).some((name) => track.getSettings()[name])) {
    close();
    throw new Error(track ? words.processed : words.no_microphone);
  }
  await context.audioWorklet.addModule("/pages/record/collector.js");
  const collector = new AudioWorkletNode(context, "collector", { numberOfOutputs: 0 });
  context.createMediaStreamSource(stream).connect(collector);
  let kept = null;
  collector.port.onmessage = ({ data }) => {
    kept?.push(data);
    onSamples("pcg", context.sampleRate, data, false);
  };
  track.onended = track.onmute = onLost; // a phone call mutes it
  return {
    start: () => (kept = []),
    stop() {
      const pcg = wav(kept, context.sampleRate);
      kept = null;
      return { pcg };
    },
    close,
  };
}

// 32-bit floating point, since a stethoscope may use only the lowest bits of 16.
function wav(blocks, rateHz) {
  const bytes = blocks.reduce((sum, block) => sum + block.byteLength, 0);
  const [long, short] = [(...n) => Uint32Array.from(n), (...n) => Uint16Array.from(n)];
  const format = ["fmt ", long(16), short(3, 1), long(rateHz, 4 * rateHz), short(4, 32)];
  const parts = ["RIFF", long(36 + bytes), "WAVE", ...format, "data", long(bytes), ...blocks];
  return new File(parts, "stethoscope.wav", { type: "audio/wav" });
}
