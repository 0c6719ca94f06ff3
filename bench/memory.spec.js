// Whether editing leaks. docs/developers/benchmark.md has the method.
import { readFile } from 'node:fs/promises';

import { expect, test } from '../tests/support/studio.js';
import { judge, watchMemory } from './measure.js';

const EDITS = 10_000;
const WARM_UP = 1000;

/** Runs in the page, where an edit takes a fraction of the time. Each line replaces the one that the cursor ends. */
async function pasteEach(lines) {
  const [editor, channel] = [document.activeElement, new MessageChannel()];
  for (const [index, line] of lines.entries()) {
    // Nobody types faster than the storage writes. A queue of saves would be taken for a leak.
    while (index % 20 === 0 && document.querySelector('[data-testid=saving]').textContent !== 'saved') await new Promise(requestAnimationFrame);
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', line);
    editor.dispatchEvent(new KeyboardEvent('keydown', { key: 'Home', keyCode: 36, shiftKey: true, bubbles: true }));
    editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
    await new Promise((resolve) => {
      channel.port1.onmessage = resolve;
      channel.port2.postMessage(0);
    });
  }
}

/** `line` gives a last line that the page has not seen before. */
async function memoryOverEdits(open, heading, line) {
  test.setTimeout(1_200_000);
  const studio = await open({ before: watchMemory });
  const megabytes = async () => (await studio.page.evaluate(() => window.memoryBytes())) / 1e6;
  await studio.openFile('edited.scn', `${heading}\n${line(0)}`);
  await expect(studio.modules).toHaveText(['edited']);
  await studio.code.click();
  await studio.page.keyboard.press('Control+End');
  const lines = Array.from({ length: EDITS }, (_, index) => line(index + 1));
  await studio.page.evaluate(pasteEach, lines.slice(0, WARM_UP));
  const early = await megabytes();
  await studio.page.evaluate(pasteEach, lines.slice(WARM_UP));
  expect((await studio.save()).text).toBe(`${heading}\n${line(EDITS)}`);
  await studio.tab('Problems');
  await expect(studio.results).toContainText('No problems');
  console.log(`${early.toFixed(1)} MB after ${WARM_UP} edits, and ${(await megabytes()).toFixed(1)} MB after ${EDITS}`);
  judge('memory after ten times the edits', (await megabytes()) / early, 1.05);
}

test('10,000 edits of a register list', ({ open }) => {
  const list = Array.from({ length: 30 }, (_, n) => `register HR${4000 + n} "Value ${n}" scale 0.1`);
  // A model has a table as long as its highest address, so the addresses must not keep rising.
  return memoryOverEdits(open, `model modbus\n${list.join('\n')}`, (n) => `register IR${n % 50} "Level ${n}"`);
});

test('10,000 edits of a program and of its behaviours', async ({ open }) => {
  const example = await readFile('public/examples/en/hall.scn', 'utf8');
  await memoryOverEdits(open, example, (n) => `${n % 2 ? 'behaviour returns = to_caller; ' : ''}IR500 = ${n}`);
});
