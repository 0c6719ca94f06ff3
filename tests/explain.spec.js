import { readFile } from 'node:fs/promises';

import { expect, test } from './support/studio.js';

test('raw slots are explained, and a terminal is named everywhere in one step', async ({ open }) => {
  const studio = await open();
  const { page } = studio;
  await studio.openFile('flat.scn', await readFile(new URL('inherited/flat.scn', import.meta.url), 'utf8'));
  await studio.tab('Explain');
  const pane = page.locator('.explanation');
  await expect(pane).toContainText('Relay 3 toggles when input 2 closes.');
  await expect(pane.locator('[data-kind=gaps]')).toContainText('PID');

  await studio.button('Name… Relay 3').click();
  await studio.dialog.getByRole('textbox').fill('when');
  await studio.answer('OK');
  await expect(studio.dialog.getByRole('alert')).toContainText('cannot be a name');
  await studio.dialog.getByRole('textbox').fill('Свет в прихожей');
  await studio.answer('OK');
  await expect(pane).toContainText('“Свет в прихожей” toggles when input 2 closes.');

  await page.setViewportSize({ width: 360, height: 740 });
  await expect.poll(() => pane.evaluate((it) => it.clientWidth > 300 && it.scrollWidth <= it.clientWidth)).toBe(true);
  await page.setViewportSize({ width: 1366, height: 768 });

  await pane.getByRole('listitem').filter({ hasText: '23:00' }).getByRole('button').click();
  await expect(studio.code).toContainText('Свет_в_прихожей = 0');
  await page.keyboard.press('Control+Z');
  await expect(studio.code).not.toContainText('Свет_в_прихожей');
  await expect(studio.code).toContainText('WORDS 14 1 3 2 2 1');
});
