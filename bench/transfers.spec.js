// The speed targets, against a slave behind a paced wire. docs/developers/benchmark.md has the method.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

import { drm88r, programArea, pymodbusSlave, SCENARIST } from '../tests/support/processes.js';
import { test as base, expect } from '../tests/support/studio.js';
import { judge, median, timeSteps } from './measure.js';

const ROUNDS = 3;
/** Every slot is in use, from `IR500 = IR11 - 5` on. */
const SLOTS = Array.from({ length: 114 }, (_, slot) => [1, 4, 500 + slot, 4, 11, 5, 0, 5]);
const WORDS = programArea(114, SLOTS);
const LAST_LINE = 'IR613 = IR11 - 5';

const run = promisify(execFile);

const test = base.extend({
  /** Measures `work` on a new module, at the far end of a new wire. */
  async onWire({ running }, use) {
    await use(async (baud, work) => {
      const slave = await running(pymodbusSlave(drm88r({ slots: SLOTS })));
      const wire = spawn('python', ['bench/wire.py', slave.pty, baud], { stdio: ['ignore', 'pipe', 'inherit'] });
      try {
        const [pty] = await once(createInterface({ input: wire.stdout }), 'line');
        return await work({ pty, baud, slave });
      } finally {
        wire.kill();
      }
    });
  },

  /** The same in a new browser, whose adapter is that wire. */
  async inBrowser({ onWire, open }, use) {
    await use((baud, work) => onWire(baud, async (bus) => {
      const studio = await open({ pty: bus.pty });
      return work(studio, bus).finally(() => studio.page.context().close());
    }));
  },
});

async function readInPage(studio, { baud }) {
  await studio.button('Connect').click();
  await studio.dialog.getByLabel('Baud rate').selectOption(String(baud));
  const seconds = await timeSteps(studio, [
    { press: 'Connect', within: 'dialog', sees: 'DRM88R', at: '[data-testid=connection]' },
    { press: 'Read', sees: 'Read from the module', at: '.toast' },
  ]);
  expect((await studio.save()).text).toContain(LAST_LINE);
  return seconds;
}

async function readInCommandLine({ pty }) {
  const data = await mkdtemp(path.join(os.tmpdir(), 'bench-'));
  try {
    const start = performance.now();
    const { stdout } = await run(SCENARIST, ['download', '--port', pty], { env: { ...process.env, SCENARIST_DATA: data } });
    const seconds = (performance.now() - start) / 1000;
    expect(stdout).toContain(LAST_LINE);
    return seconds;
  } finally {
    await rm(data, { recursive: true });
  }
}

async function readWithPymodbus({ pty }) {
  const { seconds, words } = JSON.parse((await run('python', ['bench/read.py', pty])).stdout);
  expect(words).toEqual(WORDS);
  return seconds;
}

async function readWithModbusWebserial({ page }, { baud }) {
  await page.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.route('**/peer.js', (route) => route.fulfill({ path: fileURLToPath(import.meta.resolve('modbus-webserial')) }));
  await page.goto(new URL('/blank', page.url()).href);
  const { seconds, words } = await page.evaluate(async (baudRate) => {
    const { ModbusRTU } = await import('/peer.js');
    const [start, words] = [performance.now(), []];
    const client = await ModbusRTU.openWebSerial({ baudRate, stopBits: 2, timeout: 2000 });
    client.setID(1);
    for (let address = 100; address < 2380; address += 120) words.push(...(await client.readHoldingRegisters(address, 120)).data);
    return { seconds: (performance.now() - start) / 1000, words };
  }, baud);
  expect(words).toEqual(WORDS);
  return seconds;
}

async function changeConstant(studio, bus) {
  await readInPage(studio, bus);
  await studio.openFile('changed.scn', (await studio.save()).text.replace('IR11 - 5', 'IR11 - 6'));
  await expect(studio.code).toContainText(/IR11\s-\s6/);
  const seconds = await timeSteps(studio, [
    { press: 'Upload', sees: 'Write the change', at: 'dialog' },
    { press: 'Write the change', sees: 'verified, saved', at: '.toast' },
  ]);
  expect((await bus.slave.state()).flash.slice(100, 2380)).toEqual(WORDS.with(7, 6));
  return seconds;
}

/** From the write that stops the program to the last save. */
async function replaceThreeSlots(studio, bus) {
  await readInPage(studio, bus);
  const changed = (await studio.save()).text.replace(/IR(507|527|547) = IR11 - 5/g, 'IR$1 = IR11 + 9');
  await studio.openFile('changed.scn', changed);
  await expect(studio.code).toContainText(/IR11\s\+\s9/);
  await studio.upload();
  const { writes, writeTimes } = await bus.slave.state();
  expect(writes.map(([register]) => register)).toEqual([2691, 240, 640, 1040, 92, 5678, 2691, 92]);
  return writeTimes.at(-1) - writeTimes[0];
}

async function findModule(studio) {
  await studio.button('Connect').click();
  await studio.answer('Scan the bus…');
  await expect(studio.button('Scan')).toBeVisible();
  return timeSteps(studio, [{ press: 'Scan', sees: 'drm88r', at: '.found' }]);
}

/** The median seconds of each contender. They take turns, so that a busy spell falls on all of them. */
async function medians(contenders) {
  const times = Object.keys(contenders).map((name) => ({ name, rounds: [] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, rounds } of times) rounds.push(await contenders[name]());
  }
  return times.map(({ name, rounds }) => {
    const middle = median(rounds);
    console.log(`${name}: ${middle.toFixed(3)} s (${rounds.map((seconds) => seconds.toFixed(3)).join(', ')})`);
    return middle;
  });
}

test('read 114 slots at 9600', async ({ onWire, inBrowser }) => {
  const [peer, page, commandLine] = await medians({
    pymodbus: () => onWire(9600, readWithPymodbus),
    page: () => inBrowser(9600, readInPage),
    'command line': () => onWire(9600, readInCommandLine),
  });
  judge('page / pymodbus', page / peer, 1.1);
  judge('command line / pymodbus', commandLine / peer, 1.1);
});

test('read 114 slots at 115200', async ({ inBrowser }) => {
  const [peer, page] = await medians({
    'modbus-webserial': () => inBrowser(115200, readWithModbusWebserial),
    page: () => inBrowser(115200, readInPage),
  });
  judge('page / modbus-webserial', page / peer, 1.25);
});

test('change a constant at 9600', async ({ inBrowser }) => {
  const [page] = await medians({ page: () => inBrowser(9600, changeConstant) });
  judge('seconds', page, 0.5);
});

test('the stop while three slots are replaced at 9600', async ({ inBrowser }) => {
  const [page] = await medians({ page: () => inBrowser(9600, replaceThreeSlots) });
  // This slave saves at once, and a DRM88R takes up to 0.32 s each time.
  judge('seconds, with two saves added', page + 0.64, 2.5);
});

test('find a module on factory settings', async ({ inBrowser }) => {
  const [page] = await medians({ page: () => inBrowser(9600, findModule) });
  judge('seconds', page, 2);
});
