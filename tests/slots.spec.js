import { expect, test } from './support/studio.js';

const rows = (studio) => studio.page.getByRole('grid').locator('tbody tr:not(.heading)');

/** A value that a drop-down does not list is typed into the box below it. */
async function fill(studio, values) {
  for (const [label, value] of Object.entries(values)) {
    const box = studio.dialog.getByLabel(label, { exact: true });
    if (typeof value === 'object') {
      await box.selectOption('');
      await studio.dialog.getByLabel(`${label}: typed`).fill(value.typed);
    } else {
      await box.selectOption(value);
    }
  }
}

test('a working program is built with forms alone', async ({ open }) => {
  const studio = await open();
  await studio.button('Add a module…').click();
  await studio.answer('Create');
  await studio.tab('Slots');
  const add = async (instruction, spelling, values) => {
    await studio.button('Add').click();
    await studio.dialog.getByRole('combobox', { name: 'Instruction' }).selectOption({ label: instruction });
    if (spelling) await studio.dialog.getByRole('combobox', { name: 'Kind' }).selectOption(spelling);
    await fill(studio, values);
    await studio.answer('Apply');
  };
  await add('TRG: switch over at each press', null, { 'Write to': 'Co3', Input: 'DI2' });
  await add('IF: act on a condition', 'if condition { out = value } else { out = otherwise }', {
    Condition: 'Co3', Comparison: '==', 'Compared with': { typed: '1' }, 'Write to': 'Co4', Value: { typed: '0' }, Otherwise: { typed: '1' },
  });
  await expect(rows(studio)).toHaveText([/0toggle\(Co3, DI2\)14 1 3 2 2 1/, /1if Co3 == 1 \{ Co4 = 0 \} else \{ Co4 = 1 \}/, /2–113Empty/]);
  await studio.expectRelay('Co4', 'on');
  await studio.key('DI2').click();
  await studio.expectRelay('Co3', 'on');
  await studio.expectRelay('Co4', 'off');

  await rows(studio).first().dblclick();
  await fill(studio, { Input: { typed: 'buton' } });
  await expect(studio.dialog).toContainText('“buton” is not defined');
  await expect(studio.button('Apply')).toBeDisabled();
  await fill(studio, { Input: 'DI5' });
  await studio.dialog.getByLabel('Comment').fill('<b>porch</b>');
  await studio.answer('Apply');
  await expect(rows(studio).first()).toContainText('<b>porch</b>');
  await studio.tab('Code');
  await expect(studio.code).toContainText(/toggle\(Co3,\sDI5\)/);
});

test('the form of an existing slot says in words which kind it is', async ({ open }) => {
  const studio = await open();
  await studio.openFile('kinds.scn', 'model drm88r\nif DI1 == 0 { Co1 = 1 }\nwhen DI2 == 0 { Co2 = 1 }\nif DI3 == 0 { Co3 = 1 } else { Co3 = 0 }\n');
  await studio.tab('Slots');
  const kind = studio.dialog.getByRole('combobox', { name: 'Kind' });
  for (const [statement, words] of [
    ['if DI1 == 0', 'On every pass, while the condition holds'],
    ['when DI2 == 0', 'Once, when the condition comes true'],
    ['if DI3 == 0', 'One value while it holds, and another while it does not'],
  ]) {
    await rows(studio).filter({ hasText: statement }).dblclick();
    await expect(studio.dialog.locator('.example')).toContainText(statement);
    await expect(kind.locator('option:checked')).toHaveText(words);
    await expect(kind).not.toContainText('{');
    await studio.answer('Cancel');
  }
});

test('rows move, copy and go with their jumps kept right, in one history with the code', async ({ open }) => {
  const studio = await open();
  await studio.openFile('jumps.scn', 'model drm88r@4.1\nif DI1 { goto 2 }\nCo1 = 1\nCo2 = 1\n');
  await studio.code.click();
  await studio.page.keyboard.press('Control+End');
  await studio.page.keyboard.type('# typed');
  await studio.tab('Slots');
  const jump = rows(studio).first();
  await rows(studio).nth(1).click();
  await studio.button('Copy').click();
  await expect(jump).toContainText('goto 3');
  await studio.button('Move down').click();
  await expect(rows(studio)).toHaveText([/goto 2/, /Co1/, /Co2/, /Co1/, /Empty/]);
  await rows(studio).nth(1).click();
  await studio.page.keyboard.press('Delete');
  await expect(jump).toContainText('goto 1');
  await studio.button('Insert above').click();
  await studio.answer('Apply');
  await expect(jump).toContainText('goto 2');

  await studio.button('Undo').click();
  await expect(jump).toContainText('goto 1');
  await studio.page.keyboard.press('Control+Z');
  await expect(rows(studio)).toHaveCount(5);
  await studio.tab('Code');
  await studio.code.click();
  for (const key of ['Control+Z', 'Control+Z']) await studio.page.keyboard.press(key);
  expect((await studio.save()).text).toBe('model drm88r@4.1\nif DI1 { goto 2 }\nCo1 = 1\nCo2 = 1\n# typed');
  await studio.tab('Slots');
  await studio.button('Redo').click();
  await expect(jump).toContainText('goto 3');
});

test('a generated slot leads back to its statement', async ({ open }) => {
  const studio = await open();
  await studio.button('Motion sensor').click();
  await studio.tab('Slots');
  await rows(studio).filter({ hasText: 'visits % 3' }).getByRole('button').click();
  await expect(studio.page.locator('.active-line-number')).toHaveText('13');
  await expect(studio.page.locator('.monaco-editor.focused')).toBeVisible();
  await studio.page.keyboard.type('?');
  await studio.tab('Slots');
  await expect(studio.page.getByText('The code has errors')).toBeVisible();
});
