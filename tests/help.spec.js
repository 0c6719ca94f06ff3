// The help: what it is made from, and reading and searching it in the page.
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';

import { buildManual } from '../scripts/help-pages.js';
import { expect, test } from './support/studio.js';

const read = (file) => readFileSync(file, 'utf8');
const filesIn = (folder, ending) => readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(ending));
const joined = (folder, ending) => filesIn(folder, ending).map((file) => read(`${folder}/${file}`)).join('\n');
const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const AXE = read(createRequire(import.meta.url).resolve('axe-core/axe.min.js'));

test.describe('the docs', () => {
  let manual;
  test.beforeAll(() => (manual = buildManual()));

  function leadsNowhere(topic) {
    const [id, place = ''] = (manual.aliases[topic] ?? topic).split('#');
    const [anchor, words = ''] = place.split(':');
    const section = manual.pages.find((page) => page.id === id)?.en.find((section) => section.anchor === anchor);
    return !section?.html.replace(/<[^>]*>/g, '').replace(/\s+/g, ' ').includes(words);
  }

  test('have no broken link', () => {
    expect(manual.faults).toEqual([]);
  });

  test('have each page of the guide in Russian too, with the same headings', () => {
    const twins = manual.pages.filter(({ id, ru }) => ru || id.startsWith('guide/'));
    const levels = (language) => Object.fromEntries(twins.map((page) => [page.id, page[language]?.map(({ level }) => level).join()]));
    expect(levels('ru')).toEqual(levels('en'));
  });

  test('have a place for each problem, and none for a problem that is gone', () => {
    const variants = read('crates/lang/src/syntax/diagnostic.rs').match(/pub enum Problem \{(.*?)\n\}/s)[1];
    const problems = captures(variants, /^ {4}([A-Z]\w*)/gm).map((name) => name.replace(/\B[A-Z]/g, '-$&').toLowerCase());
    const guesses = captures(joined('crates/text/locales/en', '.ftl').match(/^guess = (.*?)\.hint/ms)[1], /^\s*\*?\[([\w-]+)\]/gm);
    // A problem in a block leads where its cause does.
    const wanted = [...problems.filter((id) => !['guess', 'in-block'].includes(id)), ...guesses.map((id) => `guess.${id}`)];
    expect(Object.values(JSON.parse(read('src/browser/help/problems.json'))).flat().sort()).toEqual(wanted.sort());
    expect(wanted.map((id) => `problem/${id}`).filter(leadsNowhere)).toEqual([]);
  });

  test('have a place for each block, and for each topic that the page names', () => {
    const blocks = filesIn('crates/lang/library', '.scn').map((file) => `reference/library#${file.replace('.scn', '')}`);
    const named = captures(joined('src', '.rs'), /"((?:guide|reference)\/[^"{]+)"/g);
    expect(named).toContain('guide/setting-up#set-the-clock');
    expect([...blocks, ...named].filter(leadsNowhere)).toEqual([]);
  });
});

async function openHelp(open, options) {
  const studio = await open(options);
  const help = studio.page.locator('.help');
  await studio.page.keyboard.press('F1');
  await expect(help).toBeVisible();
  return { studio, page: studio.page, help, field: help.getByRole('searchbox'), results: help.locator('.help-results > li') };
}

const heading = (help, name) => help.getByRole('heading', { name, exact: true });

test('by keyboard alone, the help is searched and read, and Escape goes back to the editor', async ({ open }) => {
  const studio = await open();
  const { page } = studio;
  const help = page.getByRole('complementary', { name: 'Help' });
  await studio.type('model drm88r\nCo4 = ');
  await page.keyboard.press('F1');
  await expect(help.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('how do I calibrate sensors');
  await expect(help.getByRole('link').first()).toHaveText('Calibrate a sensor');
  await expect(help.locator('mark').first()).toHaveText('Calibration');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(heading(help, 'Calibrate a sensor')).toBeFocused();
  await expect(heading(help, 'Calibrate a sensor')).toBeInViewport();
  await page.keyboard.press('Escape');
  await expect(help).toBeHidden();
  await page.keyboard.type('DI1');
  await expect(studio.code).toContainText('Co4 = DI1');

  await studio.command('Help');
  await expect(heading(help, 'Calibrate a sensor')).toBeInViewport();
  await help.getByRole('button', { name: 'Back' }).click();
  await expect(help.getByRole('searchbox')).toHaveValue('how do I calibrate sensors');
  await expect(help.getByRole('link').first()).toBeFocused();
});

test('links lead within the help and back, and one that would leave it is plain text', async ({ open }) => {
  const { page, help } = await openHelp(open);
  const address = page.url();
  await help.getByRole('link', { name: 'Set a module up', exact: true }).click();
  const link = help.getByRole('link', { name: 'behaviour lines' });
  await link.click();
  await expect(heading(help, 'Behaviours')).toBeInViewport();
  await help.getByRole('button', { name: 'Back' }).click();
  await expect(link).toBeInViewport();
  await expect(help.locator('img')).toHaveCount(0);
  await help.getByRole('button', { name: 'Contents' }).click();
  await help.getByRole('link', { name: 'Compiler' }).click();
  await expect(help).toContainText('A differential test checks');
  await expect(help.getByRole('link', { name: 'differential test' })).toHaveCount(0);
  expect(page.url()).toBe(address);
});

test('the search bears a slip, points at the row that it found, and takes any text as text', async ({ open }) => {
  const { help, field, results } = await openHelp(open);
  await field.fill('termistor');
  await expect(results.first().locator('mark').first()).toHaveText(/thermistor/i);
  await field.fill('HR40 lamp hardly moves');
  await field.press('Enter');
  await expect(help.locator('.help-meant')).toContainText('A lamp hardly moves');
  await expect(help.locator('.help-meant')).toBeInViewport();
  for (const nonsense of ['<qqqq zzzz=%>', '\\(*', 'щщщщ']) {
    await field.fill(nonsense);
    await expect(help.getByRole('status')).toContainText('Nothing found');
  }
  await field.fill('');
  await expect(heading(help, 'Warnings')).toBeAttached();
});

test('Russian words are found with any ending, and the reader is told what is only in English', async ({ open }) => {
  const { help, field, results } = await openHelp(open, { locale: 'ru-RU' });
  await expect(help).toContainText('Справочник написан на английском');
  for (const forms of [['вентилятор', 'вентиляторами'], ['кнопка', 'кнопок'], ['запись', 'записи'], ['счётчик', 'СЧЕТЧИКОВ']]) {
    const found = [];
    for (const form of forms) {
      await field.fill(form);
      await expect(results.first()).toBeVisible();
      found.push(await results.allTextContents());
    }
    expect(found[1], forms.join()).toEqual(found[0]);
  }
  await field.fill('как откалибровать датчики');
  await expect(results.first().getByRole('link')).toHaveText('Откалибруйте датчик');
  await field.fill('bathroom_fan');
  await field.press('Enter');
  await expect(help.getByRole('heading', { name: /^Вентилятор.*bathroom_fan/ })).toBeInViewport();
  await expect(help.getByRole('status')).toBeEmpty();
  await help.getByRole('link', { name: 'House words' }).click();
  await expect(help.getByRole('status')).toHaveText('Эта страница есть только на английском языке.');
});

test('a switch of language keeps the section that is being read', async ({ open }) => {
  const { studio, help } = await openHelp(open);
  await help.getByRole('link', { name: 'The library of blocks' }).click();
  const scrolled = (heading) => new Promise((done) => {
    heading.closest('.help-body').addEventListener('scroll', () => done());
    heading.scrollIntoView();
  });
  await heading(help, 'Heating zone: heating_zone').evaluate(scrolled);
  await studio.button('RU').click();
  await expect(help.getByRole('heading', { name: /^[А-Я].*heating_zone/ })).toBeInViewport();
  await studio.button('EN').click();
  await expect(heading(help, 'Heating zone: heating_zone')).toBeInViewport();
});

test('a problem leads to its place, from the list and from the editor', async ({ open }) => {
  const studio = await open();
  const help = studio.page.locator('.help');
  await studio.openFile('lamp.scn', 'model drm88r\noutput lamp = relay(1)\nlamp = during sunset..23:00\n');
  await studio.tab('Problems');
  const link = studio.results.getByRole('button', { name: 'Help on this' });
  await link.click();
  await expect(heading(help, 'The sun')).toBeInViewport();
  await studio.page.keyboard.press('Escape');
  await expect(link).toBeFocused();

  await studio.openFile('loop.scn', 'model drm88r\nfor i in 8..1 { Co1 = 1 }\n');
  await studio.code.getByText('8', { exact: true }).hover();
  await studio.page.locator('.monaco-hover').getByRole('link', { name: 'Help' }).click();
  await expect(heading(help, 'Loops')).toBeInViewport();
  expect(studio.page.context().pages().filter((page) => page.url().startsWith('help'))).toEqual([]);
});

test('each page of the settings leads to its place', async ({ open }) => {
  const studio = await open();
  await studio.connect({ virtual: true });
  await studio.tab('Module');
  for (const [page, title] of [['Address', 'Change the address'], ['Counters', 'Match a counter to a meter']]) {
    await studio.button(page).click();
    await studio.page.locator('.settings-pages').getByRole('button', { name: 'Help on this' }).click();
    await expect(heading(studio.page.locator('.help'), title)).toBeInViewport();
  }
});

test('after one visit in which it was never opened, the help works with no server', async ({ open, site }) => {
  const studio = await open({ serviceWorkers: 'allow' });
  await studio.page.waitForFunction(() => navigator.serviceWorker.controller);
  site.stop();
  await studio.page.reload();
  await studio.button('Help').click();
  await studio.page.getByRole('searchbox', { name: 'Search the help' }).fill('reset button');
  await expect(studio.page.locator('.help-results a').first()).toHaveText('Use the reset button');
});

test('help that cannot be fetched is told of, and comes once it can', async ({ open, site }) => {
  const { send } = site;
  site.send = (response, body, file) => (file === 'help.js' ? response.destroy() : send(response, body));
  const studio = await open();
  await studio.button('Help').click();
  await expect(studio.news).toContainText('The help could not be loaded');
  site.send = send;
  await studio.button('Help').click();
  await expect(heading(studio.page.locator('.help'), 'Guide')).toBeVisible();
});

test('on a phone it fills the screen, and only tables and listings scroll sideways', async ({ open }) => {
  const { page, help, field } = await openHelp(open, { locale: 'ru-RU', hasTouch: true });
  await page.setViewportSize({ width: 360, height: 640 });
  await expect.poll(() => help.boundingBox()).toEqual({ x: 0, y: 0, width: 360, height: 640 });
  const tooWide = await help.evaluate((help) => {
    const contents = [...help.querySelectorAll('.help-bar button')][1];
    return Array.from(help.querySelectorAll('a'), (_, index) => index).flatMap((index) => {
      contents.click();
      help.querySelectorAll('a')[index].click();
      const parts = [help, ...help.children].filter((part) => part.scrollWidth > part.clientWidth);
      return parts.map((part) => `${help.querySelector('h2').textContent}: ${part.className}`);
    });
  });
  expect(tooWide).toEqual([]);
  await field.fill('slot costs classic');
  await help.getByRole('link', { name: 'Slot costs' }).first().tap();
  expect(await help.locator('.help-table').evaluateAll((all) => all.some((table) => table.scrollWidth > table.clientWidth))).toBe(true);
  await help.getByRole('button', { name: 'Закрыть справку' }).tap();
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe-core finds nothing serious in the help: ${colorScheme}`, async ({ open }) => {
    const { page, help, field } = await openHelp(open, { colorScheme, locale: 'ru-RU' });
    await page.evaluate(AXE);
    const examine = async () => {
      const { violations } = await page.evaluate(() => window.axe.run('.help', { resultTypes: ['violations'] }));
      expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact)).map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    };
    await examine();
    await field.fill('lamp hardly moves');
    await examine();
    await field.press('Enter');
    await help.locator('summary').click();
    await examine();
    await page.setViewportSize({ width: 360, height: 640 });
    await expect(page.getByRole('dialog')).toBeVisible();
    await examine();
  });
}
