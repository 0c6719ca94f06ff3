// The frame: the start screen, templates, the tabs and what is folded away.
import { readFileSync } from 'node:fs';

import { emulator } from './support/processes.js';
import { expect, test } from './support/studio.js';

const expectTab = (studio, name) => expect(studio.page.getByRole('tablist').first().getByRole('tab', { selected: true })).toHaveText(name);

async function startFrom(studio, template) {
  await studio.button('Start from a template').click();
  await studio.dialog.getByRole('radio', { name: template }).check();
  await studio.answer('Create');
}

test('a newcomer starts from a template, on Functions, and does not meet the start screen again', async ({ open }) => {
  const studio = await open({ newcomer: true });
  await studio.page.reload();
  await expect(studio.start.getByRole('listitem').getByRole('button')).toHaveText(['Start from a template', 'Read my module', 'Look at an example', 'Open the example house']);
  await expect(studio.button('Motion sensor')).toBeHidden();
  await startFrom(studio, 'Bathroom');
  await expectTab(studio, 'Functions');
  await expect(studio.page.locator('.place')).toHaveText(/My building.*Bathroom.*\(DRM88R 4\.1\)/);
  await expect(studio.results.getByRole('tabpanel')).toBeHidden();
  await studio.expectSaved();

  // A project from a release that had no start screen.
  await studio.page.evaluate(() => localStorage.removeItem('scenarist.tab'));
  await studio.page.reload();
  await expectTab(studio, 'Functions');
  await expect(studio.code).toContainText('bathroom_fan(Fan, Bathroom_light');

  await studio.button('Add a module…').click();
  await studio.answer('Other ways to start…');
  await studio.button('Look at an example').click();
  await expect(studio.button('Hall and stairs')).toHaveAttribute('aria-current', 'true');
  await expect(studio.modules).toHaveText(['Bathroom']);
});

test('a template is in the user’s language, and is refused for a model that it does not suit', async ({ open }) => {
  const studio = await open({ newcomer: true, locale: 'ru-RU' });
  await studio.button('Начать с шаблона').click();
  await studio.dialog.getByRole('radio', { name: 'Свет в прихожей' }).check();
  await studio.dialog.getByLabel('Модель').selectOption('regmik');
  await expect(studio.dialog.getByRole('alert')).toContainText('не подходит');
  await expect(studio.button('Создать')).toBeDisabled();
  await studio.dialog.getByLabel('Модель').selectOption('drm88r@4.1');
  await studio.answer('Создать');
  await expect(studio.modules).toHaveText(['Свет в прихожей']);
  await expect(studio.code).toContainText('output Свет_в_прихожей');
});

test('a shared link is never covered by the start screen', async ({ open, site }) => {
  const studio = await open({ newcomer: true });
  const guest = await studio.openTab(`${site.origin}/studio/${readFileSync('tests/fixtures/link-v1.txt', 'utf8').trim()}`);
  await expect(guest.page.locator('.file-name')).toHaveText('Свет');
  await expect(guest.start).toHaveCount(0);
});

test('“Read my module” connects, reads and explains, and giving up leaves the start screen', async ({ open, running }) => {
  const { pty } = await running(emulator('tests/programs/hall.scn'));
  const studio = await open({ pty, newcomer: true });
  await studio.button('Read my module').click();
  await studio.answer('Cancel');
  await studio.button('Read my module').click();
  await studio.answer('Connect');
  await expectTab(studio, 'Explain');
  await expect(studio.code).toContainText('toggle(Co1, DI1)');
  await expect(studio.page.locator('.module-list').getByRole('img', { name: 'Connected' })).toBeVisible();
  await expect(studio.page.locator('.guide')).toBeHidden();
});

test('the tab outlasts another module and a reload, but a device opens on Code and so does a line', async ({ open }) => {
  const studio = await open();
  await studio.tab('Slots');
  await studio.openFile('valve.scn', 'model valve\n');
  await expectTab(studio, 'Code');
  await studio.openFile('broken.scn', 'model drm88r\nCo1 = unknown\n');
  await expectTab(studio, 'Slots');
  await expect(studio.page.locator('.module-list').getByRole('img', { name: 'The program has errors' })).toBeVisible();
  await studio.expectSaved();
  await studio.page.reload();
  await expectTab(studio, 'Slots');
  await studio.button('line 2').click();
  await expectTab(studio, 'Code');
});

test('the arrow keys move along the tabs, which are one stop for the Tab key', async ({ open }) => {
  const studio = await open();
  await studio.tab('Functions');
  for (const [key, tab] of [['ArrowRight', 'Explain'], ['End', 'Registers'], ['ArrowRight', 'Functions'], ['ArrowLeft', 'Registers'], ['Home', 'Functions']]) {
    await studio.page.keyboard.press(key);
    await expectTab(studio, tab);
    await expect(studio.page.getByRole('tab', { name: tab })).toBeFocused();
  }
  await studio.page.keyboard.press('Tab');
  await expect(studio.page.getByRole('tablist').first().locator(':focus')).toHaveCount(0);
});

test('the lower pane shows its counts while folded, unfolds at a breakpoint, and keeps the user’s choice', async ({ open }) => {
  const studio = await open();
  const rows = studio.results.getByRole('tabpanel');
  await studio.button('Fold the lower pane').click();
  await studio.page.reload();
  await expect(studio.results.getByRole('tab', { name: 'Tests' })).toContainText('2/2');
  await studio.type('model drm88r\nCo1 = unknown');
  await expect(studio.results.getByRole('tab', { name: 'Problems' })).toContainText('1');
  await expect(rows).toBeHidden();

  await studio.type('model drm88r\nIR500 += 1');
  await studio.page.keyboard.press('F9');
  await expect(studio.results.getByRole('tab', { selected: true })).toHaveText('Debug');
  await studio.page.keyboard.press('F9');
  await studio.expectSaved();
  await studio.page.reload();
  await expect(studio.code).toContainText('IR500');
  await expect(rows).toBeHidden();

  await studio.command('Show: Bus');
  await expect(rows).toContainText('Every frame');
  await studio.page.reload();
  await expect(rows).toBeVisible();
});

test('undo and redo work from Functions and Explain, also for an edit made before the editor came', async ({ open, site }) => {
  const { send } = site;
  let release;
  const held = new Promise((resolve) => (release = resolve));
  site.send = async (response, body, file) => {
    if (file === 'monaco/editor.js') await held;
    send(response, body);
  };
  const studio = await open({
    async loading(page) {
      await page.getByRole('textbox', { name: 'Program text' }).fill('model drm88r\nCo1=DI1\n');
      await page.getByRole('button', { name: 'Tidy up' }).click();
      await expect(page.getByRole('textbox', { name: 'Program text' })).toHaveValue(/Co1 = DI1/);
      release();
    },
  });
  await expect(studio.code).toContainText('Co1 = DI1');
  for (const [tab, redo] of [['Functions', 'Control+Y'], ['Explain', 'Control+Shift+Z']]) {
    await studio.tab(tab);
    await studio.page.keyboard.press('Control+Z');
    await expect(studio.code).toContainText('Co1=DI1');
    await studio.page.keyboard.press(redo);
    await expect(studio.code).toContainText('Co1 = DI1');
  }
  await studio.page.keyboard.press('Control+K');
  await studio.page.keyboard.type('a');
  await studio.page.keyboard.press('Control+Z');
  await expect(studio.dialog.getByRole('combobox')).toHaveValue('');
  await expect(studio.code).toContainText('Co1 = DI1');
});
