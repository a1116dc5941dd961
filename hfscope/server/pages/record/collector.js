// Runs on the audio thread, and hands the microphone's samples to the page in blocks.
const BLOCK = 2048;

registerProcessor(
  "collector",
  class extends AudioWorkletProcessor {
    samples = [];

    process([[channel]]) {
      if (channel) this.samples.push(...channel);
      if (this.samples.length >= BLOCK) this.port.postMessage(Float32Array.from(this.samples.splice(0)));
      return true;
    }
  },
);
