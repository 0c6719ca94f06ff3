// An installer's visit, over Chromium's own Web Serial.
import { readFileSync } from 'node:fs';

import { drm88r, emulator, pymodbusSlave } from './support/processes.js';
import { expect, test } from './support/studio.js';

const HALL = 'tests/programs/hall.scn';

async function connected({ open, running }, ...emulated) {
  const module = await running(emulator(...emulated));
  const studio = await open({ pty: module.pty });
  await studio.connect();
  await expect(studio.connection).toContainText('unit 1');
  return { module, studio };
}

async function changeAddress(studio, unit) {
  await studio.tab('Module');
  await studio.button('Address').click();
  await studio.page.getByLabel('Unit').fill(String(unit));
  await studio.button('Change and restart').click();
  await expect(studio.connection).toContainText(`unit ${unit}`);
}

async function liveRegister(studio, register) {
  await studio.tab('Registers');
  await studio.page.getByRole('searchbox').fill(register);
  return studio.page.getByRole('textbox', { name: register, exact: true });
}

async function enter(field, value) {
  await field.fill(value);
  await field.press('Enter');
}

test('a scan only reads, and explains the reset button when it finds nothing', async ({ open, running }) => {
  const slave = await running(pymodbusSlave(drm88r({ unit: 5 })));
  const studio = await open({ pty: slave.pty });
  const scanUpTo = async (unit) => {
    await studio.button('Connect').click();
    await studio.answer('Scan the bus…');
    await studio.dialog.getByLabel('To unit').fill(unit);
    await studio.answer('Scan');
  };
  await scanUpTo('3');
  await expect(studio.dialog).toContainText(/Nothing answered.*button under the module's front cover/);
  await studio.answer('Close');

  await scanUpTo('247');
  await expect(studio.dialog.getByRole('listitem')).toContainText(/unit 5, 9600 8N2.*drm88r@4.1/);
  await expect(studio.dialog.getByRole('progressbar')).toBeVisible();
  await studio.answer('Connect');
  await expect(studio.connection).toHaveText('DRM88R 4.1 · 9600 8N2 · unit 5');
  expect((await slave.state()).writes).toEqual([]);
});

test('the address is changed and followed, and a forgotten one is rescued', async ({ open, running }) => {
  const { studio } = await connected({ open, running }, HALL);
  await changeAddress(studio, 12);
  await expect(await liveRegister(studio, 'HR0')).toHaveValue('12');

  await studio.button('Disconnect').click();
  await studio.button('Connect').click();
  await studio.answer('Address unknown…');
  await studio.dialog.getByLabel('Unit').fill('40');
  await studio.dialog.getByLabel('Only one module is connected').check();
  await studio.answer('Set the address');
  await expect(studio.connection).toContainText('unit 40');
});

test('live mode follows the module and switches it, and goes grey when it falls silent', async ({ open, running }) => {
  const { module, studio } = await connected({ open, running }, '--model', 'drm88r');
  await studio.button('Real module').click();
  await studio.showDrawing();
  const relay = (coil) => studio.page.getByRole('switch', { name: coil });
  await relay('Co3').click();
  const mask = await liveRegister(studio, 'HR9');
  await expect(mask).toHaveValue('4');
  await enter(mask, '0x81');
  await expect(relay('Co8')).toBeChecked();
  await expect(relay('Co3')).not.toBeChecked();
  await studio.button('Bits').click();
  await expect(mask).toHaveValue('0b00000000 10000001');

  module.signal('SIGSTOP');
  await expect(relay('Co8')).toHaveClass(/stale/);
  await expect(mask).toHaveClass(/stale/);
  await studio.tab('Bus');
  await expect(studio.results).toContainText('Likely cause: wiring or power');
  expect((await studio.save('Export')).text).toContain('TX\tUnit 1: write Co3 (1)\t01 05 00 03 FF 00 7C 3A');
  module.signal('SIGCONT');
  await expect(relay('Co8')).not.toHaveClass(/stale/);
});

test('polling goes on in a hidden tab', async ({ open, running }) => {
  const { studio } = await connected({ open, running }, HALL);
  const seconds = await liveRegister(studio, 'IR9010');
  await studio.hide();
  const seen = new Set();
  await expect.poll(async () => seen.add(await seconds.inputValue()).size).toBeGreaterThan(4);
});

test('a restart asks first, and raw memory is refused', async ({ open, running }) => {
  const slave = await running(pymodbusSlave(drm88r()));
  const studio = await open({ pty: slave.pty });
  await studio.connect();
  await expect(studio.connection).toContainText('unit 1');
  await enter(await liveRegister(studio, 'HR5678'), '1');
  await expect(studio.dialog).toContainText('This restarts the module');
  await studio.answer('Cancel');
  await expect(await liveRegister(studio, 'HR40000')).not.toBeEditable();
  await expect(studio.page.getByRole('row', { name: 'HR40000' })).toContainText('raw memory');
  expect((await slave.state()).writes).toEqual([]);
});

test('the offer to set the clock goes with the module', async ({ open, running }) => {
  const { studio } = await connected({ open, running }, HALL);
  await expect(studio.news).toContainText('clock is wrong');
  await studio.button('Disconnect').click();
  await expect(studio.news).toBeHidden();
});

test('the clock is set, and a counter or an input that is not ready is refused', async ({ open, running }) => {
  const { studio } = await connected({ open, running }, HALL);
  await expect(studio.news).toContainText('clock is wrong');
  await studio.button("Set to this computer's time").click();
  await expect(studio.news).toContainText('The clock is set');
  await studio.tab('Module');
  await expect(studio.page.locator('.facts')).toContainText(`.${new Date().getFullYear()} `);

  await studio.button('Counters').click();
  await enter(studio.page.getByLabel("The meter's dial reads"), '123456');
  await expect(studio.dialog).toContainText('has not counted anything yet');
  await studio.answer('Close');

  await studio.button('Calibration').click();
  await enter(studio.page.getByLabel('True value'), '200');
  await expect(studio.dialog).toContainText('ADC is switched off');
  await studio.answer('Close');
  await studio.button('Inputs').click();
  await studio.page.getByRole('checkbox', { checked: true }).first().click();
  await studio.page.getByLabel('HR6').fill('5000');
  await expect(studio.button('Save to the module')).toBeDisabled();
  await enter(studio.page.getByLabel('HR6'), '1500');
  await expect(studio.news).toContainText('written, verified and saved');
  await studio.button('Calibration').click();
  // The input has only just been switched on, and reads 0 until it has been measured.
  await expect(studio.page.locator('.procedure .facts')).toContainText('4095');
  await enter(studio.page.getByLabel('True value'), '200');
  await studio.button('Take point 2').click();
  await expect(studio.dialog).toContainText('reads the same as at the first point');
});

test('a counter and an input are set up', async ({ open, running }) => {
  const { holding, inputs } = drm88r();
  const counted = [40, 0, 0, 0];
  const slave = await running(pymodbusSlave({
    holding: { ...holding, 5: [255], 40: [1, 1, 0, 2, 3, 4], 2760: Array(8).fill(0) },
    inputs: { ...inputs, 2: [1000], 100: counted, 300: counted },
  }));
  const studio = await open({ pty: slave.pty });
  await studio.connect();
  await studio.tab('Module');
  await studio.button('Counters').click();
  await enter(studio.page.getByLabel("The meter's dial reads"), '500');
  await expect(studio.page.getByRole('definition')).toHaveText(['40', '500']);

  await studio.button('Inputs').click();
  await studio.page.getByRole('checkbox', { checked: true }).nth(1).click();
  await studio.button('Save to the module').click();
  await expect(studio.news).toContainText('written, verified and saved');
  await studio.button('Calibration').click();
  await studio.page.getByRole('combobox', { name: 'Input' }).selectOption('2');
  await enter(studio.page.getByLabel('True value'), '100');
  await expect(studio.button('Take point 2')).toBeVisible();
  await studio.tab('Code');
  await studio.tab('Module');
  await studio.button('Calibration').click();
  await slave.ask('inputs', 2, [3000]);
  await enter(studio.page.getByLabel('True value'), '100');
  await expect(studio.dialog).toContainText('The true value is the same at both points');
  await studio.answer('Close');
  await enter(studio.page.getByLabel('True value'), '500');
  await expect(studio.dialog.getByRole('row').filter({ has: studio.page.locator('code') })).toHaveText([/K\s*2\s*400/, /N\s*3\s*2000/, /B\s*4\s*-100/]);
  expect((await slave.state()).holding.slice(43, 46)).toEqual([2, 3, 4]);
  await studio.answer('Save to the module');
  await expect(studio.button('Take point 1')).toBeVisible();
  await expect(studio.dialog).toBeHidden();
  const { flash } = await slave.state();
  expect([flash[5], flash.slice(43, 46), flash[2760]]).toEqual([0b1111_1101, [400, 2000, 65_436], 460]);

  await studio.page.reload();
  await studio.connect();
  await studio.tab('Module');
  await studio.button('Calibration').click();
  await studio.page.getByRole('combobox', { name: 'Input' }).selectOption('2');
  await studio.button('Put them back').click();
  await studio.answer('Save to the module');
  await expect(studio.news).toContainText('The earlier coefficients are written');
  expect((await slave.state()).flash.slice(43, 46)).toEqual([2, 3, 4]);
});

test('a backup is restored onto a blank module, address and all', async ({ open, running }) => {
  const { studio: original } = await connected({ open, running }, HALL);
  await enter(await liveRegister(original, 'HR6'), '1500');
  await changeAddress(original, 12);
  await original.button('Overview').click();
  const backup = await original.save('Save a backup file');
  expect(backup.text).toMatch(/^HR0 = 12 .*^HR6 = 1500 .*^toggle\(Co1, DI1\)/ms);

  const { studio } = await connected({ open, running }, '--model', 'drm88r');
  await studio.tab('Module');
  await studio.openFile(backup.name, backup.text);
  await expect(studio.dialog).toContainText(/toggle.*HR6.*1500.*moves to unit 12/);
  await studio.answer('Upload and restart');
  await expect(studio.news).toContainText('The backup is restored');
  await expect(studio.connection).toContainText('unit 12');
  const withoutOrigin = ({ text }) => text.replace(/^# DRM88R.*/m, '');
  expect(withoutOrigin(await studio.save('Save a backup file'))).toBe(withoutOrigin(backup));
});

test('a count is matched to the dial of a meter', async ({ open, running }) => {
  const { holding, inputs } = drm88r();
  const counted = [40, 0, 0, 0];
  const slave = await running(pymodbusSlave({ holding: { ...holding, 2760: [0, 0, 0, 0] }, inputs: { ...inputs, 100: counted, 300: counted } }));
  const studio = await open({ pty: slave.pty });
  await studio.connect();
  await studio.tab('Module');
  await studio.button('Counters').click();
  await enter(studio.page.getByLabel("The meter's dial reads"), '1234');
  await expect(studio.page.getByRole('definition')).toHaveText(['40', '1234']);
  await expect.poll(async () => (await slave.state()).flash[2760]).toBe(1194);
});

test('an upload pauses master mode and keeps numbers in empty slots, if told to', async ({ open, running }) => {
  const { holding, inputs } = drm88r({ slots: { 9: [0, 220] } });
  const slave = await running(pymodbusSlave({ holding: { ...holding, 2908: [1] }, inputs: { ...inputs, 9000: [1, 0, 0, 34] }, savesOnCommand: false }));
  const studio = await open({ pty: slave.pty });
  await studio.type('model ddl04er\nIR500 = 1');
  await studio.connect();
  await studio.answer('Pause them');
  await studio.button('Upload').click();
  await studio.answer('Keep them');
  await studio.answer('Upload and restart');
  await expect(studio.news).toContainText('verified');
  const { flash, writes } = await slave.state();
  expect([writes[0], flash[100], flash[281], flash[2908]]).toEqual([[2908, 0], 1, 220, 1]);
});

test('a check finds the firmware as the catalog has it, and leaves its program there', async ({ open, running }) => {
  const { studio } = await connected({ open, running }, 'public/examples/en/hall.scn');
  await studio.tab('Module');
  await studio.button('Check my module…').click();
  await studio.answer('Check');
  await expect(studio.dialog).toContainText('it behaves as the catalog says');
  await expect(studio.dialog.getByRole('row', { name: 'Where RETURN goes' })).toHaveText(/to slot 1.*to slot 1/);
  const trace = await studio.save('Save as a trace file');
  await studio.answer('Close');
  await studio.button('Read').click();
  await expect(studio.news).toContainText('holds the open program');
  await studio.openFile(trace.name, trace.text);
  await expect(studio.page.getByRole('tab', { name: 'Tests' })).toContainText('1/1');
});

test("the waveforms follow the real module's outputs", async ({ open, running }) => {
  const { studio } = await connected({ open, running }, HALL);
  await studio.openFile('hall.scn', readFileSync(HALL));
  await expect(studio.modules).toHaveText(['hall']);
  await studio.button('Real module').click();
  await studio.tab('Waveforms');
  const hall = studio.page.locator('.lanes li', { hasText: 'hall (Co1)' }).locator('.value');
  await expect(hall).toHaveText('0');
  await studio.page.locator('.panel .relay').first().click();
  await expect(hall).toHaveText('1');
  expect((await studio.save('CSV')).text).toMatch(/,0,0\n(.*\n)*.*,1,0\n/);
});
