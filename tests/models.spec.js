// The other models: real Web Serial against pymodbus for each set, and what the page shows of them.
import { programArea, pymodbusSlave } from './support/processes.js';
import { expect, test } from './support/studio.js';

const SETS = [
  {
    id: 'drm88r@compact',
    slots: 78,
    registers: { holding: { 92: [0], 2691: [1] }, inputs: { 9000: [3, 2, 0, 17], 9022: [5, 0, 0, 900] } },
    old: [[19, 4, 20, 30, 4, 5, 30], 'blind(IR20, at: 30, open: Co4, close: Co5, run: 3s)'],
    toggle: [14, 1, 3, 2, 2, 1],
    firstWrite: [2691, 0],
  },
  {
    id: 'drm88r@classic',
    slots: 128,
    registers: { savesOnCommand: false, inputs: { 9000: [2, 0, 0, 17] } },
    old: [[7, 4, 20, 30, 4, 5, 30], 'blind(IR20, at: 30, open: Co4, close: Co5, run: 3s)'],
    toggle: [4, 2, 2, 1, 1, 3],
    firstWrite: [100, 15],
  },
  {
    id: 'ddl04er@extended',
    slots: 128,
    registers: { savesOnCommand: false, unit: 34, inputs: { 9000: [1, 9, 0, 34] } },
    old: [[22, 4, 5, 1, 6, 2, 11], 'bus_read(Co6, unit: 5, count: 2, every: 400ms, into: IR31)'],
    toggle: [14, 1, 3, 2, 2, 1],
    firstWrite: [100, 10],
  },
];

for (const { id, slots, registers, old: [oldWords, oldLine], toggle, firstWrite } of SETS) {
  test(`${id} is identified, read and uploaded to`, async ({ open, running }) => {
    const holding = { ...registers.holding, 100: programArea(slots, { 0: oldWords, [slots - 1]: oldWords }) };
    const slave = await running(pymodbusSlave({ ...registers, holding }));
    const studio = await open({ pty: slave.pty });
    await studio.connect({ unit: registers.unit });
    await expect(studio.news).toContainText(`It is assumed to behave like ${id}`);

    await studio.button('Upload').click();
    await expect(studio.dialog).toContainText(`The program is for drm88r@4.1, but the module is a ${id}`);
    await studio.answer('Cancel');
    await studio.button('Read').click();
    await expect(studio.news).toContainText('Read from the module');
    expect((await studio.save()).text).toBe(`model ${id}\n\n${oldLine}\n\n${slots - 1}: ${oldLine}\n`);
    expect((await slave.state()).writes).toEqual([]);

    await studio.type(`model ${id}\ntoggle(Co3, DI2)`);
    await studio.upload();
    const { flash, writes } = await slave.state();
    expect(writes[0]).toEqual(firstWrite);
    expect(flash.slice(100, 100 + slots * 20)).toEqual(programArea(slots, { 0: toggle }));
  });
}

test('where reading does not decide, the page asks', async ({ open, running }) => {
  const slave = await running(pymodbusSlave({ holding: { 100: programArea(128), 2691: [1] }, inputs: { 9000: [2, 0, 0, 17] } }));
  const studio = await open({ pty: slave.pty });
  await studio.connect();
  await expect(studio.dialog).toContainText('type 17 and firmware 2.0');
  await expect(studio.dialog.getByRole('button', { name: 'Connect' })).toBeDisabled();
  await studio.dialog.getByLabel('Model').selectOption('drm88r@classic');
  await studio.answer('Connect');
  await expect(studio.connection).toContainText('DRM88R classic');
});

test('a program is converted, with each difference listed, and uploaded to a virtual module', async ({ open }) => {
  const studio = await open();
  await studio.openFile('hall.scn', 'model drm88r\ntoggle(Co1, DI1)\nIR500 = fsqrt(IR1)\nthreshold(Co2, IR11, at: 250, band: 10)\n');
  await studio.tab('Notes');
  await studio.button('Convert to another model…').click();
  await studio.dialog.getByLabel('Model').selectOption('drm88r@classic');
  const [differences, rewritten] = [0, 1].map((list) => studio.dialog.getByRole('list').nth(list).getByRole('listitem'));
  await expect(differences).toHaveText([/line 3.*fsqrt\(IR1\).*No equal/, /line 4.*just above the level/]);
  await expect(rewritten).toHaveText([/^line 1\s*model drm88r\s*model drm88r@classic$/]);
  await studio.answer('Convert');
  await expect(studio.results).toContainText('drm88r@classic has no instruction for this');

  await studio.tab('Code');
  await studio.code.getByText('fsqrt').click();
  await studio.page.keyboard.press('Control+Shift+K');
  await studio.connect({ virtual: true });
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('One risk remains');
  await studio.answer('Cancel');
  await studio.upload();
});

test('each model has a panel drawn from the catalog', async ({ open }) => {
  const studio = await open();
  for (const [id, counts] of [
    ['drm21r@compact', [1, 0, 2, 2]],
    ['ddl84r@1.4', [0, 4, 12, 4]],
    ['ddm845r@3.31', [0, 4, 8, 8]],
    ['dsu44r@classic', [0, 4, 4, 4]],
    ['dcm40er@extended', [0, 0, 4, 4]],
  ]) {
    await studio.button('Add a module…').click();
    await studio.dialog.getByLabel('Model').selectOption(id);
    await studio.answer('Create');
    await expect(studio.page.locator('.plate')).toContainText(id.split('@')[0].toUpperCase());
    expect(await Promise.all(['.relay', '.channel', '.key', '.analogue'].map((part) => studio.page.locator(part).count()))).toEqual(counts);
  }
  await expect(studio.page.getByRole('heading', { name: 'Sensors' })).toBeVisible();
});

test('a button works a dimmer bar, and a relay of a peer', async ({ open }) => {
  const studio = await open();
  await studio.button('Dimmer').click();
  await studio.showDrawing();
  await studio.key('DI1').click();
  await expect(studio.page.getByRole('progressbar', { name: 'Co1' })).toHaveAttribute('value', '1023');
  await studio.button('Relay on another module').click();
  await studio.expectRelay('Co1', 'off');
  await studio.key('DI1').first().click();
  await studio.expectRelay('Co1', 'on');
  await expect(studio.page.getByText('set HR2908 = 1', { exact: false }).last()).toBeVisible();
});

test('the manual’s notation runs as it is pasted', async ({ open }) => {
  const studio = await open();
  await studio.openFile('pasted.scn', 'model drm88r@classic\n00: equ HR 11 = Coil 3 = Inv DI 1\n');
  await studio.button('Keep DI1 closed, like a switch').click();
  await studio.expectRelay('Co3', 'on');
});

test('the reference describes the open model, and says what that rests on', async ({ open }) => {
  const studio = await open();
  const entries = studio.page.getByRole('article');
  await studio.page.getByRole('tab', { name: 'Instructions' }).click();
  await expect(entries).toHaveCount(22);
  await studio.page.getByRole('searchbox').fill('ifand');
  await expect(entries).toHaveText([/IFAND.*Observed.*ifand\(DI1 == 0.*The second comparison is ignored/]);

  await studio.openFile('classic.scn', 'model ddl44r');
  await expect(studio.page.getByRole('searchbox')).toHaveValue('');
  await expect(entries.filter({ hasText: 'From the manual' })).toHaveCount(45);
  await studio.page.getByRole('tab', { name: 'Registers' }).click();
  await studio.page.getByRole('searchbox').fill('hr9');
  await expect(studio.page.getByRole('row').last()).toHaveText(/HR9Master level of all channels0\.\.100 %/);
});
