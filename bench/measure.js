import { expect } from '../tests/support/studio.js';

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export function judge(name, figure, target, { atLeast = false } = {}) {
  const isMet = atLeast ? figure >= target : figure <= target;
  console.log(`${name}: ${figure.toFixed(3)}, at ${atLeast ? 'least' : 'most'} ${target}: ${isMet ? 'met' : 'MISSED'}`);
  expect.soft(isMet, name).toBe(true);
}

/**
 * The seconds, by the page's clock, to press each button and see its text appear, with no pause between.
 * An `expect` would poll, and each poll holds the page up for some 8 ms.
 */
export function timeSteps(studio, steps) {
  return studio.page.evaluate(async (steps) => {
    const start = performance.now();
    for (const { press, within = 'body', sees, at } of steps) {
      const buttons = [...document.querySelectorAll(`${within} button`)];
      await new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector(at)?.textContent.includes(sees)) return;
          observer.disconnect();
          resolve();
        });
        observer.observe(document.body, { subtree: true, childList: true, characterData: true });
        buttons.find((button) => button.textContent === press).click();
      });
    }
    return (performance.now() - start) / 1000;
  }, steps);
}

/** Seconds from OK in "Run until" until the simulator has stopped again. */
export async function runFor(studio, time) {
  await studio.button('Run until…').click();
  await studio.dialog.locator('input').fill(time);
  return studio.page.evaluate(async () => {
    const [start, state] = [performance.now(), document.querySelector('.transport .state')];
    const elapsed = () => document.querySelector('[data-testid=elapsed]').textContent;
    const before = elapsed();
    document.querySelector('dialog .primary').click();
    await new Promise((resolve) => {
      const look = () => elapsed() !== before && state.textContent.startsWith('Before') && resolve();
      new MutationObserver(look).observe(document.querySelector('.controls'), { subtree: true, characterData: true, childList: true });
    });
    return (performance.now() - start) / 1000;
  });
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
