// The page, over Chromium's own Web Serial, against the stock firmware with its relay pins watched.
import { stockFirmware } from '../support/processes.js';
import { expect, test } from '../support/studio.js';

const THERMOSTAT = 'model drm88r@4.1\nsetting HR5 = 251\nif IR13 < 900 { Co4 = 1 } else if IR13 > 1100 { Co4 = 0 }\n';

test('a thermostat rests through its upload and a power cut, and heats a cold room', async ({ open, running }) => {
  const module = await running(stockFirmware('drm88r@4.1'));
  await module.ask('level', 3, 1000);
  await module.ask('live', true);
  const studio = await open({ pty: module.pty });
  await studio.type(THERMOSTAT);
  await studio.connect();
  await studio.upload();

  await module.ask('live', false);
  await module.ask('run', 1000);
  await module.ask('cut_power', true);
  await module.ask('run', 1000);
  const [, edges] = await module.ask('edges');
  expect(edges.filter(([, , level]) => level === 1)).toEqual([]);
  expect(await module.ask('pin', 4)).toBe(0);

  await module.ask('level', 3, 800);
  await module.ask('run', 200);
  expect(await module.ask('pin', 4)).toBe(1);
});
