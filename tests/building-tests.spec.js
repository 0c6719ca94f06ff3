// A project's own tests, and the example house.
import { expect, test } from './support/studio.js';

const PROJECT = `format = "scenarist-project"
version = 1
name = "Cottage"
[[module]]
name = "Lights"
source = "model drm88r\\ninput door = button(1)\\noutput hall = relay(1)\\nwhen door.short { hall = not hall }\\n"
[[module]]
name = "Boiler room"
source = "model drm88r\\nparameter comfort = 26°C in 15°C..35°C\\n"
[end]
`;

function parts({ page }) {
  const section = page.locator('.building-tests');
  return { section, code: section.locator('.view-lines'), count: section.locator('.count') };
}

async function paste(studio, text) {
  await parts(studio).code.click();
  await studio.page.keyboard.press('Control+A');
  await studio.page.keyboard.insertText(text);
}

test('a first test is offered, errors and failures lead to their lines, and no text is lost', async ({ open }) => {
  const studio = await open();
  const { section, code, count } = parts(studio);
  await studio.openFile('cottage.scenarist', PROJECT);
  await expect(studio.modules).toHaveCount(2);
  await studio.button('All modules').click();
  await studio.button('Write a first test').click();
  await expect(code).toContainText('expect Lights.hall == off');
  await expect(count).toHaveClass('count good');

  await paste(studio, '\ntest "warm" { expect comfort < 20°C }');
  await expect(section).toContainText("Which module's “comfort” is this?");
  await expect(code.locator('..').locator('.squiggly-error')).toHaveCount(1);
  await section.getByRole('button', { name: 'Boiler_room.comfort' }).click();
  await expect(section).toContainText('but Boiler_room.comfort = 26°C');

  // Undo outlasts a visit to a module.
  await studio.modules.first().click();
  await expect(section).toHaveCount(0);
  await studio.button('All modules').click();
  await section.getByRole('button', { name: 'line 2' }).click();
  await studio.page.keyboard.press('Control+Z');
  await expect(code).toContainText('expect comfort < 20°C');
  await studio.expectSaved();

  const other = await studio.openTab();
  await other.button('All modules').click();
  await expect(parts(other).code).toContainText('expect comfort < 20°C');
  await other.button('Earlier versions of the tests').click();
  await other.dialog.locator('.menu button').last().click();
  await other.answer('Restore');
  await expect(code).toContainText('expect Lights.hall == off');
  expect((await studio.save('Download the project')).text).toMatch(/version = 3.*expect Lights.hall == off/s);

  await paste(studio, 'test "lit" { press Lights.door; wait 1s; expect not Lights.');
  await studio.page.keyboard.type('ha');
  await section.locator('.suggest-widget').getByText('hall').click();
  await studio.page.keyboard.type(' }');
  await expect(section).toContainText('but Lights.hall = on');
  await section.locator('.explained').getByRole('button').click();
  await studio.expectRelay('hall', 'on');
});

test('the example house opens in one click, in the language of the page, and its tests start to pass', async ({ open }) => {
  const studio = await open({ newcomer: true, locale: 'ru-RU' });
  await studio.button('Открыть пример дома').click();
  await expect(studio.modules).toHaveText(['Свет', 'Отопление', 'Сад', 'Гостиная', 'Коридор']);
  await studio.button('Все модули').click();
  const results = parts(studio).section.getByRole('listitem');
  await expect(results.first()).toContainText(/Пройден.*одна кнопка гасит весь свет/);
});

test("the example house leaves the user's project as it was, where a module's test can name its neighbour", async ({ open }) => {
  const studio = await open();
  const own = '\\ntest \\"cosy\\" { wait 1s; expect Boiler_room.comfort < 20°C }\\n"';
  await studio.openFile('cottage.scenarist', PROJECT.replace('not hall }\\n"', `not hall }${own}`));
  await studio.expectSaved();
  await expect(studio.modules).toHaveCount(2);
  await studio.button('A whole house').click();
  await expect(studio.modules).toHaveCount(5);
  await studio.button('A whole house').click();
  await studio.command('Other projects');
  await expect(studio.dialog.locator('.found .explained')).toHaveText(['Cottage', 'Example house']);
  await studio.dialog.getByRole('button', { name: 'Open', exact: true }).first().click();
  await expect(studio.modules).toHaveText(['Lights', 'Boiler room']);
  await studio.tab(/^Tests/);
  await expect(studio.results).toContainText('but Boiler_room.comfort = 26°C');
});
