// Every view on a laptop, a tablet and a phone, in both languages.
import { readFileSync } from 'node:fs';

import { projectFile } from './support/dashboard.js';
import { layoutFaults, seriousFindings } from './support/looks.js';
import { expect, test } from './support/studio.js';

const LAPTOP = { width: 1366, height: 768 };
const PHONE = { width: 360, height: 740 };
const NARROW = [{ width: 1024, height: 768 }, { width: 768, height: 1024 }, PHONE];
const KINDS = ['lamp', 'number', 'gauge', 'bar', 'trend', 'switch', 'field', 'slider'];

/** A room with a function, a parameter, some code and a warning. */
function house(language, name) {
  const source = `${readFileSync(`public/examples/templates/${language}/floor.scn`, 'utf8')}Co8 = 1\nCo8 = 0\n`;
  return projectFile([{ name, source, widgets: KINDS.map((kind) => ({ kind, name: kind, register: 'IR500' })) }]);
}

// Axe-core takes most of the time, so each language has it at one size.
for (const [language, locale, room, axeAt] of [['en', 'en-GB', 'Heated floor', LAPTOP], ['ru', 'ru-RU', 'Тёплый пол', PHONE]]) {
  test(`nothing is cut off or overlaps, and axe-core finds nothing serious: ${language}`, async ({ open }) => {
    const studio = await open({ locale, newcomer: true });
    const { page } = studio;
    /** Each fault, with the first view that had it. */
    const found = new Map();
    /** `reveal` brings the view forward where a small screen has put it away. */
    const examine = async (view, reveal) => {
      for (const size of [...NARROW, LAPTOP]) {
        await page.setViewportSize(size);
        const putAway = await reveal?.();
        const faults = [...(await page.evaluate(layoutFaults)), ...(size === axeAt ? await seriousFindings(page) : [])];
        for (const fault of faults.map((fault) => `${size.width} wide: ${fault}`)) found.set(fault, found.get(fault) ?? view);
        await putAway?.();
      }
    };
    const through = (opener, closer) => async () => {
      if (!(await page.locator(opener).isVisible())) return undefined;
      await page.locator(opener).click();
      return () => page.locator(closer).click();
    };
    const examineTabs = async (row) => {
      for (const tab of await row.getByRole('tab').all()) {
        await tab.click();
        await examine(await tab.textContent());
      }
    };

    await examine('the start screen');
    await studio.start.getByRole('button').first().click();
    await examine('templates');
    await page.keyboard.press('Escape');
    await studio.start.getByRole('button').nth(2).click();
    await examine('an example');
    await examine('the sidebar', through('.menu-button', '.menu-button'));
    await studio.openFile('house.scenarist', house(language, room));
    await expect(studio.modules).toHaveText([room]);
    const toPanel = through('.halves > :last-child', '.halves > :first-child');
    await examine('the panel', toPanel);
    await studio.showDrawing();
    await examine('the drawn module', toPanel);

    await page.locator('.module-bar .primary').click();
    await studio.dialog.getByRole('radio').last().check();
    await examine('connecting');
    await studio.dialog.locator('.primary').click();
    await expect(studio.connection).toContainText('DRM88R');
    await page.locator('.module-bar .primary').click();
    await expect(studio.dialog.locator('.changes')).toBeVisible();
    await examine('uploading');
    await page.keyboard.press('Escape');

    await examineTabs(page.getByRole('tablist').first());
    await page.getByRole('tab', { name: /^(Module|Модуль)$/ }).click();
    for (const part of await page.locator('.settings > .switch > :not(:first-child)').all()) {
      await part.click();
      await examine(await part.textContent());
    }
    await page.getByRole('tab').first().click();
    await page.locator('.function [aria-expanded]').first().click();
    await examine('an open card');
    await page.locator('.functions .primary').click();
    await examine('the gallery');
    await page.keyboard.press('Escape');
    await examineTabs(studio.results);
    for (const other of await page.locator('.sidebar ul.group').getByRole('button').all()) {
      await other.click();
      await examine(await other.textContent());
    }
    await studio.modules.click();
    await page.keyboard.press('F1');
    await expect(page.locator('.help a').first()).toBeVisible();
    await examine('the help');
    expect([...found].map(([fault, view]) => `${view}, ${fault}`)).toEqual([]);
  });
}

test('the measure finds a label that is cut off, and controls that overlap', async ({ open }) => {
  const { page } = await open({ newcomer: true });
  await page.addStyleTag({ content: '.project-name { width: 30px } .module-bar > button { margin-left: -30px }' });
  const faults = (await page.evaluate(layoutFaults)).join('\n');
  expect(faults).toMatch(/"My building".* is cut off/);
  expect(faults).toMatch(/"Connect".* lies on "Read"/);
});

test('on a laptop the header is one line and the tabs are one row, in Russian too', async ({ open }) => {
  const studio = await open({ locale: 'ru-RU' });
  expect((await studio.page.locator('.top').boundingBox()).height).toBeLessThan(50);
  const tops = await studio.page.getByRole('tablist').first().getByRole('tab').evaluateAll((tabs) => tabs.map((tab) => tab.offsetTop));
  expect(new Set(tops).size).toBe(1);
});

test('on a phone the sidebar, Explain, the panel’s parameters and the dashboard are in reach', async ({ open }) => {
  const studio = await open({ viewport: PHONE, hasTouch: true, newcomer: true });
  await studio.openFile('house.scenarist', house('en', 'Bathroom'));
  await studio.page.getByRole('tab', { name: 'Explain' }).tap();
  await expect(studio.page.locator('.workspace > :not(.editor)')).toContainText('Floor heater');

  await studio.button('Panel').tap();
  const setPoint = studio.page.locator('.panel').getByRole('textbox', { name: /Floor.set.point/ });
  await setPoint.fill('31');
  await setPoint.press('Enter');
  await expect(setPoint).toHaveValue(/^31/);

  await studio.button('Help').tap();
  await expect(studio.dialog).toContainText('Getting started');
  await studio.answer('Close the help');

  await expect(studio.button('Dashboard')).toBeHidden();
  await studio.button('Project menu').tap();
  await studio.button('Dashboard').tap();
  await expect(studio.page.locator('.tile')).toHaveCount(KINDS.length);
  await expect(studio.page.locator('.sidebar')).toBeHidden();
  await studio.button('Project menu').tap();
  await studio.modules.tap();
  await expect(studio.page.getByRole('tab', { name: 'Explain', selected: true })).toBeVisible();
});
