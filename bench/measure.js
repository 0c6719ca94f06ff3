import { expect } from '../tests/support/studio.js';

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export function judge(name, figure, target, { atLeast = false } = {}) {
  const isMet = atLeast ? figure >= target : figure <= target;
  console.log(`${name}: ${figure.toFixed(3)}, at ${atLeast ? 'least' : 'most'} ${target}: ${isMet ? 'met' : 'MISSED'}`);
  expect.soft(isMet, name).toBe(true);
}

/** Runs before the page does, and lets it be asked how large its WebAssembly memory is. */
export function watchMemory() {
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (...given) => {
    const result = await instantiate(...given);
    window.memoryBytes = () => result.instance.exports.memory.buffer.byteLength;
    return result;
  };
}
