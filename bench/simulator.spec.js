// The simulator's speed and memory. docs/developers/benchmark.md has the method.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

import { SCENARIST } from '../tests/support/processes.js';
import { expect, test } from '../tests/support/studio.js';
import { judge, median, runFor, watchMemory } from './measure.js';

const ROUNDS = [0, 1, 2];

/** Six slots that change something on every pass, so that no time can be skipped. */
const busy = (n) => `IR${500 + n} += 1
IR${530 + n} = IR${500 + n} * 3
if IR${530 + n} > 1000 { IR${560 + n} = 1 }
IR${590 + n} = IR${530 + n} & 255
threshold(IR${620 + n}, IR${590 + n}, at: 128, band: 10)
toggle(IR${650 + n}, DI${(n % 8) + 1})
`;
const BUSY = `model drm88r\n${Array.from({ length: 19 }, (_, n) => busy(n)).join('')}`;
const BUSY_SECONDS = 36_000;

const WEEK = `model drm88r
var mornings
at 07:00 { Tim0 = 20min; mornings += 1 }
Co1 = Tim0 > 0
at 19:30 Mon..Fri { Co2 = 1 }
at 23:00 { Co2 = 0 }
test "a week" { clock 2026-01-05 00:00:00; wait 7d; expect mornings == 7 }`;

const ROOM = `model drm88r
setting HR5 = 254
thing room(heater: Co1, sensor: IR11)
if IR11 < 208 { Co1 = 1 } else if IR11 > 212 { Co1 = 0 }
`;

function secondsOfCommand(source, file) {
  writeFileSync(file, source);
  return median(
    ROUNDS.map(() => {
      const start = performance.now();
      execFileSync(SCENARIST, ['test', file]);
      return (performance.now() - start) / 1000;
    }),
  );
}

async function paused(open, source) {
  const studio = await open({ before: watchMemory });
  await studio.openFile('bench.scn', source);
  await studio.tab('Debug');
  await studio.button('Pause').click();
  return studio;
}

async function medianRun(studio, time) {
  const seconds = [];
  for (const round of ROUNDS) seconds[round] = await runFor(studio, time);
  return median(seconds);
}

test('plain stepping of a full, busy program', async ({ open }, info) => {
  const speedUp = (seconds) => BUSY_SECONDS / seconds;
  const native = speedUp(secondsOfCommand(`${BUSY}test "busy" { wait ${BUSY_SECONDS}s }`, info.outputPath('busy.scn')));
  const studio = await paused(open, BUSY);
  await expect(studio.page.getByText('114 of 114 slots used')).toBeVisible();
  console.log(`with the waveforms that the page suggests: ${speedUp(await medianRun(studio, `${BUSY_SECONDS}s`)).toFixed(0)}`);
  // The command line records none.
  await studio.tab('Waveforms');
  const remove = studio.page.locator('.lanes').getByRole('button', { name: 'Remove' });
  while (await remove.count()) await remove.first().click();
  await studio.tab('Debug');
  const page = speedUp(await medianRun(studio, `${BUSY_SECONDS}s`));
  console.log(`native: ${native.toFixed(0)} times as fast as the module`);
  judge('times as fast as the module, in the page', page, 5000, { atLeast: true });
  judge('page to native', page / native, 0.5, { atLeast: true });
});

// eslint-disable-next-line no-empty-pattern -- Playwright reads a test's needs from this pattern.
test('a week of a daily schedule', ({}, info) => {
  judge('seconds', secondsOfCommand(WEEK, info.outputPath('week.scn')), 2);
});

test('a day of a thermostat with its room', async ({ open }) => {
  judge('seconds', await medianRun(await paused(open, ROOM), '1d'), 2);
});

test('the page answers at top speed', async ({ open }) => {
  const studio = await paused(open, BUSY);
  await studio.page.getByLabel('Speed').selectOption('fastest');
  await studio.button('Run').click();
  await studio.page.evaluate(() => {
    window.delays = [];
    const note = ({ timeStamp }) => requestAnimationFrame(() => window.delays.push(performance.now() - timeStamp));
    document.addEventListener('pointerdown', note);
  });
  for (let press = 0; press < 40; press++) await studio.key('DI1').click({ delay: 37 });
  const delays = await studio.page.evaluate(() => window.delays);
  console.log(`median: ${median(delays).toFixed(1)} ms`);
  judge('the slowest of 40 presses, in milliseconds', Math.max(...delays), 50);
});

test('history stays bounded', async ({ open }) => {
  const studio = await paused(open, 'model drm88r\nvar seconds\nevery 1s { seconds += 1; Co1 = !Co1 }');
  const megabytes = async () => (await studio.page.evaluate(() => window.memoryBytes())) / 1e6;
  await runFor(studio, '2d');
  const first = await megabytes();
  await runFor(studio, '18d');
  judge("megabytes of the page's whole WebAssembly memory", await megabytes(), 200);
  judge('memory after ten times the time', (await megabytes()) / first, 1);
});
