// One dashboard on the simulator, the adapter, the bridge and Mosquitto.
import { execFileSync } from 'node:child_process';

import { joinBroker, openDashboard } from './support/dashboard.js';
import { listen, mosquitto } from './support/network.js';
import { bridge, BROKER_PASSWORD, drm88r, emulator, pymodbusSlave } from './support/processes.js';
import { expect, test } from './support/studio.js';

const TOPIC = 'Мой дом/Кухня/ADR:34';
const KITCHEN = {
  name: 'Kitchen',
  source: 'model ddl04er',
  unit: 34,
  widgets: [
    { kind: 'slider', name: 'Light', register: 'HR30', range: [0, 100], suffix: '0.1;%' },
    { kind: 'switch', name: 'Strip', register: 'Co2' },
    { kind: 'number', name: 'Погода', register: 'IR500', suffix: '0.1;°C' },
  ],
};
const dimmer = (...more) => emulator('--model', 'ddl04er', '--unit', '34', '--tcp', '127.0.0.1:0', ...more);
const publisher = (broker) => dimmer('--mqtt', broker.address, '--mqtt-user', 'house', '--topic', 'Мой дом/Кухня');
const level = (module) => JSON.parse(execFileSync('python', ['tests/peers/read_tcp.py', module.address, '34', '30', '1'])).words[0];

test('a dashboard is built with forms, runs on the simulator and is kept', async ({ open }) => {
  const studio = await open();
  await studio.openFile('floor.scn', 'model ddl04er\nlet wanted = IR500\nIR501 = wanted * 2\nCo9 = wanted > 2000\n');
  await studio.expectSaved();
  await studio.button('Dashboard').click();
  const tile = (name) => studio.page.locator('.tile', { hasText: name });
  const add = async (register, kind, fields) => {
    await studio.button('Add an indicator or regulator').click();
    await studio.dialog.getByLabel('Register or name').fill(register);
    await studio.dialog.getByLabel('Kind').selectOption({ label: kind });
    for (const [label, value] of Object.entries(fields)) await studio.dialog.getByLabel(label, { exact: true }).fill(value);
    await studio.answer('OK');
  };
  await add('HR2', 'Regulator: number', {});
  await expect(studio.dialog).toContainText('could cut the module off');
  await studio.answer('Cancel');
  await add('wanted', 'Regulator: number', { From: '5', To: '35', 'Multiplier;suffix': '0.01;°C' });
  await add('IR501', 'Indicator: bar', { Title: '<img src=x>', From: '0', To: '9000', Colour: '#ff0000' });
  await add('Co9', 'Indicator: on/off', { Title: 'Warm' });

  const set = async (value) => {
    await tile('wanted').getByRole('textbox').fill(value);
    await tile('wanted').getByRole('button', { name: 'Set' }).click();
  };
  await set('40');
  await expect(tile('wanted')).toContainText('from 5.00 to 35.00');
  await set('22,5');
  await expect(studio.page.locator('.tile output')).toHaveText(['22.50 °C', '4500', 'On']);
  await expect(tile('<img src=x>').locator('.drawing')).toHaveAttribute('style', /--share: 0\.500/);
  await expect(tile('<img src=x>')).toHaveCSS('border-top-color', 'rgb(255, 0, 0)');

  await tile('Warm').getByRole('button', { name: 'Change' }).click();
  await studio.dialog.getByLabel('Position').selectOption({ index: 0 });
  await studio.answer('OK');
  await tile('wanted').getByRole('button', { name: 'Remove' }).click();
  await studio.news.getByRole('button').first().click();
  await expect(studio.page.locator('.tile')).toHaveCount(3);
  await studio.expectSaved();
  await studio.page.reload();
  await studio.button('Dashboard').click();
  await expect(studio.page.locator('.tile h3')).toHaveText(['Warm', 'wanted', '<img src=x>']);
});

test('it reads and switches modules on the adapter and behind the bridge together', async ({ open, running }) => {
  const [relays, module] = [await running(pymodbusSlave(drm88r({ inputs: { 11: [2260], 9000: [4, 1, 0, 7] } }))), await running(dimmer())];
  const [studio, line] = [await open({ pty: relays.pty }), await running(bridge('--tcp', module.address))];
  const hall = { name: 'Hall', source: 'model drm88r', widgets: [{ kind: 'gauge', name: 'Floor', register: 'IR11', suffix: '0.01;°C' }, { kind: 'field', name: 'Goal', register: 'HR3500' }] };
  const tile = await openDashboard(studio, [hall, { ...KITCHEN, via: `tcp://${module.address}` }]);
  await expect(tile('Light').locator('output')).toHaveText('0.0 %');
  await studio.button('Real modules').click();
  await expect(studio.dialog).toContainText(`scenarist bridge --tcp ${module.address}`);
  await studio.dialog.getByRole('textbox').fill(line.address);
  await studio.answer('OK');
  await expect(tile('Floor').locator('output')).toHaveText('22.60 °C');
  await tile('Light').getByRole('slider').fill('42.5');
  await tile('Goal').getByRole('textbox').fill('7');
  await tile('Goal').getByRole('button', { name: 'Set' }).click();
  await expect(tile('Light').locator('output')).toHaveText('42.5 %');
  await expect(tile('Goal').locator('output')).toHaveText('7');
  expect([level(module), (await relays.state()).writes]).toEqual([425, [[3500, 7]]]);

  module.signal('SIGKILL');
  await expect(studio.page.locator('.dashboard')).toContainText(`Kitchen: tcp://${module.address} refused the connection`);
  await expect(tile('Light')).toContainText('stale');
  await expect(tile('Light').getByRole('slider')).toBeDisabled();
  await expect(tile('Floor')).not.toContainText('stale');

  await studio.connect();
  await expect(studio.connection).toContainText('DRM88R');
  await expect(tile('Floor')).toContainText('stale');
  await expect(studio.button('Start reading')).toBeVisible();
});

test('a slider reaches the virtual module through Mosquitto, and no old command is replayed', async ({ open, running }) => {
  const broker = await running(mosquitto());
  broker.publish(`${TOPIC}/HR30/set`, '999', '--retain');
  broker.publish(`${TOPIC}/Погода`, '22.6 °C', '--retain');
  broker.publish('<b>x</b>/<img src=x>/ADR:1/<i>', '<script>alert(1)</script>', '--retain');
  const [heard, module, studio] = [broker.subscribe(), await running(publisher(broker)), await open()];
  const [tile, page] = [await openDashboard(studio, [KITCHEN]), studio.page.locator('.dashboard')];
  await studio.button('MQTT').click();
  await joinBroker(studio, { url: broker.url, password: 'wrong' });
  await expect(page).toContainText('did not accept the login and password');
  await studio.button('Connect to a broker').click();
  await joinBroker(studio, broker);
  await expect(page.locator('.published', { hasText: '<b>x</b>/<img src=x>/ADR:1' })).toContainText('<script>alert(1)</script>');
  await expect(tile('Light')).toContainText('no topic chosen');

  const published = page.locator('.published', { hasText: TOPIC });
  await expect(published).toContainText('HR34');
  await published.getByLabel('In this project it is').selectOption({ label: 'Kitchen' });
  await expect(tile('Погода')).toContainText(/22\.6 °C.*retained/s);
  await expect(tile('Light').locator('output')).toHaveText('0.0 %');
  await tile('Light').getByRole('slider').fill('42.5');
  await expect(tile('Light').locator('output')).toHaveText('42.5 %');
  expect(level(module)).toBe(425);
  await published.locator('li', { hasText: 'COIL2' }).getByRole('button', { name: 'On' }).click();
  await expect(tile('Strip').locator('output')).toHaveText('On');
  for (const line of ['HR30/set 425', 'HR30 425', 'COIL2/on 1', 'COIL2 1', 'DI1 ', 'IR11 ']) await expect.poll(heard).toContain(`${TOPIC}/${line}`);

  await broker.kill();
  await expect(page).toContainText('The broker does not answer');
  await expect(tile('Light')).toContainText('stale');
  await expect(tile('Light').getByRole('slider')).toBeDisabled();
  await tile('Light').getByRole('slider').evaluate((slider) => {
    slider.closest('fieldset').disabled = false;
    slider.value = '90';
    slider.dispatchEvent(new Event('change', { bubbles: true }));
  });
  await expect(studio.news).toContainText('will not be sent later');
  await broker.start();
  const since = broker.subscribe();
  await expect(tile('Light')).not.toContainText('stale');
  await expect.poll(since).toContain(`${TOPIC}/HR30 425`);
  expect([since().includes('/set'), level(module)]).toEqual([false, 425]);
  await studio.button('All modules').click();
  const kept = (await studio.save('Download the project')).text + (await studio.page.evaluate(() => JSON.stringify(localStorage)));
  expect([kept.includes(TOPIC), kept.includes(BROKER_PASSWORD)]).toEqual([true, false]);
});

test('a broker with no WebSocket listener is reached through the bridge', async ({ open, running }) => {
  const broker = await running(mosquitto());
  const [module, line, studio] = [await running(publisher(broker)), await running(bridge('--mqtt', broker.address)), await open()];
  const tile = await openDashboard(studio, [{ ...KITCHEN, topic: TOPIC }]);
  await studio.button('MQTT').click();
  await joinBroker(studio, { bridge: line });
  await tile('Light').getByRole('slider').fill('10');
  await expect.poll(() => level(module)).toBe(100);
  await broker.kill();
  await expect(studio.page.locator('.dashboard')).toContainText('The broker does not answer');
  line.signal('SIGKILL');
  await expect(studio.page.locator('.dashboard')).toContainText('The bridge does not answer');
});

test('a broker that stays silent behind the bridge is tried again, and the bridge is not blamed', async ({ open, running }) => {
  const silent = await running(listen((socket) => socket.resume()));
  const [line, studio] = [await running(bridge('--mqtt', silent.address)), await open()];
  await openDashboard(studio, [KITCHEN]);
  await studio.button('MQTT').click();
  await joinBroker(studio, { bridge: line });
  await expect.poll(() => silent.sockets.size).toBe(2);
  await expect(studio.page.locator('.dashboard')).toContainText('The broker does not answer');
});
