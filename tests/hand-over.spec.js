// The example house's dashboard, made in one step, and its two sheets.
import { readFileSync } from 'node:fs';

import { layoutFaults, seriousFindings } from './support/looks.js';
import { expect, test } from './support/studio.js';

async function openHouse(open, language, options) {
  const studio = await open(options);
  await studio.openFile('house.scenarist', readFileSync(`public/examples/house/${language}.toml`, 'utf8'));
  await expect(studio.modules).toHaveCount(5);
  return studio;
}

test('a dashboard is made in one step, works, and keeps its edits the second time', async ({ open }) => {
  const studio = await openHouse(open, 'en');
  const { page } = studio;
  const tile = (name) => page.locator('.tile', { has: page.getByRole('heading', { name, exact: true }) });
  await studio.button('Dashboard').click();
  await studio.button('Make from the programs').click();
  await expect(page.locator('.room-title').first()).toHaveText('Hall');
  const count = await page.locator('.tile').count();
  await studio.news.getByRole('button', { name: 'Take them off' }).click();
  await expect(page.locator('.tile')).toHaveCount(0);
  await studio.button('Make from the programs').click();
  await expect(page.locator('.tile')).toHaveCount(count);

  await tile('hall').getByRole('button', { name: 'On', exact: true }).click();
  await expect(tile('hall').locator('output')).toHaveText('On');
  await tile('hall day').getByRole('slider').fill('28.5');
  await expect(tile('hall day').locator('output')).toHaveText('28.5 °C');
  await expect(tile('hall floor').locator('output')).toHaveText(/^\d\d(\.\d)? °C$/);
  await expect(tile('puddle').locator('output')).toHaveText('Off');
  for (const held of ['hall heating', 'south up', 'lawn']) await expect(tile(held).locator('.switch')).toHaveCount(0);
  await expect(page.locator('.dashboard .banner')).toHaveCount(0);

  await tile('hall').getByRole('button', { name: 'Change' }).click();
  await studio.dialog.getByLabel('Title').fill('Hall lamp');
  await studio.answer('OK');
  await studio.button('Add what is missing').click();
  await expect(studio.news).toContainText('already has a tile');
  for (const name of ['pump', 'kitchen']) await tile(name).getByRole('button', { name: 'Remove' }).click();
  await studio.button('Add what is missing').click();
  await studio.dialog.getByLabel('pump').uncheck();
  await studio.answer('Add');
  await studio.expectSaved();
  await page.reload();
  await studio.button('Dashboard').click();
  await expect(page.locator('.tile')).toHaveCount(count - 1);
  await expect(tile('Hall lamp').or(tile('kitchen'))).toHaveCount(2);
});

test('a master reads another module on the dashboard’s simulator', async ({ open }) => {
  const studio = await open();
  const module = (name, unit, source) => `[[module]]\nname = "${name}"\nbus = { unit = ${unit}, baud = 9600, format = "8N2" }\nsource = ${JSON.stringify(source)}\n`;
  const modules = module('Garden', 1, 'model drm88er@extended\noutput copy = relay(1)\ncopy = Lights.hall') + module('Lights', 2, 'model drm88r@4.1\noutput hall = relay(1)');
  await studio.openFile('two.scenarist', `format = "scenarist-project"\nversion = 1\n${modules}[end]\n`);
  await expect(studio.modules).toHaveCount(2);
  await studio.button('Dashboard').click();
  await studio.button('Make from the programs').click();
  await studio.button('On').click();
  await expect(studio.page.locator('.tile output')).toHaveText(['On', 'On']);
});

test('a rule says why it cannot reach another module, unless its own can be a master', async ({ open }) => {
  const studio = await openHouse(open, 'en');
  const reason = studio.page.getByText('Only an Ethernet model');
  for (const [name, count] of [['Garden', 0], ['Lights', 1]]) {
    await studio.modules.filter({ hasText: name }).click();
    await studio.tab('Functions');
    await studio.button('Add a rule').click();
    await expect(studio.page.locator('.function.open')).toBeVisible();
    await expect(reason).toHaveCount(count);
    if (count === 0) await studio.button('Discard').click();
  }
  await reason.getByRole('button').click();
  await expect(studio.page.getByRole('heading', { name: 'Make the modules work together' })).toBeVisible();
});

for (const [language, locale, words] of [
  ['en', 'en-GB', { sheet: 'Hand-over sheet', owner: 'For the owner', facts: ['Master', 'Thermistor', 'HR2363', 'HR2908', 'heating_zone('], plain: ['Long press', 'After a power cut', '15 °C to 35 °C'] }],
  ['ru', 'ru-RU', { sheet: 'Паспорт объекта', owner: 'Для владельца', facts: ['Ведущий', 'HR2363', 'Карта регистров'], plain: ['Долгое нажатие', 'После отключения питания'] }],
]) {
  test(`both sheets have their facts, fit a phone, and print black on white from the dark theme: ${language}`, async ({ open }) => {
    const studio = await openHouse(open, language, { locale, colorScheme: 'dark', viewport: { width: 1366, height: 768 } });
    const { page } = studio;
    const paper = page.locator('.paper');
    const examine = async (texts) => {
      for (const text of texts) await expect(paper).toContainText(text);
      await page.setViewportSize({ width: 360, height: 740 });
      expect([...(await page.evaluate(layoutFaults)), ...(await seriousFindings(page))]).toEqual([]);
      // The width of A4 within its margins.
      await page.setViewportSize({ width: 672, height: 1000 });
      await page.emulateMedia({ media: 'print' });
      await expect(paper.locator('td').first()).toHaveCSS('color', 'rgb(0, 0, 0)');
      await expect(page.getByRole('button')).toHaveCount(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(672);
      await page.emulateMedia({ media: 'screen' });
    };
    await studio.button(words.sheet).click();
    await examine(words.facts);
    await studio.button(words.owner).click();
    await examine(words.plain);
    // The cells of a column start at one place in all rooms, and under their heading.
    for (const cells of ['.gestures td:last-child', '.adjustable tr > :last-child']) {
      const edges = await paper.locator(cells).evaluateAll((all) => all.map((cell) => Math.round(cell.getBoundingClientRect().left)));
      expect(new Set(edges).size).toBe(1);
    }
    expect(await paper.innerText()).not.toMatch(/[_{}=]|\b(HR|IR|DI|Co)\d/);
  });
}
