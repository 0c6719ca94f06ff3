// Terminals, units, parameters and blocks in the page.
import { readFileSync } from 'node:fs';

import { emulator } from './support/processes.js';
import { expect, test } from './support/studio.js';

const OVERVIEW = readFileSync('tests/house-words/overview.scn', 'utf8');

const ROOM = `model drm88r@4.1
input floor = ntc(1, r25: 10000, beta: 3950)
output heater = relay(1)
parameter comfort = 26°C in 15°C..35°C
heating_zone(heater, floor, comfort)
`;

const values = (studio) => studio.page.locator('.line-values', { hasText: 'slots' });

test('the panel, the lines and the waveforms show a sensor and a parameter in their units', async ({ open }) => {
  const studio = await open();
  await studio.openFile('room.scn', ROOM);
  const [floor, comfort] = [studio.page.getByRole('slider', { name: 'floor' }), studio.page.getByRole('textbox', { name: 'comfort' })];
  await floor.fill('200');
  await expect(studio.page.getByRole('textbox', { name: 'floor' })).toHaveValue('20 °C');
  await studio.expectRelay('heater', 'on');
  await expect(values(studio)).toHaveText(/^heater on · floor 20 °C · comfort 26 °C · \d slots$/);
  await expect(studio.page.locator('.panel')).toContainText('assumed to have 22 kΩ');

  await comfort.fill('50');
  await comfort.press('Enter');
  await expect(studio.page.locator('.parameters').getByRole('alert')).toHaveText('Use a value from 15°C to 35°C.');
  await comfort.fill('18,5');
  await comfort.press('Enter');
  await expect(comfort).toHaveValue('18.5 °C');
  await studio.expectRelay('heater', 'off');

  await floor.fill('120');
  await studio.expectRelay('heater', 'on');
  await studio.button('Break the wire').click();
  await expect(studio.page.getByRole('textbox', { name: 'floor' })).toHaveValue('no sensor');
  await studio.expectRelay('heater', 'off');
  await studio.button('Mend the wire').click();
  await studio.expectRelay('heater', 'on');
  await studio.tab('Waveforms');
  await expect(studio.page.locator('.lanes li', { hasText: 'floor' }).locator('.value')).toHaveText('12 °C');
});

test('the example of the manual passes its tests, and its button works with a quick click', async ({ open }) => {
  const studio = await open();
  await studio.openFile('overview.scn', OVERVIEW);
  await studio.tab('Tests');
  await expect(studio.results.getByText('Passed')).toHaveCount(4);
  await studio.showDrawing();
  await studio.key('DI1').click();
  await studio.expectRelay('Co1', 'on');
});

test('an upload pins the parameters, and keeps what the owner has set from the dashboard', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const studio = await open({ pty: module.pty });
  await studio.openFile('room.scn', ROOM);
  await studio.connect();
  await studio.upload();
  await expect(studio.code).toContainText('35°C at HR2363');

  await studio.button('Dashboard').click();
  for (const name of ['comfort', 'floor']) {
    await studio.button('Add an indicator or regulator').click();
    await studio.dialog.getByLabel('Register or name').fill(name);
    await studio.answer('OK');
  }
  await expect(studio.page.locator('.tile', { hasText: 'floor' }).locator('output')).toHaveText('25 °C');
  await studio.button('Real modules').click();
  await expect(studio.page.getByText('Live: regulators')).toBeVisible();
  const tile = studio.page.locator('.tile', { hasText: 'comfort' });
  await expect(tile.locator('output')).toHaveText('26 °C');
  await tile.getByRole('slider').fill('21.5');
  await expect(tile.locator('output')).toHaveText('21.5 °C');

  await studio.modules.first().click();
  await studio.code.getByText('heating_zone').click();
  await studio.page.keyboard.press('Control+Home');
  await studio.page.keyboard.press('End');
  await studio.page.keyboard.type('\nparameter away = off; Co2 = away ');
  await studio.connect();
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('“comfort” stays at 21.5°C');
  await studio.answer('Upload and restart');
  await expect(studio.news).toContainText('uploaded, verified, saved and running');
  await expect(studio.code).toContainText('off at HR2365');
  await studio.button('Dashboard').click();
  await studio.button('Real modules').click();
  await expect(studio.page.getByText('Live: regulators')).toBeVisible();
  await expect(tile.locator('output')).toHaveText('21.5 °C');
});

test('a bare number is given its unit by a quick fix', async ({ open }) => {
  const studio = await open();
  await studio.openFile('bare.scn', ROOM.replace(/heating_zone.*/, 'heater = floor < 25'));
  await expect(studio.results).toContainText('25 needs a unit, because “floor” is a temperature.');
  await studio.button('line 5').click();
  await studio.page.keyboard.press('Control+.');
  await studio.page.getByRole('listbox').getByText('Change to 25°C').waitFor();
  await studio.page.keyboard.press('Enter');
  await expect(studio.code).toContainText('floor < 25°C');
});

test('a breakpoint in a block stops in each of its uses', async ({ open }) => {
  const studio = await open();
  await studio.openFile('two.scn', `model drm88r
input a = button(1); input b = button(2)
block light(lamp: output, key: button) {
  when key.pressed {
    lamp = not lamp
  }
}
light(Co1, a)
light(Co2, b)
`);
  await studio.code.getByText('not', { exact: true }).click();
  await studio.page.keyboard.press('F9');
  await studio.showDrawing();
  for (const input of [2, 1]) {
    await studio.button(`Keep DI${input} closed, like a switch`).click();
    await expect(studio.page.locator('.panel')).toContainText(/breakpoint.*line 5/i);
    await studio.expectRelay(`Co${input}`, 'off');
    await studio.button('Run').click();
    await studio.expectRelay(`Co${input}`, 'on');
  }
});
