// The panel that shows the house: in the simulator, and following a connected module.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

import { emulator } from './support/processes.js';
import { expect, test } from './support/studio.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const LONG_NAME = 'подсветка_рабочей_зоны_кухни_и_электроводонагреватель';

const FLAT = `model drm88r@4.1
input hall_door = button(1, long: 2s, double: 600ms)
input window = contact(2)
input floor = ntc(3, r25: 10000, beta: 3950)
input water = pulses(4, each: 10l)
input raise = button(5)
input lower = button(6)
output hall_light = relay(1)
output fan = relay(2)
output night_light = relay(3)
output heater = relay(4)
output bedroom_blind_up = relay(5)
output bedroom_blind_down = relay(6)
output ${LONG_NAME} = relay(7)
parameter set_point = 26°C in 15°C..35°C
parameter away = off
when hall_door.short { hall_light = not hall_light }
when hall_door.long { fan = not fan }
when hall_door.double { night_light = not night_light }
heater = floor.ok and floor < set_point and not window and not away
${LONG_NAME} = water >= 20l
window_blind(bedroom_blind_up, bedroom_blind_down, raise, lower, travel: 6s)
`;

const named = (studio, role, name) => studio.page.locator('.panel').getByRole(role, { name, exact: true });
const blind = (studio) => studio.page.getByRole('img', { name: /^bedroom blind:/ });

async function withFlat(open, options) {
  const studio = await open(options);
  await studio.openFile('flat.scn', FLAT);
  // A phone shows the program or the panel.
  if (options?.viewport?.width < 600) await studio.page.locator('.halves button').last().tap();
  await expect(blind(studio)).toBeVisible();
  return studio;
}

async function enter(studio, name, text) {
  await named(studio, 'textbox', name).fill(text);
  await named(studio, 'textbox', name).press('Enter');
}

async function expectLamps(studio, states) {
  for (const [index, lamp] of ['hall light', 'fan', 'night light'].entries()) await studio.expectRelay(lamp, states[index]);
}

test('the house has its own names, folds the rest away, and is one click from the drawing', async ({ open }) => {
  const studio = await withFlat(open);
  await expect(studio.key('DI8')).toHaveCount(0);
  await studio.button('Other terminals (3)').click();
  await studio.expectRelay('Co8', 'off');
  await expect(studio.key('DI8')).toBeVisible();

  await studio.key('hall door').press('Space');
  await studio.expectRelay('hall light', 'on');
  await studio.showDrawing();
  await studio.expectRelay('Co1', 'on');
  await named(studio, 'button', 'House').click();
  await expect(studio.button('Step back')).toBeHidden();
  await studio.button('Why is hall light like this?').click();
  await expect(studio.page.locator('.panel .banner')).toHaveText(/hall light \(Co1\) last changed.*line 17/);
  await studio.button('Step back').click();
  await studio.expectRelay('hall light', 'off');

  await studio.openFile('mixed.scn', 'model drm88r\ninput door = button(1)\nCo2 = not door');
  await expect(studio.button('Other terminals (15)')).toHaveAttribute('aria-expanded', 'true');
  await studio.openFile('raw.scn', 'model drm88r\nCo3 = 1');
  await expect(named(studio, 'button', 'House')).toBeHidden();
  await studio.expectRelay('Co3', 'on');
});

for (const speed of ['real', 'hour', 'fastest']) {
  test(`one action each gives a short, a long and a double press: ${speed}`, async ({ open }) => {
    const studio = await withFlat(open);
    await studio.page.getByLabel('Speed').selectOption(speed);
    await studio.button('hall door: long press').click();
    await expectLamps(studio, ['off', 'on', 'off']);
    await studio.button('hall door: double press').press('Enter');
    await expectLamps(studio, ['off', 'on', 'on']);
    await studio.button('hall door: short press').click();
    await expectLamps(studio, ['on', 'on', 'on']);
  });
}

test('a held button makes a long press, and presses are recorded as a test', async ({ open }) => {
  const studio = await withFlat(open);
  await studio.tab('Tests');
  await studio.button('Record a test').click();
  await studio.key('hall door').hover();
  await studio.page.mouse.down();
  await studio.expectRelay('fan', 'on');
  await studio.page.mouse.up();
  await studio.button('hall door: double press').click();
  await expectLamps(studio, ['off', 'on', 'on']);
  await studio.button('Finish').click();
  await studio.dialog.locator('input').fill('two presses');
  await studio.answer('OK');
  await expect(studio.results).toContainText('Passedtwo presses');
});

test('sensors, contacts, meters and parameters work in their units, and refuse what is wrong', async ({ open }) => {
  const studio = await withFlat(open);
  await expect(studio.page.getByRole('heading', { name: 'Parameters in the simulator only' })).toBeVisible();
  const change = async (action, heater) => {
    await action;
    await studio.expectRelay('heater', heater);
  };
  await change(enter(studio, 'floor', '30°C'), 'off');
  await change(enter(studio, 'floor', '20'), 'on');
  await change(named(studio, 'switch', 'window').check(), 'off');
  await change(named(studio, 'switch', 'window').press('Space'), 'on');
  await change(named(studio, 'checkbox', 'away').check(), 'off');
  await change(named(studio, 'checkbox', 'away').uncheck(), 'on');
  for (const [name, text, reason, kept] of [['floor', '900', 'Use a value from', '20 °C'], ['set point', '18%', 'Write it like 21.5°C', '26 °C']]) {
    await enter(studio, name, text);
    await expect(studio.page.locator('.panel').getByRole('alert')).toContainText(reason);
    await studio.page.keyboard.press('Escape');
    await expect(named(studio, 'textbox', name)).toHaveValue(kept);
  }
  await change(enter(studio, 'set point', '18'), 'off');
  await studio.button('water: one pulse').dblclick();
  await expect(named(studio, 'status', 'water')).toHaveText('20 l');
});

test('a switch that was left closed does not hold down the button that takes its place', async ({ open }) => {
  const studio = await open();
  await studio.openFile('switch.scn', 'model drm88r\ninput wall = contact(1)\noutput lamp = relay(1)\nlamp = wall');
  await named(studio, 'switch', 'wall').check();
  await studio.expectRelay('lamp', 'on');
  await studio.openFile('button.scn', 'model drm88r\ninput wall = button(1)\noutput idle = relay(1)\nidle = not wall');
  await studio.expectRelay('idle', 'on');
});

test('a blind shows its direction and an estimated position, and a dimmer its level', async ({ open }) => {
  const studio = await withFlat(open);
  await expect(blind(studio)).toHaveAccessibleName('bedroom blind: 0% raised, stopped');
  await expect(studio.page.locator('.blind')).toContainText('estimated from the travel time');
  await studio.button('raise: short press').click();
  await expect(blind(studio)).toHaveAccessibleName(/: [1-9]\d% raised, going up/);
  await expect(blind(studio)).toHaveAccessibleName(/: (99|100)% raised, stopped/);

  await studio.openFile('dim.scn', 'model ddl84r\ninput key = button(1)\noutput lamp = channel(1)\nwhen key.short { lamp = 40% }');
  await studio.expectRelay('lamp', 'off');
  await studio.button('key: short press').click();
  await studio.expectRelay('lamp', '40%');
});

test('a parameter is written to a real module only while that runs the program', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const studio = await withFlat(open, { pty: module.pty });
  const [box, parameters] = [named(studio, 'textbox', 'set point'), studio.page.locator('.parameters')];
  await studio.connect();
  await studio.button('Real module').click();
  await expect(studio.page.getByRole('heading', { name: 'Parameters in the real module' })).toBeVisible();
  await expect(parameters).toContainText('The module does not have this parameter');
  await expect(box).toHaveValue('—');
  await enter(studio, 'set point', '20');
  await expect(parameters.getByRole('alert')).toContainText('does not have “set_point”');

  await studio.upload();
  await studio.button('Real module').click();
  await expect(box).toHaveValue('26 °C');
  await enter(studio, 'set point', '21,5');
  await expect(studio.news).toContainText('“set point” is now 21.5 °C in the real module');
  await expect(box).toHaveValue('21.5 °C');
  await named(studio, 'checkbox', 'away').click();
  await expect(named(studio, 'checkbox', 'away')).toBeChecked();
  await named(studio, 'switch', 'fan').click();
  await studio.expectRelay('fan', 'on');
  await expect(blind(studio)).toHaveAccessibleName('bedroom blind: position not known, stopped');

  await studio.openFile('other.scn', FLAT.replace('35°C', '40°C'));
  await enter(studio, 'set point', '38');
  await expect(parameters.getByRole('alert')).toContainText('the module runs another program');
  await expect(box).toHaveValue('21.5 °C');
  await studio.button('Simulator').click();
  await expect(box).toHaveValue('26 °C');
  await studio.expectRelay('fan', 'off');
});

for (const [width, height] of [[1366, 768], [768, 1024], [360, 740]]) {
  for (const locale of ['en-GB', 'ru-RU']) {
    test(`nothing is clipped, axe finds nothing serious and a parameter works at ${width} px: ${locale}`, async ({ open }) => {
      const studio = await withFlat(open, { viewport: { width, height }, locale, hasTouch: true });
      await named(studio, 'textbox', 'set point').fill('18');
      await studio.page.locator('.parameters button:visible').tap();
      await expect(named(studio, 'textbox', 'set point')).toHaveValue('18 °C');
      await studio.page.evaluate(AXE);
      for (const view of await studio.page.locator('.views button').all()) {
        await view.tap();
        const clipped = await studio.page.locator('.panel, .panel :is(header, .transport, .panel-body, .item, .key, .relay, .name)').evaluateAll((all) =>
          all.filter((it) => it.scrollWidth > it.clientWidth || it.getBoundingClientRect().right > innerWidth).map((it) => it.outerHTML.slice(0, 80)));
        expect(clipped).toEqual([]);
        const { violations } = await studio.page.evaluate(() => window.axe.run('.panel', { resultTypes: ['violations'] }));
        expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact)).map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      }
    });
  }
}
