// Whether editing leaks. docs/developers/benchmark.md has the method.
import { expect, test } from '../tests/support/studio.js';
import { judge, watchMemory } from './measure.js';

const EDITS = 10_000;
const WARM_UP = 1000;

/** Each edit replaces the last line with one that the page has not seen before. */
async function memoryOverEdits(open, heading, line) {
  test.setTimeout(1_200_000);
  const studio = await open({ before: watchMemory });
  const { keyboard } = studio.page;
  const megabytes = async () => (await studio.page.evaluate(() => window.memoryBytes())) / 1e6;
  await studio.openFile('edited.scn', `${heading}\n${line(0)}`);
  await expect(studio.modules).toHaveText(['edited']);
  await studio.code.click();
  await keyboard.press('Control+End');
  let early;
  for (let edit = 1; edit <= EDITS; edit++) {
    await keyboard.press('Shift+Home');
    await keyboard.insertText(line(edit));
    if (edit === WARM_UP) early = await megabytes();
  }
  expect((await studio.save()).text).toBe(`${heading}\n${line(EDITS)}`);
  await studio.tab('Problems');
  await expect(studio.results).toContainText('No problems');
  console.log(`${early.toFixed(1)} MB after ${WARM_UP} edits, and ${(await megabytes()).toFixed(1)} MB after ${EDITS}`);
  judge('memory after ten times the edits', (await megabytes()) / early, 1.05);
}

test('10,000 edits of a register list', ({ open }) => {
  const list = Array.from({ length: 30 }, (_, n) => `register HR${4000 + n} "Value ${n}" scale 0.1`);
  return memoryOverEdits(open, `model modbus\n${list.join('\n')}`, (n) => `register IR${n} "Level ${n}"`);
});

test('10,000 edits of a program and of its behaviours', ({ open }) =>
  memoryOverEdits(open, 'model drm88r@4.1\nCo1 = DI1', (n) => `${n % 2 ? 'behaviour returns = to_caller; ' : ''}IR500 = ${n}`));
