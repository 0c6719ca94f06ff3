import { expect, test } from './support/studio.js';

const HEAD = 'model drm88r@4.1\nlet lamp = Co1\nlet button = DI1\n';

async function start(open, text) {
  const studio = await open();
  await studio.openFile('house.scn', text);
  await expect(studio.code).not.toContainText('hall');
  await studio.code.click();
  await studio.page.keyboard.press('Control+End');
  return studio;
}

const word = (studio, text) => studio.code.getByText(text, { exact: true });

test('completion writes a statement that works, with help for its arguments', async ({ open }) => {
  const studio = await start(open, HEAD);
  const { keyboard } = studio.page;
  const accept = async (typed, offered) => {
    await keyboard.type(typed);
    await expect(studio.page.locator('.suggest-widget .focused .label-name')).toHaveText(offered);
    await keyboard.press('Enter');
  };
  await accept('whe', 'when');
  await accept('bu', 'button');
  await keyboard.type(' == 0');
  await keyboard.press('Tab');
  await accept('la', 'lamp');
  await keyboard.type(' = !lamp');
  await keyboard.press('Escape');
  await keyboard.press('Control+End');
  await keyboard.type('\nthreshold(Co2, IR500, ');
  await expect(studio.page.locator('.parameter-hints-widget .parameter.active')).toHaveText('at: at');
  await keyboard.type('at: 5, band: 1)');
  expect((await studio.save()).text).toBe(`${HEAD}when button == 0 {\n  lamp = !lamp\n}\nthreshold(Co2, IR500, at: 5, band: 1)`);
  await expect(studio.page.locator('.slot-number[title="0–1"], .slot-number[title="2"]')).toHaveCount(2);
  await studio.key('DI1').click();
  await studio.expectRelay('Co1', 'on');
});

test('Enter after a whole name starts a new line', async ({ open }) => {
  const studio = await start(open, HEAD);
  await studio.page.keyboard.type('lamp = DI1', { delay: 40 });
  await expect(studio.page.locator('.suggest-widget .focused')).toBeVisible();
  await studio.page.keyboard.type('\nCo2 = 1');
  expect((await studio.save()).text).toBe(`${HEAD}lamp = DI1\nCo2 = 1`);
});

test('hover, definition, references and rename', async ({ open }) => {
  const studio = await start(open, `${HEAD}toggle(lamp, button) # lamp\ntest "t" { expect lamp == 0 }`);
  const { keyboard } = studio.page;
  await word(studio, 'toggle').hover();
  await expect(studio.page.locator('.monaco-hover').first()).toContainText(/14\s1\s1\s2\s1\s1/);
  await word(studio, 'toggle').click();
  await keyboard.press('Control+ArrowRight');
  await keyboard.press('ArrowRight');
  await keyboard.press('ArrowRight');
  await keyboard.press('F12');
  await expect(studio.page.locator('.active-line-number')).toHaveText('2');
  await keyboard.press('Shift+F12');
  await expect(studio.page.locator('.reference-zone-widget .referenceMatch')).toHaveCount(3);
  await keyboard.press('Escape');
  const rename = async (name) => {
    await keyboard.press('F2');
    await studio.page.locator('.rename-input').fill(name);
    await keyboard.press('Enter');
  };
  await rename('button');
  await expect(studio.news).toContainText('already defined on line 3');
  await rename('люстра');
  await expect(studio.page.locator('.values')).toContainText('люстра');
  expect((await studio.save()).text).toBe(`${HEAD.replace('lamp', 'люстра')}toggle(люстра, button) # lamp\ntest "t" { expect люстра == 0 }`);
});

test('quick fixes from the keyboard and from the list of problems, formatting, and undo', async ({ open }) => {
  const studio = await start(open, 'model drm88r@4.1\nco2=IR11>400\nifand(DI1 == 0, DI2 == 0) { Co1 = 1 }');
  await expect(studio.page.locator('.squiggly-warning')).toHaveCount(2);
  await studio.page.keyboard.press('Control+Period');
  await expect(studio.page.locator('.action-widget').first()).toContainText('Change to when DI1 == 0 && DI2 == 0');
  await studio.page.keyboard.press('Enter');
  await studio.tab('Problems');
  await studio.button('Add setting HR5 = 254').click();
  await expect(studio.page.locator('.squiggly-warning')).toHaveCount(0);
  await studio.button('Tidy up').click();
  const fixed = (line) => `model drm88r@4.1\nsetting HR5 = 254\n${line}\nwhen DI1 == 0 && DI2 == 0 { Co1 = 1 }`;
  expect((await studio.save()).text).toBe(`${fixed('Co2 = IR11 > 400')}\n`);
  await studio.code.click();
  await studio.page.keyboard.press('Control+Z');
  expect((await studio.save()).text).toBe(fixed('co2=IR11>400'));
});

test('a stored variable keeps its value through an upload to a module', async ({ open }) => {
  const source = (step) => `model drm88r\nstored var starts\nwhen 1 { starts += ${step} }\nIR${500 + step} = 1\n`;
  const studio = await start(open, source(1));
  await studio.connect({ virtual: true });
  await studio.upload();
  await studio.button('Read').click();
  await expect(studio.news).toContainText('holds the open program');
  await studio.openFile('house.scn', source(10));
  await studio.answer('Replace');
  await expect(studio.code).toContainText('10');
  await studio.upload();
  await studio.button('Blind').click();
  await studio.button('Read').click();
  await expect(studio.code).toContainText(/R3:\s11\)/);
});
