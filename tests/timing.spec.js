// What the page says of a module's speed, its first moments, and what an upload does to the building.
import { readFileSync } from 'node:fs';

import { emulator } from './support/processes.js';
import { expect, test } from './support/studio.js';

const longestPass = (studio) => studio.page.getByTestId('longest-pass');

test('the longest pass stands beside the slot count, and a long loop is warned of', async ({ open }) => {
  const studio = await open();
  await studio.openFile('pass.scn', 'model drm88r\ntoggle(Co1, DI1)\n');
  await expect(longestPass(studio)).toHaveText('Longest pass: 29 ms');
  await studio.type('model drm88r\ntoggle(Co1, DI1)\nfor i in 1..200 { IR500 += i }');
  await expect(longestPass(studio)).toHaveText('Longest pass: 178 ms');
  await studio.tab('Problems');
  await expect(studio.results).toContainText('a short press of a button can be missed');
  await studio.type('model drm88r\ntoggle(Co1, DI1)\nagain: IR500 += 1\nif IR500 < IR501 { goto again }');
  await expect(longestPass(studio)).toHaveText('Longest pass: 29 ms or more');
});

test('a thermostat gets its wait at power-on, and lines of one slot get a quick fix that can be undone', async ({ open }) => {
  const studio = await open();
  const rests = 'test "it rests" { set IR1 = 1000; never Co1; wait 1s; outage; wait 1s }\n';
  await studio.openFile('band.scn', `model drm88r\nsetting HR5 = 254\nif IR11 < 900 { Co1 = 1 } else if IR11 > 1100 { Co1 = 0 }\n${rests}`);
  await studio.tab('Slots');
  await expect(studio.page.getByText('power-on wait')).toHaveCount(3);
  await studio.tab('Code');

  await studio.openFile('line.scn', `model drm88r\nsetting HR5 = 254\nif IR11 < 900 { Co1 = 1 }\n${rests}`);
  await studio.tab('Problems');
  await expect(studio.results).toContainText('IR11 is read before the module has measured it');
  await studio.button('Wait for the inputs at power-on').click();
  await expect(studio.code).toContainText('inputs_ready');
  await expect(studio.results).not.toContainText('is read before');
  await studio.page.keyboard.press('Control+Z');
  await expect(studio.results).toContainText('is read before');
});

test('a power cut in a save erases the mains dimmer, and a reset brings its program back', async ({ open }) => {
  const studio = await open();
  await studio.openFile('saving.scn', 'model ddm845r\nstored var passes\npasses += 1\n');
  await expect(studio.page.getByText('2 of 128 slots used')).toBeVisible();
  await studio.tab('Debug');
  // One turn in a hundred falls between two saves, so the cut needs a known moment: half way through the first.
  await studio.button('Pause').click();
  await studio.button('Reset').click();
  await studio.button('Run until…').click();
  await studio.dialog.locator('input').fill('50ms');
  await studio.answer('OK');
  await expect(studio.dialog).toBeHidden();
  await expect(studio.button('Run')).toBeVisible();
  await studio.button('Cut the power…').click();
  await studio.answer('With a good battery');
  await expect(studio.page.locator('.panel .banner.bad')).toContainText('factory settings and no program');
  await studio.button('Reset').click();
  await expect(studio.page.locator('.panel .banner.bad')).toBeHidden();
});

test('the preview says how long the program stops, and that relays drop', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const studio = await open({ pty: module.pty });
  await studio.openFile('hall.scn', readFileSync('tests/programs/hall.scn'));
  await studio.connect();
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('without its program for about 2 seconds');
  await expect(studio.dialog).toContainText('Relays that are on will drop for a moment');
});

test('a format with parity is asked about, and can be given up or left out', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const studio = await open({ pty: module.pty });
  await studio.connect();
  await studio.tab('Module');
  await studio.button('Address').click();
  for (const [answer, unit] of [['Cancel', 1], ['Keep the present format', 1], ['Keep the present format', 7]]) {
    await studio.page.getByLabel('Unit').fill(answer === 'Cancel' ? '7' : String(unit));
    await studio.page.getByLabel('Format').selectOption('8E1');
    await studio.button('Change and restart').click();
    await expect(studio.dialog).toContainText('With 8E1 the module will probably never answer again');
    await studio.answer(answer);
    await expect(studio.dialog).toBeHidden();
    await expect(studio.connection).toContainText(`8N2 · unit ${unit}`);
    await expect(studio.page.getByLabel('Format').locator('option:checked')).toHaveText('8N2');
  }
});

test('a restore asks about parity too, and a reload in the question writes nothing', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const studio = await open({ pty: module.pty });
  await studio.connect();
  await studio.tab('Module');
  const even = (await studio.save('Save a backup file')).text.replace('\nHR1 = 0', '\nHR1 = 768');
  await studio.openFile('even.toml', even);
  await expect(studio.dialog).toContainText('With 8E1 the module will probably never answer again');

  await studio.page.reload();
  await studio.connect();
  await studio.tab('Module');
  await studio.openFile('even.toml', even);
  await studio.answer('Keep the present format');
  await expect(studio.news).toContainText('Nothing was written');
  expect((await studio.save('Save a backup file')).text).toContain('\nHR1 = 0');
});
