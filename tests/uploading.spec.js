// What happens between the review of an upload and its first write, over Chromium's own Web Serial.
import { drm88r, pymodbusSlave } from './support/processes.js';
import { expect, test } from './support/studio.js';

const SERIAL = 9011;
const serial = (number) => [0, 0, 0, 0, 0, number];

async function connected({ open, running }) {
  const { holding, inputs } = drm88r();
  const slave = await running(pymodbusSlave({ holding: { ...holding, 0: [1, 0] }, inputs: { ...inputs, [SERIAL]: serial(1) } }));
  const studio = await open({ pty: slave.pty });
  await studio.connect();
  await expect(studio.connection).toContainText('unit 1');
  return { slave, studio };
}

test('a module that changes during the review is left alone, and the next review shows it as it is', async ({ open, running }) => {
  const { slave, studio } = await connected({ open, running });
  await studio.type('model drm88r\nIR500 = 1');
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('IR500 = 1');
  await slave.ask('holding', 900, [1, 4, 501, 4, 11, 5, 0, 5]);
  await studio.answer('Upload and restart');
  await expect(studio.dialog).toContainText('The module has changed since');
  expect((await slave.state()).writes).toEqual([]);

  await studio.answer('Close');
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('IR501 = IR11 - 5');
  await studio.answer('Upload and restart');
  await expect(studio.news).toContainText('uploaded, verified');
});

test('a module that is swapped during the review gets nothing', async ({ open, running }) => {
  const { slave, studio } = await connected({ open, running });
  await studio.type('model drm88r\nIR500 = 1');
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('IR500 = 1');
  await slave.ask('inputs', SERIAL, serial(2));
  await studio.answer('Upload and restart');
  await expect(studio.dialog).toContainText('Another module now answers');
  await expect(studio.connection).toHaveText('No module connected');
  expect((await slave.state()).writes).toEqual([]);
});

test("a restore says that the backup is another module's", async ({ open, running }) => {
  const { studio } = await connected({ open, running });
  const backup = (number) => `format = "scenarist-backup"\nversion = 1\n# DRM88R, firmware 4.1, serial number ${'0'.repeat(23)}${number}\n[settings]\n[program]\nsource = "model drm88r; IR500 = 7"\n`;
  const restore = async (number) => {
    await studio.page.locator('.settings input[type=file]').setInputFiles({ name: 'a.backup.toml', mimeType: 'text/plain', buffer: Buffer.from(backup(number)) });
    await expect(studio.dialog).toContainText('IR500 = 7');
  };
  await studio.tab('Module');
  await restore(1);
  await expect(studio.dialog).not.toContainText('another');
  await studio.answer('Cancel');
  await restore(2);
  await expect(studio.dialog).toContainText('taken from another module');
  await studio.answer('Cancel');

  const yard = `[[module]]\nname = "Yard"\nbus = { unit = 2, baud = 9600, format = "8N2" }\nsource = "model drm88r"\n[[module.backup]]\ntaken = 1000\nfile = '''\n${backup(2)}'''\n`;
  await studio.openFile('h.scenarist', `format = "scenarist-project"\nversion = 1\n${yard}[end]\n`);
  await expect(studio.modules).toHaveText(['Yard']);
  await studio.tab('Notes');
  await studio.button('Restore').click();
  await studio.answer('Use the connected one');
  await expect(studio.dialog).toContainText('This is a backup of “Yard”');
});
