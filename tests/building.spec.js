// A project of several modules, over Chromium's own Web Serial.
import { writeFileSync } from 'node:fs';

import { emulator } from './support/processes.js';
import { expect, test } from './support/studio.js';

const BUS = 'model drm88r\ntoggle(Co1, DI1)\npeer drm88r at 2 { Co2 = DI2 }';

const project = (modules) => `format = "scenarist-project"\nversion = 1\n${modules.map(([name, unit, source, more = '']) =>
  `[[module]]\nname = "${name}"\nbus = { unit = ${unit}, baud = 9600, format = "8N2" }\nsource = "model drm88r; ${source}"\n${more}\n`).join('')}[end]\n`;

async function onBus({ open, running }, info) {
  writeFileSync(info.outputPath('bus.scn'), BUS);
  return open({ pty: (await running(emulator(info.outputPath('bus.scn')))).pty });
}

const standings = (studio) => studio.page.locator('.modules td:last-child');

test('a scan fills a project, which is read, changed and uploaded whole', async ({ open, running }, info) => {
  const studio = await onBus({ open, running }, info);
  await studio.button('All modules').click();
  await studio.button('Add from a scan…').click();
  await studio.dialog.getByLabel('To unit').fill('2');
  await studio.answer('Scan');
  await expect(studio.dialog.getByRole('listitem')).toHaveCount(2);
  await studio.answer('Add to the project');
  await studio.button('Read all').click();
  await expect(standings(studio)).toHaveText(['As in the project', 'As in the project']);

  await studio.modules.last().click();
  await expect(studio.code).toContainText('Co2 = DI2');
  await studio.type('model drm88r\nCo3 = DI3');
  await studio.button('All modules').click();
  await expect(standings(studio)).toHaveText(['As in the project', '']);
  await studio.button('Upload all…').click();
  await studio.answer('What changes');
  await expect(studio.dialog).toContainText(/DRM88R 2.*Differs: 1 slot.*Co2 = DI2.*Co3 = DI3/);
  await studio.answer('Upload to 1 module');
  await expect(studio.news).toContainText('Uploaded, verified and saved: 1 module.');
  await studio.button('Check all').click();
  await expect(studio.dialog).toBeVisible();
  await expect(standings(studio)).toHaveText(['As in the project', 'As in the project']);
});

test('silent, swapped and differing modules are told apart, and one module’s program is kept from another', async ({ open, running }, info) => {
  const studio = await onBus({ open, running }, info);
  await studio.openFile('h.scenarist', project([['Hall', 1, 'Co8 = 1'], ['Yard', 2, 'Co7 = 1', 'serial = "77"'], ['Shed', 3, 'Co6 = 1']]));
  await expect(studio.modules).toHaveCount(3);
  await studio.command('Upload all');
  await expect(studio.dialog.getByLabel('Hall')).toBeChecked();
  await expect(studio.dialog.getByLabel('Yard')).not.toBeChecked();
  await studio.answer('Cancel');
  await expect(standings(studio)).toHaveText([/^Differs: 1 slot/, /^Swapped.*Differs/, 'No answer']);
  await studio.button('Accept the new one').click();
  await expect(standings(studio).nth(1)).toHaveText(/^Differs/);
  await studio.button("Take the module's program").first().click();
  await expect(studio.code).toContainText('toggle(Co1, DI1)');

  await studio.connect();
  await expect(studio.connection).toContainText('unit 1');
  await studio.modules.nth(1).click();
  await studio.button('Upload').click();
  await studio.answer('Use the connected one');
  await expect(studio.dialog).toContainText('The connected module is “Hall”');
  await studio.answer('Cancel');
  await studio.button('Upload').click();
  await studio.answer('Connect to unit 2');
  await expect(studio.dialog).toContainText(/Co2 = DI2.*Co7 = 1/);
});

test('markup in any name stays text, and the hand-over sheet has it all', async ({ open }) => {
  const mark = (what) => `<img src=x onerror=reportError(1)>${what}`;
  const studio = await open();
  const source = `model drm88r\n# ${mark('comment')}\nlet lamp = Co1\ntest "${mark('test')}" { expect lamp == 1 }`;
  const file = { name: mark('project'), notes: mark('site') };
  const module = { name: mark('module'), serial: mark('serial'), notes: mark('note'), source };
  const pairs = (values) => Object.entries(values).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join('');
  await studio.openFile('x.scenarist', `format = "scenarist-project"\nversion = 1\n${pairs(file)}[[module]]\n${pairs(module)}[end]`);
  const shows = async (where, ...names) => {
    for (const name of names) await expect(where).toContainText(mark(name));
    await expect(studio.page.locator('img[src=x]')).toHaveCount(0);
  };
  await shows(studio.page.locator('.app'), 'project', 'module', 'test');
  await studio.tab('Notes');
  await studio.page.getByLabel('Co2', { exact: true }).fill(mark('wire'));
  await shows(studio.page.locator('.card'), 'serial');
  for (const [command, name] of [['Earlier versions', 'comment'], ['Other projects', 'project'], ['Delete this', 'project']]) {
    await studio.command(command);
    await shows(studio.dialog, name);
    await studio.page.keyboard.press('Escape');
  }
  await studio.page.keyboard.press('Control+K');
  await shows(studio.dialog, 'module');
  await studio.page.keyboard.press('Escape');
  await studio.openFile(`${mark('file')}.scn`, Buffer.from([0, 0, 0]));
  await shows(studio.dialog, 'file');
  await studio.answer('Close');

  await studio.button('All modules').click();
  await shows(studio.page.locator('.modules'), 'module');
  await studio.button('Hand-over sheet').click();
  await studio.page.emulateMedia({ media: 'print' });
  const sheet = studio.page.locator('.hand-over');
  await shows(sheet, 'project', 'site', 'module', 'serial', 'note', 'wire', 'comment');
  await expect(sheet.locator('.wires').getByRole('row', { name: 'Co1' })).toHaveText('Output 1Co1lamp');
  await expect(studio.page.locator('.sidebar')).toBeHidden();
});
