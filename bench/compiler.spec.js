// Compiling and linting in the page. docs/developers/benchmark.md has the method.
import { readFileSync } from 'node:fs';

import { expect, test } from '../tests/support/studio.js';
import { judge, median, watchMemory } from './measure.js';

const ROUNDS = 15;

/** Sixteen slots of structured statements and spelled ones. */
const room = (n) => `
let button${n} = DI${(n % 8) + 1}    # at the door
let lamp${n} = Co${(n % 8) + 1}
var presses${n}, level${n}
when button${n} == 1 && presses${n} < 100 {
  lamp${n} = !lamp${n}
  presses${n} += 1
}
if IR11 > 400 + level${n} { level${n} = (IR11 * 9) / 5 + 320 } else { level${n} = 0 }
threshold(Co${(n % 8) + 9}, level${n}, at: 250, band: 10)
when presses${n} > 50 { lamp${n} = 0 }
IR500 = level${n} * 2 + presses${n} - IR12 / 4 + 1
test "room ${n}" { set button${n} = 1; wait 10ms; expect presses${n} == 1 }
`;

const program = (rooms) => `model ddm845r@3.31\n${Array.from({ length: rooms }, (_, n) => room(n)).join('')}`;

/** The median milliseconds of the compiles that follow key presses, and how far the page's memory grew. */
async function compile(open, text, check) {
  const studio = await open({ before: watchMemory });
  const memory = () => studio.page.evaluate(() => window.memoryBytes());
  await studio.openFile('first.scn', program(1));
  // The page builds the other models in its first seconds.
  await studio.page.waitForTimeout(4000);
  const before = await memory();
  await studio.openFile('full.scn', text);
  await check(studio);
  await studio.code.click();
  await studio.page.keyboard.press('Control+Home');
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await studio.page.keyboard.press('Enter');
    times.push(await studio.page.evaluate(() => performance.getEntriesByName('compile', 'measure')[0].duration));
  }
  const result = { time: median(times), memory: (await memory()) - before };
  console.log(`${text.length} bytes: ${result.time.toFixed(1)} ms, memory grew by ${result.memory} bytes`);
  await studio.page.context().close();
  return result;
}

test('compile and lint 128 slots, and ten times as much', async ({ open }) => {
  const tooLong = (studio) => expect(studio.results).toContainText('past the module');
  const full = await compile(open, program(8), (studio) => expect(studio.page.getByText('128 of 128 slots used')).toBeVisible());
  const tenfold = await compile(open, program(80), tooLong);
  const hundredfold = await compile(open, program(800), tooLong);
  judge('milliseconds', full.time, 10);
  judge('time at 10 x the text', tenfold.time / full.time, 12);
  // Memory grows in steps that are too coarse to show what the smallest text needs.
  judge('memory from 10 x to 100 x the text', hundredfold.memory / tenfold.memory, 12);
});

test('compile and lint the fullest module of the reference house, and ten times its text', async ({ open }) => {
  const heating = readFileSync('tests/house/heating.scn', 'utf8');
  const uses = heating.split('\n').filter((line) => !/^(model|input|output|parameter|var|stored|thing) /.test(line)).join('\n');
  const tenTimes = heating + `\n${uses}`.repeat(Math.ceil((9 * heating.length) / uses.length));
  const full = await compile(open, heating, (studio) => expect(studio.page.getByText(/^1\d\d of 114 slots used/)).toBeVisible());
  const tenfold = await compile(open, tenTimes, (studio) => expect(studio.results).toContainText('past the module'));
  judge('milliseconds', full.time, 16);
  judge('time at 10 x the text', tenfold.time / full.time, 12);
});
