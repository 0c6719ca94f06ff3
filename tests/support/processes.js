// The programs that tests talk to, each on a pseudo-terminal of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

export const SCENARIST = `${process.env.CARGO_TARGET_DIR ?? 'target'}/debug/scenarist`;

/** Starts a program whose first line of output is the path of its terminal. */
async function serve(command, args) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextLine = async () => (await lines.next()).value;
  return {
    pty: await nextLine(),
    async state() {
      child.stdin.write('\n');
      return JSON.parse(await nextLine());
    },
    /** Takes the terminal away as an unplugged adapter does, and gives the path of a new one. */
    replug() {
      child.stdin.write('replug\n');
      return nextLine();
    },
    signal: (name) => child.kill(name),
    async stop() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}

export const emulator = (...args) => serve(SCENARIST, ['emulate', ...args]);

export const pymodbusSlave = (config) => serve('python', ['tests/peers/slave.py', JSON.stringify(config)]);

export const pymodbusValve = () => serve('python', ['-B', 'tests/peers/valve.py']);

/** The holding registers of a program area, from `{ slot: words }`. */
export function programArea(count, slots = {}) {
  return Array.from({ length: count * 20 }, (_, index) => slots[Math.floor(index / 20)]?.[index % 20] ?? 0);
}

/** The registers that a DRM88R with firmware 4.1 was seen to have. */
export function drm88r({ slots, mode = 1, ...rest } = {}) {
  return { holding: { 92: [0], 100: programArea(114, slots), 2691: [mode] }, inputs: { 9000: [4, 1, 0, 7], 9018: [0] }, ...rest };
}
