// Modbus TCP, the bridge and the dashboard. docs/developers/benchmark.md has the method.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { promisify } from 'node:util';

import { openDashboard } from '../tests/support/dashboard.js';
import { listen } from '../tests/support/network.js';
import { bridge, ddl04er, emulator, programArea, pymodbusSlave, SCENARIST } from '../tests/support/processes.js';
import { expect, test } from '../tests/support/studio.js';
import { judge, median, timeSteps, watchMemory } from './measure.js';

const ROUNDS = 9;
const REQUESTS = 2000;
const SLOTS = Array.from({ length: 128 }, (_, slot) => [1, 4, 500 + slot, 4, 11, 5, 0, 5]);

async function timed(command, ...args) {
  const start = performance.now();
  const { stdout } = await promisify(execFile)(command, args, { env: { ...process.env, SCENARIST_DATA: test.info().outputPath() } });
  return { whole: performance.now() - start, stdout };
}

for (const delay of [0, 0.01]) {
  test(`reading 128 slots over TCP from a server that takes ${delay * 1000} ms more`, async ({ open, running }) => {
    const slave = await running(pymodbusSlave(ddl04er({ slots: SLOTS, delay })));
    const studio = await open();
    await studio.connectThrough(await running(bridge('--tcp', slave.address)));
    const times = { peer: [], peerWhole: [], command: [], page: [] };
    for (let round = 0; round < ROUNDS; round++) {
      const peer = await timed('python', 'tests/peers/read_tcp.py', slave.address, '34', '100', '2560');
      expect(JSON.parse(peer.stdout).words).toEqual(programArea(128, SLOTS));
      times.peer.push(JSON.parse(peer.stdout).seconds * 1000);
      times.peerWhole.push(peer.whole);
      const command = await timed(SCENARIST, 'download', '--tcp', slave.address, '--unit', '34');
      expect(command.stdout).toContain('IR627 = IR11 - 5');
      times.command.push(command.whole);
      await timeSteps(studio, [{ press: 'Read', sees: round ? 'holds the open program' : '128', at: '.toast' }]);
      await studio.button('Close').click();
      await studio.tab('Bus');
      const frames = (await studio.save('Export')).text.trim().split('\n').map((line) => line.split('\t'));
      const first = frames.findLastIndex(([, , meaning]) => /HR100\b/.test(meaning));
      expect(frames.length - first).toBe(44);
      times.page.push((frames.at(-1)[0] - frames[first][0]) * 1000);
      await studio.tab('Problems');
    }
    const [peer, peerWhole, command, page] = Object.values(times).map(median);
    console.log(`ms: pymodbus ${peer.toFixed(1)}, with its start ${peerWhole.toFixed(1)}; command line ${command.toFixed(1)}; page ${page.toFixed(1)}`);
    judge('command line / pymodbus, both from start to exit', command / peerWhole, 1.1);
    if (delay) judge('page through the bridge / pymodbus, first request to last reply', page / peer, 1.1);
  });
}

test('what the bridge adds to a request', async ({ open, running }) => {
  const echo = await running(listen((socket) => socket.setNoDelay().pipe(socket)));
  const socket = connect({ port: echo.port, host: '127.0.0.1', noDelay: true });
  const start = performance.now();
  for (let sent = 0; sent < REQUESTS; sent++) {
    socket.write(Buffer.alloc(12));
    await once(socket, 'data');
  }
  const direct = (performance.now() - start) / REQUESTS;
  socket.destroy();
  const [studio, { address }] = [await open(), await running(bridge('--tcp', echo.address))];
  const bridged = await studio.page.evaluate(async ([url, count]) => {
    const socket = Object.assign(new WebSocket(url), { binaryType: 'arraybuffer' });
    const reply = () => new Promise((resolve) => (socket.onmessage = resolve));
    await reply();
    const start = performance.now();
    for (let sent = 0; sent < count; sent++) {
      socket.send(new Uint8Array(12));
      await reply();
    }
    return (performance.now() - start) / count;
  }, [address.replace('#', '/'), REQUESTS]);
  console.log(`ms a request: direct ${direct.toFixed(3)}, from the page through the bridge ${bridged.toFixed(3)}`);
  judge('ms that the bridge adds', bridged - direct, 2);
});

test('a dashboard of 100 values keeps its size', async ({ open, running }, info) => {
  test.setTimeout(900_000);
  const source = `model ddl04er\n${Array.from({ length: 100 }, (_, index) => `IR${500 + 5 * index} = IR9020 & 1023`).join('\n')}\n`;
  await writeFile(info.outputPath('busy.scn'), source);
  const module = await running(emulator(info.outputPath('busy.scn'), '--tcp', '127.0.0.1:0'));
  const [studio, line] = [await open({ before: watchMemory }), await running(bridge('--tcp', module.address))];
  const kinds = ['lamp', 'number', 'gauge', 'bar', 'trend'];
  const widgets = Array.from({ length: 100 }, (_, index) => ({ kind: kinds[index % 5], name: `Value ${index}`, register: `IR${500 + 5 * index}` }));
  const tile = await openDashboard(studio, [{ name: 'Busy', source, via: `tcp://${module.address}`, widgets }]);
  // The open program would go on filling the workbench's history, which has a bound and a measure of its own.
  await studio.modules.click();
  await studio.button('Pause').click();
  await studio.button('Dashboard').click();
  await studio.button('Real modules').click();
  await studio.dialog.getByRole('textbox').fill(line.address);
  await studio.answer('OK');
  const devtools = await studio.page.context().newCDPSession(studio.page);
  const sizes = [];
  // By the first look, the trends and the bus console are full.
  for (const seconds of [320, 280]) {
    await studio.page.waitForTimeout(seconds * 1000);
    await expect(tile('Value 1')).toHaveText(/^Value 1\s*\d+Busy · IR505$/);
    await devtools.send('HeapProfiler.collectGarbage');
    const [heap, wasm, { nodes }] = [await devtools.send('Runtime.getHeapUsage'), await studio.page.evaluate(() => window.memoryBytes()), await devtools.send('Memory.getDOMCounters')];
    console.log(`MB: scripts ${(heap.usedSize / 1e6).toFixed(1)}, WebAssembly ${(wasm / 1e6).toFixed(1)}; ${nodes} nodes`);
    sizes.push(heap.usedSize + wasm);
  }
  judge('memory after ten minutes / after five', sizes[1] / sizes[0], 1.02);
});
