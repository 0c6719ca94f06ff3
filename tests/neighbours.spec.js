// One module naming the others, in the editor and on the way to an upload.
import { expect, test } from './support/studio.js';

const MODULES = [
  ['Garden', 1, 'model drm88er\\ninput leaving = button(8)\\nwhen leaving.pressed { Lights.hall = off }\\n'],
  ['Lights', 2, 'model drm88r\\noutput hall = relay(1)\\n'],
];
const PROJECT = `format = "scenarist-project"\nversion = 1\n${MODULES.map(([name, unit, source]) =>
  `[[module]]\nname = "${name}"\nbus = { unit = ${unit}, baud = 9600, format = "8N2" }\nsource = "${source}"\n`).join('')}[end]\n`;

async function openProject(open) {
  const studio = await open();
  await studio.openFile('house.scenarist', PROJECT);
  await expect(studio.modules).toHaveText(['Garden', 'Lights']);
  return studio;
}

const mark = (studio) => studio.page.getByRole('img', { name: /needs a new upload/ });

test('renames follow into the master, and a move marks it until it is undone', async ({ open }) => {
  const studio = await openProject(open);
  await studio.modules.last().click();
  await studio.code.getByText('hall').dblclick();
  await studio.page.keyboard.type('lobby');
  await studio.tab('Notes');
  await studio.page.getByLabel('Name', { exact: true }).fill('');
  await studio.page.getByLabel('Name', { exact: true }).pressSequentially('Garden lamps');
  await studio.modules.first().click();
  await studio.tab('Code');
  await expect(studio.code).toContainText('Garden_lamps.lobby = off');
  await expect(mark(studio)).toBeHidden();

  await studio.modules.last().click();
  await studio.type('model drm88r\noutput lobby = relay(3)');
  await expect(mark(studio)).toBeVisible();
  await studio.expectSaved();
  await studio.page.reload();
  await expect(mark(studio)).toBeVisible();
  await studio.type('model drm88r\noutput lobby = relay(1)');
  await expect(studio.page.locator('.module-list .status')).toHaveCount(0);
});

test('a name that is gone is an error at its line, and nothing is uploaded', async ({ open }) => {
  const studio = await openProject(open);
  await studio.modules.last().click();
  await studio.type('model drm88r\noutput porch = relay(2)\noutput yard = relay(1)');
  await studio.command('Upload all');
  await expect(studio.dialog).toContainText(/line 3 of “Garden”.*Lights has nothing called “hall”/);
  await studio.answer('Show that line');
  await expect(studio.code).toContainText('Lights.hall');

  await studio.type('model drm88er\ninput leaving = button(8)\nLights.');
  await expect(studio.page.locator('.suggest-widget .monaco-list-row')).toHaveText([/porch/, /yard/, /ok/]);
});
