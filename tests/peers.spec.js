// The command line against other people's Modbus code, so that a mistake cannot be shared by both ends.
import { execFileSync } from 'node:child_process';

import { drm88r, emulator, pymodbusSlave, SCENARIST } from './support/processes.js';
import { expect, test } from './support/studio.js';

const HALL = 'tests/programs/hall.scn';
const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe', env: { ...process.env, SCENARIST_DATA: test.info().outputPath() } });

test('mbpoll reads and writes the emulator', async ({ running }) => {
  const { pty } = await running(emulator('--model', 'drm88r', HALL));
  const mbpoll = (options, ...values) => {
    const output = run('mbpoll', ...`-m rtu -b 9600 -P none -s 2 -0 -1 -o 5 ${options}`.split(' '), pty, ...values);
    return [...output.matchAll(/^\[\d+\]:\s+(\d+)/gm)].map((match) => Number(match[1]));
  };
  expect(mbpoll('-t 3 -r 9000 -c 4')).toEqual([4, 1, 0, 7]);
  expect(mbpoll('-t 4 -r 100 -c 6')).toEqual([14, 1, 1, 2, 1, 1]);
  expect(mbpoll('-t 1 -r 1 -c 2')).toEqual([1, 1]);

  mbpoll('-t 4 -r 160', '1', '1', '5', '1', '9');
  mbpoll('-t 0 -r 9', '1');
  await expect.poll(() => mbpoll('-t 0 -r 4 -c 3')).toEqual([0, 1, 0]);
  mbpoll('-t 0 -r 7', '1', '1');
  mbpoll('-t 4 -r 3500', '1234');
  expect([...mbpoll('-t 4 -r 9'), ...mbpoll('-t 3 -r 500')]).toEqual([0b1101_0000, 1234]);
  expect(() => mbpoll('-t 0 -r 24')).toThrow(/Illegal data address/);
});

test('the command line uploads to pymodbus and downloads from it', async ({ running }) => {
  const slave = await running(pymodbusSlave(drm88r({ slots: { 113: [12] } })));
  expect(run(SCENARIST, 'download', '--port', slave.pty)).toBe('model drm88r@4.1\n\n113: return()\n');
  run(SCENARIST, 'upload', HALL, '--port', slave.pty, '--yes');
  const { flash } = await slave.state();
  expect([flash.slice(100, 106), flash[2360], flash[2691]]).toEqual([[14, 1, 1, 2, 1, 1], 0, 1]);
});

test('pymodbus drives the virtual valve', async ({ running }) => {
  const { pty } = await running(emulator('--model', 'valve'));
  expect(JSON.parse(run('python', '-B', 'tests/peers/valve.py', pty))).toEqual({ exceptions: [1, 1, 2, 3], acknowledgedBy: 1, positions: [90, 90] });
});
