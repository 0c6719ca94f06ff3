// The speed and the memory of a whole house in the simulator. docs/developers/benchmark.md has the method.
import { readFileSync } from 'node:fs';

import { expect, test } from '../tests/support/studio.js';
import { judge, median, runFor, watchMemory } from './measure.js';

const HOUSE = readFileSync(new URL('../public/examples/house/en.toml', import.meta.url), 'utf8');
const MODULES = 5;
const ROUNDS = [0, 1, 2];

/** So many houses on one line. A line has one master, so the other Gardens name no module. */
function houses(count) {
  const [start, end] = [HOUSE.indexOf('[[module]]'), HOUSE.lastIndexOf('[end]')];
  const copy = (number) =>
    HOUSE.slice(start, end)
      .replace(/^(\[\[module\]\]\nname = "\w+)/gm, `$1${number}`)
      .replace(/unit = (\d+)/g, (_, unit) => `unit = ${Number(unit) + MODULES * number}`)
      .replace(/^(when leaving\.|clocks ).*\n/gm, '');
  return HOUSE.slice(0, end) + Array.from({ length: count - 1 }, (_, index) => copy(index + 1)).join('') + HOUSE.slice(end);
}

/** The seconds that so much time takes, and the page's whole WebAssembly memory after three times that. */
async function measure(open, text, modules, time = '1d', elapsed = /^3d/) {
  const studio = await open({ before: watchMemory });
  await studio.openFile('house.scenarist', text);
  await expect(studio.modules).toHaveCount(modules);
  await studio.modules.filter({ hasText: 'Heating' }).first().click();
  await studio.tab('Debug');
  await studio.button('Pause').click();
  await expect(studio.page.locator('.panel')).not.toContainText('left out');
  const seconds = [];
  for (const round of ROUNDS) seconds[round] = await runFor(studio, time);
  // Nothing has stopped it early.
  await expect(studio.page.getByTestId('elapsed')).toHaveText(elapsed);
  const megabytes = (await studio.page.evaluate(() => window.memoryBytes())) / 1e6;
  await studio.page.close();
  console.log(`${modules} modules: ${median(seconds).toFixed(2)} s for ${time}, ${megabytes.toFixed(1)} MB`);
  return { seconds: median(seconds), megabytes };
}

test('a day of the reference house, and of ten', async ({ open }) => {
  test.setTimeout(900_000);
  const one = await measure(open, houses(1), MODULES);
  judge('seconds for a day of the house', one.seconds, 10);
  const ten = await measure(open, houses(10), 10 * MODULES);
  judge('time for ten times the modules', ten.seconds / one.seconds, 12);
  judge('memory for ten times the modules', ten.megabytes / one.megabytes, 12);
});

test('an hour of the house with a master that polls', async ({ open }) => {
  const polling = HOUSE.replace('\nlawn = ', '\nlawn = Heating.hall_floor > 5°C and ');
  expect(polling).not.toBe(HOUSE);
  await measure(open, polling, MODULES, '1h', /^3:00:/);
});
