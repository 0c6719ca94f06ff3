// A project's modules in one simulator: the reference house, by room and by module.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

import { expect, test } from './support/studio.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const house = (language) => readFileSync(new URL(`../public/examples/house/${language}.toml`, import.meta.url), 'utf8');

const PAIR = `format = "scenarist-project"
version = 3
saved = 0
name = "Pair"
tests = "never Porch.lamp and Shed.heater"
[[module]]
name = "Porch"
source = """
model drm88r@4.1
input door = button(1)
output lamp = relay(1)
when door.pressed { lamp = not lamp }
"""
[[module]]
name = "Shed"
source = """
model drm88r@4.1
input frost = contact(1)
output heater = relay(1)
heater = frost
"""
[end]
`;

const named = (studio, role, name) => studio.page.locator('.panel').getByRole(role, { name, exact: true });
const banner = (studio) => studio.page.locator('.panel .banner');
const openName = (studio) => studio.page.locator('.file-name');
const openModule = (studio, name) => studio.modules.filter({ hasText: name }).click();
const press = (studio, button) => studio.button(`${button}: short press`).click();

async function withProject(open, text, options) {
  const studio = await open(options);
  await studio.openFile('house.scenarist', text);
  await expect(studio.page.locator('.reach')).toBeVisible();
  return studio;
}

async function lightUp(studio) {
  await press(studio, 'hall button');
  await press(studio, 'chandelier button');
  await studio.expectRelay('hall', 'on');
  await studio.expectRelay('chandelier', '100%');
}

test('the master-off puts out the other modules’ lamps, says why, and can be gone back over', async ({ open }) => {
  const studio = await withProject(open, house('en'));
  await lightUp(studio);
  await named(studio, 'switch', 'movement').click();
  await named(studio, 'switch', 'movement').click();
  await expect(named(studio, 'img', 'strip: off')).toHaveCount(0);
  await openModule(studio, 'Heating');
  await studio.expectRelay('hall', 'on');

  await press(studio, 'leaving');
  for (const lamp of ['hall', 'chandelier', 'strip']) await studio.expectRelay(lamp, 'off');

  await studio.button('Why is hall like this?').click();
  await expect(banner(studio)).toHaveText(/Lights\.hall \(Co1\) last changed at this moment.*Garden, line \d+/);
  await openModule(studio, 'Lights');
  await studio.button('Step back').click();
  await studio.expectRelay('hall', 'on');
  await studio.button('Run').click();
  await studio.expectRelay('chandelier', 'off');

  await studio.button('Why is chandelier like this?').click();
  await expect(banner(studio)).toContainText('because Garden wrote it over the bus');
  await banner(studio).getByRole('button', { name: /^Garden, line/ }).click();
  await expect(openName(studio)).toContainText('Garden');
  const line = await studio.page.locator('.blamed-line').first().boundingBox();
  const statement = await studio.page.locator('.view-line', { hasText: 'leaving.pressed' }).boundingBox();
  expect(line.y).toBe(statement.y);

  await studio.tab('Waveforms');
  await studio.button('Add…').click();
  await studio.dialog.locator('input').fill('Cellar.hall');
  await studio.answer('OK');
  await expect(studio.dialog).toContainText('No module called Cellar');
  await studio.dialog.locator('input').fill('Heating.boiler');
  await studio.answer('OK');
  await expect(studio.page.locator('.lanes li', { hasText: 'Heating.boiler' }).locator('.value')).toHaveText(/^(on|off)$/);
  await expect(studio.page.locator('.lanes li', { hasText: 'Garden.leaving' })).toBeVisible();
});

test('a module that is unplugged misses the master-off, and one without power is dark', async ({ open }) => {
  const studio = await withProject(open, house('en'));
  await lightUp(studio);
  await studio.button('By module').click();
  await named(studio, 'switch', 'Lights: on the bus').click();
  await expect(banner(studio)).toContainText('Lights is unplugged from the bus');
  await press(studio, 'leaving');
  await studio.expectRelay('chandelier', 'off');
  await studio.expectRelay('hall', 'on');

  await studio.button('Plug it in').click();
  await named(studio, 'switch', 'Lights: power').click();
  await studio.expectRelay('hall', 'off');
  await studio.button('By room').click();
  await expect(named(studio, 'group', 'Hall')).toContainText('no power');
  await studio.button('Switch it on').click();
  await expect(banner(studio)).toHaveCount(0);
});

test('a breakpoint opens its module, a project’s never line stops the house, and errors leave one module out', async ({ open }) => {
  const studio = await withProject(open, PAIR);
  await openModule(studio, 'Shed');
  await studio.code.getByText('frost').last().click();
  await studio.page.keyboard.press('F9');
  await studio.tab('Debug');
  await studio.page.getByLabel('Only if…').fill('frost');
  await openModule(studio, 'Porch');
  await studio.button('By module').click();
  await studio.button('Run').click();
  await named(studio, 'switch', 'frost').click();
  await expect(openName(studio)).toContainText('Shed');
  await expect(banner(studio)).toHaveText(/Stopped at a breakpoint:\s*line 4/);
  await expect(studio.page.locator('.next-line')).toBeVisible();

  await openModule(studio, 'Porch');
  await studio.results.locator('li', { hasText: 'Shed, line 4' }).getByRole('button', { name: 'Remove' }).click();
  await studio.button('Run').click();
  await studio.expectRelay('heater', 'on');
  await press(studio, 'door');
  await expect(banner(studio)).toContainText('never Porch.lamp and Shed.heater');

  await studio.type('model drm88r@4.1\nnonsense');
  await expect(studio.page.locator('.outdated')).toContainText('last version');
  await openModule(studio, 'Shed');
  await expect(banner(studio).first()).toContainText('Porch has errors, so it is left out, and silent on the bus');
  await named(studio, 'switch', 'frost').check();
  await studio.expectRelay('heater', 'on');
});

test('terminals are put in rooms, and what is done in the house is recorded as a test of the project', async ({ open }) => {
  const studio = await withProject(open, PAIR);
  await studio.button('By room').click();
  await studio.button('Arrange rooms…').click();
  await studio.dialog.getByLabel('Porch, lamp: room').fill('Yard');
  await studio.dialog.getByLabel('Shed, heater: room').focus();
  await expect(studio.dialog.locator('datalist option')).toHaveAttribute('value', 'Yard');
  await studio.page.keyboard.type('yard\n');
  await studio.expectSaved();
  await studio.page.reload();
  await expect(named(studio, 'group', 'Yard').getByRole('img')).toHaveCount(2);
  await expect(named(studio, 'group', 'Shed').getByRole('switch', { name: 'frost' })).toBeVisible();

  await studio.button('Record a test').click();
  await press(studio, 'door');
  await expect(studio.button('Yard one output is on')).toBeVisible();
  await named(studio, 'switch', 'Shed: on the bus').click();
  await studio.button('Finish').click();
  await studio.answer('OK');
  await studio.button('All modules').click();
  await expect(studio.page.locator('main')).toContainText(/set\sPorch\.door\s=\son.*unplug\sShed/s);
  await expect(studio.page.locator('main')).toContainText(/Passed\s*recorded on the panel/);
});

test('the house fits the panel in Russian, and has no serious fault of accessibility', async ({ open }) => {
  const studio = await withProject(open, house('ru'), { locale: 'ru-RU', viewport: { width: 1100, height: 700 } });
  await studio.page.evaluate(AXE);
  for (const view of await studio.page.locator('.reach button').all()) {
    await view.click();
    const clipped = await studio.page.locator('.panel :is(.reach, .panel-body, .house-plan > *, .plate, .item, .name)').evaluateAll((all) =>
      all.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.outerHTML.slice(0, 80)));
    expect(clipped).toEqual([]);
    const { violations } = await studio.page.evaluate(() => window.axe.run('.panel', { resultTypes: ['violations'] }));
    expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact)).map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
});
