// Ordinary mistakes lose nothing, and nothing acts twice.
import { expect, test } from './support/studio.js';

const FOUR = 'model drm88r\nCo1 = 1\nCo2 = 1\nCo3 = 1\nCo4 = 1\n';

async function withProgram(open, source, options) {
  const studio = await open(options);
  await studio.openFile('a.scn', source);
  await expect(studio.modules).toHaveText(['a']);
  return studio;
}

async function paste(studio, text) {
  await studio.code.click();
  await studio.page.keyboard.press('Control+A');
  await studio.page.keyboard.insertText(text);
}

async function addWidget(studio, register, kind) {
  await studio.button('Add an indicator or regulator').click();
  await studio.dialog.getByLabel('Register or name').fill(register);
  await studio.dialog.getByLabel('Kind').selectOption({ label: kind });
  await studio.answer('OK');
}

test('a removed module is put back, and a program that was pasted over is in the history', async ({ open }) => {
  const studio = await withProgram(open, FOUR);
  for (let turn = 0; turn < 2; turn++) {
    await studio.tab('Notes');
    await studio.button('Remove from the project').click();
    await expect(studio.modules).toHaveCount(0);
    await studio.button('Put back').click();
    await expect(studio.modules).toHaveText(['a']);
  }
  await studio.tab('Code');
  await paste(studio, 'model drm88r\nwhen DI1 == 0 { Co5 = !Co5 }');
  await paste(studio, `${FOUR}Co8 = DI8`);
  await studio.expectSaved();
  await studio.page.reload();
  await studio.button('Earlier versions').click();
  await studio.dialog.getByRole('listitem').nth(1).click();
  await expect(studio.dialog.locator('pre')).toContainText('Co5 = !Co5');
  await studio.answer('Close');
  await studio.button('Add a module…').click();
  await studio.dialog.getByLabel('Model').selectOption('regmik');
  await studio.dialog.getByRole('spinbutton').press('Enter');
  await expect(studio.modules).toHaveCount(2);
});

test('two tabs that type at once keep both, in different fields and in the same one', async ({ open }) => {
  const holdWord = () => {
    const listen = BroadcastChannel.prototype.addEventListener;
    BroadcastChannel.prototype.addEventListener = function (kind, listener) {
      listen.call(this, kind, (event) => (window.held ? window.held.push(() => listener(event)) : listener(event)));
    };
  };
  const first = await withProgram(open, FOUR, { before: holdWord });
  const tabs = [first, await first.openTab()];
  const [name, notes] = ["The project's name", 'Notes'].map((label) => (tab) => tab.page.getByRole('textbox', { name: label, exact: true }));
  for (const tab of tabs) await tab.button('All modules').click();
  await Promise.all([name(tabs[0]).pressSequentially('Lake house', { delay: 5 }), notes(tabs[1]).pressSequentially('Key under the mat', { delay: 3 })]);
  for (const tab of tabs) {
    await expect(name(tab)).toHaveValue('Lake house');
    await expect(notes(tab)).toHaveValue('Key under the mat');
    await expect(tab.page.locator('.notices').getByRole('alert')).toHaveCount(0);
    await tab.page.evaluate(() => (window.held = []));
  }
  for (const [index, tab] of tabs.entries()) {
    await notes(tab).fill(`note ${index}`);
    await tab.expectSaved();
  }
  await tabs[0].page.evaluate(() => window.held.splice(0).forEach((hear) => hear()));
  await expect(notes(tabs[0])).toHaveValue('note 1\nnote 0');
  await tabs[1].page.evaluate(() => window.held.splice(0).forEach((hear) => hear()));
  for (const tab of tabs) await expect(tab.page.locator('.notices')).toContainText('both changes are kept');
  await expect(notes(tabs[1])).toHaveValue('note 1\nnote 0');
});

test('a double click deletes one slot and one widget, and presses nothing behind a dialog', async ({ open }) => {
  const studio = await withProgram(open, `${FOUR}${[1, 2, 3, 4, 5, 6, 7, 8].map((n) => `when DI${n} == 0 { IR500++ }\n`).join('')}let presses = IR500`);
  await studio.tab('Slots');
  await studio.button('Delete').dblclick();
  expect((await studio.save()).text).toContain('@4.1\nCo2 = 1\nCo3 = 1');

  // Wherever the dialog's button is, a push button is put right behind it.
  await studio.page.getByRole('row', { name: /Co2 = 1/ }).dblclick();
  const { x, y, width, height } = await studio.button('Apply').boundingBox();
  await studio.key('DI5').evaluate((key, place) => Object.assign(key.style, place), { position: 'fixed', zIndex: 1, left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  await studio.button('Apply').dblclick({ delay: 40 });
  const presses = studio.page.locator('.values li', { hasText: 'presses' }).locator('.value');
  await studio.key('DI1').click();
  await expect(studio.page.getByTestId('elapsed')).not.toHaveText(await studio.page.getByTestId('elapsed').textContent());
  await expect(presses).toHaveText('1');

  await studio.button('Dashboard').click();
  for (const coil of ['Co1', 'Co2']) await addWidget(studio, coil, 'Indicator: on/off');
  await studio.page.locator('.tile').first().getByRole('button', { name: 'Remove' }).dblclick({ delay: 40 });
  await expect(studio.page.locator('.tile')).toHaveText([/Co2/]);
  await studio.page.locator('.tile').getByRole('button', { name: 'Remove' }).click();
  for (const count of [1, 2]) {
    await studio.button('Put back').click();
    await expect(studio.page.locator('.tile')).toHaveCount(count);
  }
});

test('a widget follows its variable, and says when that is gone', async ({ open }) => {
  const studio = await withProgram(open, 'model drm88r\nvar wanted\nlet seen = IR500\nseen = wanted\n');
  await studio.button('Dashboard').click();
  await addWidget(studio, 'wanted', 'Regulator: number');
  await addWidget(studio, 'seen', 'Indicator: number');
  await studio.modules.first().click();
  await studio.code.getByText('var').click();
  await studio.page.keyboard.press('End');
  await studio.page.keyboard.press('F2');
  await studio.page.locator('.rename-input').fill('goal');
  await studio.page.keyboard.press('Enter');
  await expect(studio.code).toContainText('var goal');
  await studio.code.getByText('IR500').dblclick();
  await studio.page.keyboard.type('IR510');
  await studio.expectSaved();
  await studio.page.reload();
  await studio.button('Dashboard').click();
  const [goal, seen] = [0, 1].map((index) => studio.page.locator('.tile').nth(index));
  await goal.getByRole('textbox').fill('42');
  await goal.getByRole('button', { name: 'Set' }).click();
  await expect(goal).toContainText(/^goal.*42/s);
  await expect(seen).toContainText(/42.*IR510/s);

  await studio.modules.first().click();
  await paste(studio, 'model drm88r\nlet seen = IR500');
  await studio.button('Dashboard').click();
  await expect(goal).toContainText('no longer has “goal”');
  await expect(goal.getByRole('textbox')).toHaveCount(0);
});

test('the guide outlasts an early edit and a reload, and asks only for what can be done', async ({ open }) => {
  const studio = await open({ newcomer: true });
  const guide = studio.page.locator('.guide');
  await studio.button('Look at an example').click();
  await studio.tab('Code');
  await studio.code.getByText('5s', { exact: true }).dblclick();
  await studio.page.keyboard.type('6s');
  await studio.expectSaved();
  await expect(guide).toContainText('2/4');
  await studio.page.reload();
  await expect(guide).toContainText('Try it on the panel');
  await guide.getByRole('button').first().click();
  await expect(guide).toContainText('3/4');
  await studio.page.reload();
  await expect(guide).toContainText('3/4');
  await guide.getByRole('button').first().click();
  await expect(guide).toContainText(/4\/4.*Press Connect/);
  await studio.connect({ virtual: true });
  await expect(guide).toContainText('Press Upload');
});

test('a live value that changes just before a key is pressed does not get into what is typed', async ({ open }) => {
  const studio = await withProgram(open, 'model drm88r\nIR500 += 1\nIR501 += 1\n');
  await studio.connect({ virtual: true });
  await studio.upload();
  await studio.tab('Registers');
  await studio.page.getByRole('searchbox').fill('IR500');
  const [field, other] = ['IR500', 'IR501'].map((name) => studio.page.getByRole('textbox', { name, exact: true }));
  const changeOf = async (box) => expect(box).not.toHaveValue(await box.inputValue());
  await expect(field).toHaveValue(/\d/);

  await field.press('Control+A');
  await changeOf(field);
  await studio.page.keyboard.type('12');
  await expect(field).toHaveValue('12');

  await field.blur();
  await changeOf(field);
  await field.press('End');
  const seen = await field.inputValue();
  await changeOf(other);
  await changeOf(other);
  await studio.page.keyboard.type('7');
  await expect(field).toHaveValue(`${seen}7`);
});

test('a live value does not pull a slider from under the pointer', async ({ open }) => {
  const studio = await withProgram(open, 'model drm88r\nevery 100ms { IR500 += 1 }\nif IR500 < 0 { IR500 = 0 }\n');
  await studio.button('Dashboard').click();
  await addWidget(studio, 'IR500', 'Regulator: slider');
  const tile = studio.page.locator('.tile');
  const [slider, value] = [tile.getByRole('slider'), tile.locator('output')];
  await expect(slider).toBeEnabled();
  await slider.hover({ position: { x: 10, y: 5 } });
  await studio.page.mouse.down();
  const held = await slider.inputValue();
  expect(Number(held)).toBeLessThan(0);
  await expect(value).not.toHaveText(await value.textContent());
  await expect(slider).toHaveValue(held);
  await studio.page.mouse.up();
  await expect(slider).not.toHaveValue(held);
});

test('a line that was empty can be joined to the next before the editor has had time to colour it', async ({ open }) => {
  const studio = await withProgram(open, 'model drm88r\nCo1 = 1\n\nCo2 = 1\n');
  await expect(studio.code.getByText('Co2', { exact: true })).toBeVisible();
  await studio.code.getByText('Co1').click();
  await studio.page.keyboard.press('Control+Home');
  // As on a busy computer, only what is urgent gets done. Monaco throws its errors from a timer with no delay.
  await studio.page.evaluate(() => {
    const { setTimeout } = window;
    window.requestIdleCallback = () => 0;
    window.setTimeout = (task, delay) => (delay ? 0 : setTimeout(task));
  });
  // An edit further up puts off the colouring of all that is below it.
  for (const key of ['Delete', 'ArrowDown', 'ArrowDown', '#', 'Delete']) await studio.page.keyboard.press(key);
  await expect(studio.code).toContainText('#Co2');
  await studio.page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
});
