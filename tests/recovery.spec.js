// What the page remembers of a cut upload and says of it, over Chromium's own Web Serial.
import { readFileSync, writeFileSync } from 'node:fs';

import { drm88r, emulator, programArea, pymodbusSlave } from './support/processes.js';
import { expect, test } from './support/studio.js';

/** Each slot takes a frame to clear, which leaves time to interrupt. */
const SCATTERED = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [52 + 2 * n, [1, 4, 500 + n, 0, 1]]));
const JOURNAL = 'scenarist.drm88r-unit-1';

const slotsOf = (registers) => registers.slice(100, 100 + 114 * 20);

async function killedInMidUpload({ open, running }, info) {
  const [slave, profile] = [await running(pymodbusSlave(drm88r({ slots: SCATTERED, delay: 0.08 }))), info.outputPath('profile')];
  const studio = await open({ pty: slave.pty, profile });
  await studio.connect();
  await studio.button('Upload').click();
  await studio.answer('Upload and restart');
  await expect.poll(async () => (await slave.state()).writes.length, { intervals: [50] }).toBeGreaterThan(4);
  await studio.kill();
  expect(slotsOf((await slave.state()).holding)).not.toEqual(programArea(114, SCATTERED));
  return { slave, profile, pty: await slave.replug() };
}

test('a browser that is killed in mid-upload starts again, and goes back to the previous program', async ({ open, running }, info) => {
  const { slave, profile, pty } = await killedInMidUpload({ open, running }, info);
  const studio = await open({ pty, profile });
  await studio.connect();
  await expect(studio.dialog).toContainText('The last upload was cut off');
  await studio.answer('Cancel');
  await studio.button('Disconnect').click();
  await studio.button('Hide until it is connected').click();
  await studio.connect();
  await expect(studio.dialog).toContainText('The last upload was cut off');
  await studio.answer('Cancel');
  await studio.button('Finish it or go back…').click();
  await studio.answer('Go back to the previous program');
  await studio.answer('Upload and restart');
  await expect(studio.news).toContainText('uploaded, verified, saved and running');
  await expect(studio.button('Finish it or go back…')).toBeHidden();
  const { flash } = await slave.state();
  expect([slotsOf(flash), flash[2691]]).toEqual([programArea(114, SCATTERED), 1]);
});

for (const [where, doubt] of [['here', 'was cut off, and its slots are not one whole program'], ['on another computer', 'may be a mixture']]) {
  test(`reading, comparing and a backup file all tell of a half-written module ${where}`, async ({ open, running }, info) => {
    const { profile, pty } = await killedInMidUpload({ open, running }, info);
    const studio = await open({ pty, profile: where === 'here' ? profile : undefined });
    await studio.connect();
    if (where === 'here') {
      await expect(studio.dialog).toContainText('The last upload was cut off');
      await studio.answer('Cancel');
    } else {
      await expect(studio.news).toContainText('scenarios are switched off');
    }
    await studio.tab('Module');
    await studio.button('Compare with the editor').click();
    await expect(studio.dialog).toContainText(doubt);
    await studio.answer('Close');
    expect((await studio.save('Save a backup file')).text).toContain('# Doubtful');
    await expect(studio.news).toContainText(doubt);
    await studio.button('Read').click();
    await expect(studio.news).toContainText('Read from the module');
    await expect(studio.news).toContainText(doubt);
    await studio.tab('Code');
    await expect(studio.code).toContainText('# Doubtful');
    await studio.button('Upload').click();
    await expect(studio.dialog).toContainText(where === 'here' ? 'could run parts of two programs' : 'this would start it');
  });
}

test('a journal that a release left in localStorage moves to IndexedDB, and one that is damaged is told of', async ({ open, running }) => {
  const slave = await running(pymodbusSlave(drm88r()));
  const studio = await open({ pty: slave.pty });
  await studio.openFile('hall.scn', readFileSync('tests/programs/hall.scn'));
  await studio.expectSaved();
  const leave = (text) => studio.page.evaluate(([key, text]) => localStorage.setItem(key, text), [JOURNAL, text]);
  await leave(readFileSync('crates/link/tests/fixtures/journal-v1.json', 'utf8'));
  for (const visit of ['moves it', 'finds it moved']) {
    await studio.connect();
    await expect(studio.dialog, visit).toContainText('The last upload was cut off');
    await studio.answer('Go back to the previous program');
    await expect(studio.dialog).toContainText('toggle(hall, hall_button)');
    expect(await studio.page.evaluate((key) => localStorage.getItem(key), JOURNAL)).toBeNull();
    await studio.page.reload();
  }

  await studio.page.context().close();
  const other = await open({ pty: slave.pty, storage: { [JOURNAL]: '{"version":1,"backups":[[' } });
  await other.connect();
  await expect(other.news).toContainText('The record of earlier uploads to this module cannot be read');
});

test('a setting line that differs is told by Read and by Compare', async ({ open, running }) => {
  const studio = await open({ pty: (await running(emulator('--model', 'drm88r'))).pty });
  await studio.type('model drm88r\nCo1 = DI1');
  await studio.connect();
  await studio.upload();
  await studio.type('model drm88r\nsetting HR75 = 7\nCo1 = DI1');
  await studio.button('Read').click();
  await expect(studio.news).toContainText("not as the program's setting lines say: HR75");
  await studio.tab('Module');
  await studio.button('Compare with the editor').click();
  await expect(studio.dialog.getByRole('row').last()).toHaveText(/HR75.*100.*7/);
});

test('an address that waits for a restart is told, and an upload follows it', async ({ open, running }) => {
  const studio = await open({ pty: (await running(emulator('--model', 'drm88r'))).pty });
  await studio.connect();
  await studio.tab('Registers');
  await studio.page.getByRole('searchbox').fill('HR0');
  const unit = studio.page.getByRole('textbox', { name: 'HR0', exact: true });
  await unit.fill('12');
  await studio.page.keyboard.press('Enter');
  await expect(studio.dialog).toContainText('HR0 = 12');
  await studio.answer('Write');
  // The dialog closes before the write. The new value shows once it has been read back.
  await expect(unit).toHaveValue('12');
  await studio.page.reload();
  await studio.connect();
  await expect(studio.news).toContainText(/answers at unit 1,.*next restart it will be at unit 12,/);
  await studio.upload();
  await expect(studio.news).toContainText('now answers at unit 12');
  await expect(studio.connection).toContainText('unit 12');
});

for (const [answer, addresses] of [['It is “Hall”', ['unit 2', '—']], ['It is “Yard”', ['unit 1', 'unit 2']]]) {
  test(`a serial number at another entry's address is asked about: ${answer}`, async ({ open, running }) => {
    const { holding, inputs } = drm88r();
    const slave = await running(pymodbusSlave({ holding, inputs: { ...inputs, 9011: [0, 0, 0, 0, 0, 1] }, unit: 2 }));
    const entry = (name, unit, more = '') => `[[module]]\nname = "${name}"\nbus = { unit = ${unit}, baud = 9600, format = "8N2" }\nsource = "model drm88r; Co1 = 1"\n${more}\n`;
    const file = `format = "scenarist-project"\nversion = 1\n${entry('Hall', 1, `serial = "${'0'.repeat(23)}1"`)}${entry('Yard', 2)}[end]\n`;
    const studio = await open({ pty: slave.pty });
    await studio.openFile('h.scenarist', file);
    await expect(studio.modules).toHaveCount(2);
    await studio.connect({ unit: 2 });
    await expect(studio.dialog).toContainText(/has the serial number of “Hall”.*that of “Yard”/);
    await studio.answer(answer);
    await expect(studio.dialog).toBeHidden();
    await studio.button('All modules').click();
    await expect(studio.page.locator('.modules tbody tr')).toContainText(addresses);
  });
}

test('a scan names an address that two modules share, and lists the others', async ({ open, running }, info) => {
  writeFileSync(info.outputPath('bus.scn'), 'model drm88r\npeer drm88r at 2 { Co2 = DI2 }\npeer drm88r at 3 { Co3 = DI3 }');
  const studio = await open({ pty: (await running(emulator(info.outputPath('bus.scn')))).pty });
  await studio.connect({ unit: 2 });
  await studio.tab('Registers');
  for (const [register, value] of [['HR0', '1'], ['HR92', '1'], ['HR5678', '1']]) {
    await studio.page.getByRole('searchbox').fill(register);
    await studio.page.getByRole('textbox', { name: register, exact: true }).fill(value);
    await studio.page.keyboard.press('Enter');
    if (register !== 'HR92') await studio.answer('Write');
    await expect(studio.dialog).toBeHidden();
  }
  await studio.button('All modules').click();
  await studio.button('Add from a scan…').click();
  await studio.dialog.getByLabel('To unit').fill('3');
  await studio.answer('Scan');
  await expect(studio.dialog.getByRole('listitem')).toHaveText([/unit 1,.*two or more modules at one address/, /unit 3,.*drm88r/]);
});
