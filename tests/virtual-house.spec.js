// The reference house, uploaded to five virtual modules on one bus.
import { readFileSync } from 'node:fs';

import { expect, test } from './support/studio.js';

const HOUSE = readFileSync(new URL('../public/examples/house/en.toml', import.meta.url), 'utf8');
const MINUTE = 60_000;

const twin = (studio, name) => studio.page.locator('.virtual-house').getByRole('group', { name });
const press = (studio, module, name) => twin(studio, module).getByRole('button', { name, exact: true }).click();
const expectLamp = (studio, module, name) => expect(twin(studio, module).getByRole('img', { name, exact: true })).toBeVisible();
const standings = (studio) => studio.page.locator('.modules tbody td:last-child');

async function enter(studio) {
  await studio.button('Connect').click();
  await studio.dialog.getByLabel('Virtual house').check();
  await studio.answer('Connect');
  await expect(studio.connection).toHaveText('Virtual house');
}

test('the uploaded master-off puts out the other virtual modules’ lamps, and the project stays as it was', async ({ open }) => {
  test.setTimeout(5 * MINUTE);
  const studio = await open();
  await studio.openFile('house.scenarist', HOUSE.replace('name = "Lights"', 'name = "Lights"\nserial = "77"'));
  await expect(studio.modules).toHaveCount(5);
  await enter(studio);
  await studio.button('All modules').click();
  const modules = async () => (await studio.save('Download the project')).text.replace(/^saved = .*$/m, '');
  const before = await modules();
  await expect(studio.page.getByText('no program yet')).toHaveCount(5);

  await studio.button('Upload all…').click();
  // A module whose settings would change is left for the user to tick.
  for (const name of ['Lights', 'Heating', 'Garden']) await studio.dialog.getByLabel(name).check({ timeout: MINUTE });
  await studio.answer('Upload to 5 modules');
  await expect(studio.news).toContainText('saved: 5 modules', { timeout: 2 * MINUTE });
  await expect(studio.news).toContainText('No real module has changed');
  await expect(standings(studio)).toHaveText(Array(5).fill('As in the project'));

  const lamps = [['Lights', 'hall'], ['Lights', 'bedroom'], ['Living', 'chandelier'], ['Corridor', 'strip']];
  await press(studio, 'Lights', 'hall button');
  await press(studio, 'Lights', 'bedroom button');
  await press(studio, 'Living', 'chandelier button');
  await twin(studio, 'Corridor').getByRole('switch').check();
  for (const [module, lamp] of lamps) await expectLamp(studio, module, `${lamp}: on`);
  await twin(studio, 'Corridor').getByRole('switch').uncheck();
  await press(studio, 'Garden', 'leaving');
  for (const [module, lamp] of lamps) await expectLamp(studio, module, `${lamp}: off`);
  expect(await modules()).toBe(before);

  await studio.button('Disconnect').click();
  await expect(studio.page.locator('.virtual-house')).toHaveCount(0);
  await expect(standings(studio)).toHaveText(Array(5).fill(''));
  await enter(studio);
  await expectLamp(studio, 'Heating', 'water: on');
});

test('Upload goes to the open module’s twin, and another project leaves the virtual house', async ({ open }) => {
  test.setTimeout(2 * MINUTE);
  const studio = await open();
  await studio.openFile('house.scenarist', HOUSE);
  await expect(studio.modules).toHaveCount(5);
  await enter(studio);
  await studio.modules.filter({ hasText: 'Heating' }).click();
  await studio.modules.filter({ hasText: 'Corridor' }).click();
  await expect(studio.code).toContainText('motion_light');
  await studio.upload();
  await studio.button('All modules').click();
  await expect(studio.page.getByText('no program yet')).toHaveCount(4);
  await expect(twin(studio, 'Corridor')).not.toContainText('no program yet');

  await studio.command('New project');
  await studio.dialog.getByRole('textbox').fill('Shed');
  await studio.page.keyboard.press('Enter');
  await expect(studio.connection).toHaveText('No module connected');
});
