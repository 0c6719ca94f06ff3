// Setting a module up through its wiring and cards. No test here types code.
import { emulator } from './support/processes.js';
import { expect, test } from './support/studio.js';
import { Cards, emptyModule } from './support/cards.js';

const onPanel = (studio, role, name) => studio.page.locator('.panel').getByRole(role, { name, exact: true });

async function enter(box, text) {
  await box.fill(text);
  await box.press('Enter');
}

/** Reads the module back into a new browser, which has only the uploaded words to go by. */
async function uploadAndReadBack(studio, open, module) {
  await studio.connect();
  await studio.upload();
  const used = await studio.page.getByText(/^\d+ of 114 slots used$/).textContent();
  await studio.page.context().close();
  const other = await open({ pty: module.pty });
  await other.connect();
  await other.button('Read').click();
  await expect(other.page.getByText(used, { exact: true })).toBeVisible();
}

test('a bathroom: a button toggles the light, and the fan starts 30 s after it and runs on for 2 min', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const { studio, cards } = await emptyModule(open, { pty: module.pty });
  await cards.addFunction('light', 'Push-button light');
  await cards.choose('Lamp', 'Output 1 (relay)');
  await cards.choose('Button', 'Input 1 (push button)');
  await cards.fill('Input 1: name', 'Door');
  await cards.addFunction('fan', 'Bathroom fan');
  await cards.choose('Fan', 'Output 2 (relay)');
  await cards.choose('Light, or its switch', '“Light” is on');
  await cards.fill('Delay before it starts', '30 s');
  await cards.fill('Run-on after the light goes out', '2 min');
  await expect(cards.sentences).toHaveText([
    'A short press of “Door” switches “Light” on or off.',
    '“Fan” starts 30 s after “Light” is on, and runs on for 2 min when that ends.',
  ]);
  await expect(cards.card('Bathroom fan')).toContainText(/\d+ slots/);

  await cards.runFast();
  const fanFollows = async (state) => {
    const start = await cards.simulatedSeconds();
    await onPanel(studio, 'button', 'Door: short press').click();
    await studio.expectRelay('Light', state);
    await studio.expectRelay('Fan', state);
    return (await cards.simulatedSeconds()) - start;
  };
  expect(await fanFollows('on')).toBeGreaterThanOrEqual(30);
  await expect(cards.card('Bathroom fan').locator('.live')).toHaveText('Fan: on');
  expect(await fanFollows('off')).toBeGreaterThanOrEqual(120);
  await uploadAndReadBack(studio, open, module);
});

test('a floor zone whose set point the owner changes', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const { studio, cards } = await emptyModule(open, { pty: module.pty });
  await studio.button('Show the free terminals (16)').click();
  await cards.choose('Input 3: what is connected', 'Thermistor');
  await cards.fill('Input 3: name', 'Тёплый пол');
  await studio.button('Hide the free terminals').click();
  await cards.addFunction('floor', 'Heating zone');
  await cards.choose('Heater or valve', 'Output 1 (relay)');
  await cards.choose('Temperature sensor', 'Тёплый пол');
  await cards.fill('Day set point', '26');
  await cards.control('Day set point: the owner changes it').check();
  await expect(cards.sentences).toHaveText('“Heater” keeps “Тёплый пол” at 26 °C (the owner can change it).');

  await enter(onPanel(studio, 'textbox', 'Тёплый пол'), '24');
  await studio.expectRelay('Heater', 'on');
  await expect(cards.sheet.locator('.terminals .live')).toHaveText(['24 °C', 'on']);
  await enter(onPanel(studio, 'textbox', 'Heater set point'), '21');
  await studio.expectRelay('Heater', 'off');
  await uploadAndReadBack(studio, open, module);
});

test('a blind', async ({ open, running }) => {
  const module = await running(emulator('--model', 'drm88r'));
  const { studio, cards } = await emptyModule(open, { pty: module.pty });
  await cards.addFunction('shutter', 'Window blind');
  await cards.choose('Relay for up', 'Output 5 (relay)');
  await cards.choose('Relay for down', 'Output 6 (relay)');
  await cards.choose('Up button', 'Input 5 (push button)');
  await expect(cards.card('Window blind')).toContainText('Not in the program yet');
  await cards.choose('Down button', 'Input 6 (push button)');
  await cards.fill('Travel time, with a little to spare', '4 s');

  const motor = cards.card('Window blind').locator('.live');
  await onPanel(studio, 'button', 'Down button: short press').click();
  await expect(motor).toHaveText(['Blind up: off', 'Blind down: on']);
  await expect(motor).toHaveText(['Blind up: off', 'Blind down: off']);
  await onPanel(studio, 'button', 'Up button: short press').click();
  await expect(motor).toHaveText(['Blind up: on', 'Blind down: off']);
  await expect(studio.page.locator('.panel').getByRole('img', { name: /^Blind: \d+% raised/ })).toBeVisible();
  await uploadAndReadBack(studio, open, module);
});

test('a rule is built, copied, moved, switched off and deleted, with one undo history and through a reload', async ({ open }) => {
  const { studio, cards } = await emptyModule(open);
  await studio.button('Add a rule').click();
  await cards.choose('When', 'A button is held');
  await cards.choose('Button', 'Input 2 (push button)');
  await cards.choose('Add a step…', 'Switch on');
  await cards.choose('Output', 'Output 3 (relay)');
  await cards.choose('Add a step…', 'Wait, and switch back');
  await cards.fill('How long', '3');
  await expect(cards.sheet.getByRole('alert')).toHaveText('Give a number and its unit, such as 30 s, 2 min or 1 h.');
  await cards.control('How long').fill('3 s');
  await studio.page.keyboard.press('Tab');
  await expect(cards.control('How long: the owner changes it')).toBeFocused();
  await cards.fill('Name of this card', 'Siren');
  await expect(cards.sentences).toHaveText('When “Wall button” is held: switch “Load” on, wait 3 s, switch “Load” off.');
  await onPanel(studio, 'button', 'Wall button: long press').click();
  await studio.expectRelay('Load', 'on');
  await studio.expectRelay('Load', 'off');

  const titles = cards.sheet.locator('.function h3');
  await cards.press('Siren', 'Copy');
  await expect(cards.sheet.getByText('“Load” is also switched by')).toHaveCount(2);
  await cards.card('Siren').last().getByRole('button', { name: 'Change' }).click();
  await cards.fill('Name of this card', 'Second');
  await cards.press('Second', 'Move up');
  await expect(titles).toHaveText(['Second', 'Siren']);
  await cards.card('Second').getByRole('switch', { name: 'In use' }).uncheck();
  await expect(cards.sheet.getByText('is also switched by')).toHaveCount(0);
  await cards.press('Siren', 'Delete');
  await expect(titles).toHaveText(['Second']);
  await studio.button('Undo').click();
  await expect(titles).toHaveText(['Second', 'Siren']);
  await studio.tab('Code');
  await studio.code.click();
  await studio.page.keyboard.press('Control+Z');
  await studio.tab('Functions');
  await expect(cards.card('Second').getByRole('switch')).toBeChecked();

  await studio.expectSaved();
  await studio.page.reload();
  await expect(titles).toHaveText(['Second', 'Siren']);
});

test('an upload says that an unfinished card is not in it', async ({ open }) => {
  const { studio, cards } = await emptyModule(open);
  await cards.addFunction('light', 'Push-button light');
  await cards.choose('Lamp', 'Output 1 (relay)');
  await cards.choose('Button', 'Input 1 (push button)');
  await cards.addFunction('leak', 'Leak shut-off');
  await studio.connect({ virtual: true });
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('What is unfinished is not in this upload.');
});

test('code that no card can show leads to the editor, and its terminals can be named', async ({ open }) => {
  const studio = await open();
  await studio.openFile('old.scn', 'model drm88r@4.1\n\n# Left by someone else.\nCo3 = DI2 && IR11 > 400\n');
  await studio.tab('Functions');
  const cards = new Cards(studio);
  await expect(cards.control('Output 3: what is connected').locator('option:checked')).toHaveText('Used by the code');
  await cards.fill('Output 3: name', 'Насос в подвале');
  await expect(cards.card('Code')).toContainText('Left by someone else.');
  await expect(cards.card('Code')).toContainText('Насос_в_подвале = DI2 && IR11 > 400');
  await cards.press('Code', 'Open in the editor');
  await expect(studio.page.getByRole('tab', { name: 'Code' })).toHaveAttribute('aria-selected', 'true');

  await studio.type('model drm88r@4.1\nwhen = ');
  await studio.tab('Functions');
  await expect(cards.sheet).toContainText('has a line that cannot be read');
  await expect(studio.button('Add a rule')).toBeDisabled();
});
