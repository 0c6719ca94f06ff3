// The valve, the RegMik and any other device, over Chromium's own Web Serial.
import { writeFileSync } from 'node:fs';

import { emulator, pymodbusValve } from './support/processes.js';
import { expect, test } from './support/studio.js';

const gauge = (studio, name) => studio.page.locator('.face dt').getByText(name, { exact: true }).locator('+ dd');

async function enter(field, value) {
  await field.fill(value);
  await field.press('Enter');
}

test('the page drives a pymodbus slave that holds the valve’s map', async ({ open, running }) => {
  const slave = await running(pymodbusValve());
  const studio = await open({ pty: slave.pty });
  await studio.connect();
  await expect(studio.connection).toContainText('Valve');
  await studio.button('Real module').click();
  await expect(gauge(studio, 'Supply, T1')).toHaveText('32.5 °C');
  await expect(gauge(studio, 'Warnings')).toHaveText('The valve is stuck; Flushing');
  await expect(gauge(studio, 'Leak')).toContainText('Found');
  await studio.tab('Waveforms');
  await expect(studio.page.locator('.lanes li', { hasText: 'Return, T2' }).locator('.value')).toHaveText('28.1');

  const wanted = studio.page.locator('.face').getByLabel('Set T2');
  await enter(wanted, '100,5');
  await expect(gauge(studio, 'Set T2')).toContainText('Use a value from 1.0 to 100.0.');
  await enter(wanted, '31,5');
  await expect(wanted).toHaveValue('31.5');
  await studio.page.locator('.face').getByLabel('Mode').selectOption('Hold T2');
  await expect(studio.page.locator('.face').getByLabel('Mode')).toHaveValue('3');
  await studio.button('Factory reset').click();
  await expect(studio.dialog).toContainText('All settings are lost');
  await studio.answer('Cancel');
  await studio.button('Clear the warnings').click();
  await expect(studio.news).toContainText('has taken the command');
  expect((await slave.state()).writes).toEqual([[0x23, 315], [0x20, 3], [0x32, 4]]);
});

test('a mixed bus is scanned, each device gets a set point, and its backup is restored', async ({ open, running }, info) => {
  test.slow();
  writeFileSync(info.outputPath('bus.scn'), 'model drm88r\nCo1 = DI1\npeer valve at 2\npeer regmik at 3');
  const studio = await open({ pty: (await running(emulator(info.outputPath('bus.scn')))).pty });
  await studio.command('Add from a scan');
  await studio.dialog.getByLabel('To unit').fill('3');
  await studio.answer('Scan');
  await expect(studio.dialog.getByRole('listitem')).toHaveText([/unit 1.*drm88r/, /unit 2.*valve/, /unit 3.*regmik/]);
  await studio.answer('Add to the project');
  await studio.button('Read all').click();
  await expect(studio.page.locator('.modules td:last-child')).toHaveText(Array(3).fill('As in the project'));

  for (const [index, page, name, old] of [[0, 'Inputs', 'HR6', '1000'], [1, 'Control', 'Set T2', '25.0'], [2, 'Channel 2', 'set point', '25.0']]) {
    await studio.modules.nth(index).click();
    await studio.connect();
    await studio.tab('Module');
    const backup = await studio.save('Save a backup file');
    await studio.button(page).click();
    const field = studio.page.locator('.setting-form').getByLabel(name);
    await expect(field).toHaveValue(old);
    await enter(field, '42,0');
    await expect(studio.news).toContainText('written, verified and saved');
    await studio.button('Overview').click();
    await studio.openFile(backup.name, backup.text);
    await expect(studio.dialog.locator('.changes tbody tr')).toHaveText([new RegExp(`42.*${old}`)]);
    await studio.dialog.locator('.primary').click();
    await expect(studio.news).toContainText('The backup is restored');
    await studio.button(page).click();
    await expect(field).toHaveValue(old);
    await studio.button('Disconnect').click();
  }
});

test('the simulated controller heats to its set point, and 0x7FF5 is no temperature', async ({ open }) => {
  const studio = await open();
  await studio.openFile('c.scn', 'model regmik\ntest "no sensor" { set HR36 = 0x7FF5; wait 2s; expect HR36 == 0 }');
  await enter(studio.page.getByLabel('Channel 1: set point'), '35,5');
  await studio.expectRelay('Co0', 'on');
  await studio.page.getByLabel('Speed').selectOption('fastest');
  await expect(gauge(studio, 'Channel 1: temperature')).toHaveText(/^3[56]\.\d °C$/);
  await studio.results.getByRole('button', { name: 'Show' }).click();
  await expect(gauge(studio, 'Channel 2: temperature')).toHaveText('not available');
});

test('8M1 reopens the port with the parities that mark the address, and says what to try', async ({ open, running }) => {
  const watch = () => {
    const [{ open, setSignals }, { write }] = [SerialPort.prototype, WritableStreamDefaultWriter.prototype];
    const line = {};
    window.sent = [];
    SerialPort.prototype.open = function (options) {
      line.parity = options.parity;
      return open.call(this, options);
    };
    SerialPort.prototype.setSignals = function (signals) {
      line.isReady = signals.dataTerminalReady;
      return setSignals.call(this, signals);
    };
    WritableStreamDefaultWriter.prototype.write = function (bytes) {
      window.sent.push(...Array.from(bytes, (byte) => ({ byte, ...line })));
      return write.call(this, bytes);
    };
  };
  const studio = await open({ pty: (await running(emulator('--model', 'regmik'))).pty, before: watch });
  await studio.openFile('c.scn', 'model regmik');
  await expect(studio.modules).toHaveCount(1);
  await studio.connect({ unit: 7 });
  await expect(studio.dialog).toContainText('Try the format 8M1');
  await studio.answer('Close');
  await studio.page.evaluate(() => (window.sent = []));
  await studio.button('Connect').click();
  await studio.dialog.getByLabel('Format').selectOption('8M1');
  await expect(studio.dialog.getByText('untried on hardware')).toBeVisible();
  await studio.answer('Connect');
  await expect(studio.dialog).toContainText(/may not bear those gaps.*try the command line/);
  const frame = (await studio.page.evaluate(() => window.sent)).slice(0, 8);
  const ninth = ({ byte, parity }) => (byte.toString(2).replaceAll('0', '').length + { even: 0, odd: 1 }[parity]) % 2;
  expect(frame.map(({ byte }) => byte)).toEqual([7, 3, 0, 0, 0, 1, 0x84, 0x6C]);
  expect(frame.map(ninth)).toEqual([1, 0, 0, 0, 0, 0, 0, 0]);
  expect(frame.filter(({ isReady }) => isReady !== false)).toEqual([]);
});

test('a device from a register list gets a table, plots and a backup', async ({ open, running }) => {
  const slave = await running(pymodbusValve());
  const studio = await open({ pty: slave.pty });
  await studio.openFile('boiler.csv', Buffer.from('\ufeffAddress;Kind;Name;Scale;Unit\r\n\r\n0x0D;holding;<b>Inlet</b>;0,1;°C\r\n34;table;Step;0,5;K', 'utf16le'));
  await expect(studio.dialog).toContainText('Row 4: “table” is not a kind of register');
  await studio.dialog.getByRole('textbox').fill((await studio.dialog.getByRole('textbox').inputValue()).replace('table', 'HR'));
  await studio.answer('Add to the project');
  await studio.connect();
  await studio.button('Real module').click();
  await studio.tab('Waveforms');
  await expect(studio.page.locator('.lanes li', { hasText: '<b>Inlet</b>' }).locator('.value')).toHaveText('32.5');
  await studio.tab('Registers');
  const step = studio.page.locator('.register-map').getByLabel('Step');
  await expect(step).toHaveValue('25.0');
  await enter(step, '30,5');
  await expect.poll(async () => (await slave.state()).writes).toEqual([[34, 61]]);
  await studio.tab('Module');
  expect((await studio.save('Save a backup file')).text).toMatch(/^HR34 = 61 +# Step$.*register HR34 "Step" scale 0.5 unit "K"/ms);
});

test('a register list that is edited while connected asks for a new connection, and then is used', async ({ open }) => {
  const studio = await open();
  await studio.openFile('meter.scn', 'model modbus\nregister HR10 "Day"\n');
  await studio.connect({ virtual: true });
  await studio.button('Read').click();
  await expect(studio.news).toContainText('The virtual device has been read');
  await studio.code.click();
  await studio.page.keyboard.press('Control+End');
  await studio.page.keyboard.insertText('register HR11 "Night"; setting HR11 = 7');
  await expect(studio.page.locator('.gauges').getByLabel('Night')).toHaveValue('7');
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('not the one that the device was connected with');
  await studio.answer('Close');

  await studio.button('Disconnect').click();
  await studio.connect({ virtual: true });
  await studio.button('Upload').click();
  await studio.answer('Write the change');
  await expect(studio.news).toContainText('written, verified and saved');
});

test('the dashboard says why a module with errors gives no simulated values', async ({ open }) => {
  const studio = await open();
  await studio.openFile('hall.scn', 'model drm88r\nCo1 =');
  await studio.button('Dashboard').click();
  await studio.button('Add an indicator or regulator').click();
  await studio.dialog.getByLabel('Register').fill('Co1');
  await studio.answer('OK');
  await expect(studio.page.locator('.dashboard .banner')).toContainText('once the errors are mended');
});
