// A change in a card. docs/developers/benchmark.md has the method.
import { readFileSync } from 'node:fs';

import { Cards } from '../tests/support/cards.js';
import { expect, test } from '../tests/support/studio.js';
import { judge, median } from './measure.js';

const ROUNDS = 15;

/** The milliseconds from a new line in a list until the frame after the count of slots has changed. */
function timeChoice(list, value) {
  return list.evaluate(async (list, value) => {
    const count = () => document.querySelector('#slots-used').textContent;
    const [before, start] = [count(), performance.now()];
    list.value = value;
    list.dispatchEvent(new Event('change', { bubbles: true }));
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (count() === before);
    return performance.now() - start;
  }, value);
}

test('a change in a card of the fullest module of the reference house', async ({ open }) => {
  const studio = await open();
  const house = readFileSync('tests/house/heating.scn', 'utf8');
  await studio.openFile('heating.scn', house.replace('hall_night      = 22', 'hall_night      = 28'));
  await studio.tab('Functions');
  const cards = new Cards(studio);
  await cards.card('Heating zone').first().getByRole('button', { name: 'Change' }).click();
  // The page builds the other models in its first seconds.
  await studio.page.waitForTimeout(4000);
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    // The floor is colder than each of its set points, so the simulator heats it whenever that is allowed.
    const state = round % 2 ? 'on' : 'off';
    times.push(await timeChoice(cards.control('Heating is allowed'), state));
    await expect(cards.card('Heating zone').first().locator('.live')).toHaveText(`hall: ${state}`);
    await studio.page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)));
  }
  await studio.tab('Code');
  expect((await studio.save()).text).toContain('weekend: hall_weekend, allowed: off)');
  judge('a change in a card, in milliseconds', median(times), 100);
});
