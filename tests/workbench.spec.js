// Debugging, rewinding, plotting and testing in the simulator.
import { expect, test } from './support/studio.js';

const HALL = `model drm88r@4.1
let lamp = Co1
var presses
when DI1 == 0 {
  lamp = !lamp
  presses += 1
}
when DI2 == 0 { lamp = 0 }
`;

async function withHall(open, more = '') {
  const studio = await open();
  await studio.openFile('hall.scn', HALL + more);
  await expect(studio.code).toContainText('presses');
  return studio;
}

async function tell(studio, button, text) {
  await studio.button(button).click();
  await studio.dialog.locator('input').fill(text);
  await studio.answer('OK');
}

const banner = (studio) => studio.page.locator('.panel .banner');
const lane = (studio, name) => studio.page.locator('.lanes li', { hasText: name });

test('a breakpoint stops when its condition holds, and a step back undoes the line', async ({ open }) => {
  const studio = await withHall(open);
  await studio.code.getByText('+=').click();
  await studio.page.keyboard.press('F9');
  await studio.tab('Debug');
  await studio.page.getByLabel('Only if…').fill('presses == 1');
  await studio.key('DI1').click();
  await studio.expectRelay('Co1', 'on');
  await expect(studio.page.locator('.line-values', { hasText: 'presses' })).toHaveText('presses 1');
  await expect(banner(studio)).toBeHidden();

  await studio.key('DI1').click();
  await expect(banner(studio)).toHaveText(/Stopped at a breakpoint:\s*line 6/);
  await studio.expectRelay('Co1', 'off');
  await studio.button('Step back').click();
  await studio.expectRelay('Co1', 'on');
  await studio.button('Step a line').click();
  await studio.button('Step a line').click();
  await expect(studio.page.locator('.line-values', { hasText: 'presses' })).toHaveText('presses 2');
});

test('"why" goes back to the line that last changed an output', async ({ open }) => {
  const studio = await withHall(open);
  await studio.key('DI1').click();
  await studio.tab('Debug');
  await tell(studio, 'Run until…', '3h');
  const elapsed = studio.page.getByTestId('elapsed');
  await expect(elapsed).toHaveText(/^3:00:/);
  await studio.button('Why is Co1 like this?').click();
  await expect(banner(studio)).toHaveText(/lamp \(Co1\) last changed at this moment, because of\s*line 5/);
  await expect(elapsed).toHaveText(/^0:\d\d\./);

  await studio.page.getByLabel('Timeline: drag to go back').fill('0');
  await studio.expectRelay('Co1', 'off');
  await studio.page.getByLabel('Timeline: drag to go back').fill('500');
  await expect(elapsed).toHaveText(/^1:30:/);
  await studio.expectRelay('Co1', 'on');
});

test('a change stops it, an input is forced, and a power cut forgets the variables', async ({ open }) => {
  const studio = await withHall(open);
  await studio.tab('Debug');
  await tell(studio, 'Stop when a register changes…', 'presses');
  await tell(studio, 'Force a value…', 'DI1');
  await studio.dialog.locator('input').fill('0');
  await studio.answer('OK');
  await expect(banner(studio)).toContainText('has changed from 0 to 1');
  await studio.button('Keep DI1 closed, like a switch').click();
  await studio.button('Cut the power…').click();
  await studio.answer('With a flat battery');
  await expect(studio.page.locator('.values li', { hasText: 'presses' }).locator('.value')).toHaveText('0');
  await studio.expectRelay('Co1', 'off');
});

test('what is done on the panel is recorded as a test, which then guards the program', async ({ open }) => {
  const studio = await withHall(open);
  await studio.button('Record a test').click();
  await studio.key('DI1').click();
  await studio.expectRelay('Co1', 'on');
  await tell(studio, 'Finish', 'one press lights it');
  await expect(studio.results).toContainText('Passedone press lights it');
  await expect(studio.results.locator('.untested')).toHaveText(/No test made these act\s*line 8/);

  const { text } = await studio.save();
  await studio.openFile('hall.scn', text.replace('lamp = !lamp', 'lamp = 0'));
  await studio.answer('Replace');
  await expect(studio.results).toContainText('expected Co1 == 1, but it is 0');
  await studio.connect({ virtual: true });
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('Tests failed: 1 of 1');
});

test('a broken invariant opens the waveforms at its moment, and they are exported', async ({ open }) => {
  const studio = await withHall(open, 'never lamp && presses == 1\ntest "t" { wait 90s; set DI1 = 0; wait 1h }');
  await studio.button('Show that moment').click();
  // Within one pass of the press.
  await expect(studio.page.getByTestId('elapsed')).toHaveText(/^1:30\.0[0-2]/);
  await expect(lane(studio, 'lamp (Co1)').locator('.value')).toHaveText('1');
  await studio.page.locator('.plot').click({ position: { x: 100, y: 60 } });
  await expect(lane(studio, 'lamp (Co1)').locator('.value')).toHaveText('0');
  const rows = (await studio.save('CSV')).text.trim().split('\n').map((row) => row.split(','));
  expect(rows[0].slice(0, 2)).toEqual(['seconds', 'lamp (Co1)']);
  expect(Number(rows.find((row) => row[1] === '1')[0])).toBeCloseTo(90, 1);
});

test('a thermostat holds a simulated room at its set point', async ({ open }) => {
  const studio = await open();
  await studio.openFile('room.scn', 'model drm88r\nsetting HR5 = 254\nif IR11 < 208 { Co1 = 1 }\nif IR11 > 212 { Co1 = 0 }\n');
  await studio.button('Wire something up…').click();
  await studio.answer('Add');
  const room = studio.page.locator('.thing strong');
  await expect(room).toHaveText('15.0 °C');
  await expect(studio.key('DI1')).toBeDisabled();
  await studio.tab('Debug');
  for (const [wait, elapsed] of [['3h', /^3:00:/], ['20min', /^3:20:/], ['17h', /^20:20:/]]) {
    await tell(studio, 'Run until…', wait);
    await expect(studio.page.getByTestId('elapsed')).toHaveText(elapsed);
    expect(Math.abs(parseFloat(await room.textContent()) - 21)).toBeLessThan(0.7);
  }
});

test('a condition that never comes true can be stopped', async ({ open }) => {
  const studio = await withHall(open, 'IR500 += 1');
  await studio.tab('Debug');
  await tell(studio, 'Run until…', 'Co8 == 1');
  await expect(studio.page.getByTestId('elapsed')).toHaveText(/^[1-9]\d?:\d\d/);
  await studio.button('Pause').click();
  await expect(studio.button('Run')).toBeVisible();
});

test('breakpoints stay with their statements and their module, and stop the first pass', async ({ open }) => {
  const studio = await open();
  await studio.openFile('four.scn', 'model drm88r\nCo1=1\nCo2=1\nCo3=1\nCo4=1');
  for (const coil of ['Co2', 'Co3']) {
    await studio.code.getByText(coil).click();
    await studio.page.keyboard.press('F9');
  }
  await studio.tab('Debug');
  const lines = studio.results.locator('li', { has: studio.page.getByLabel('Only if…') }).locator('.link');
  await studio.button('Tidy up').click();
  await expect(studio.code).toContainText('Co4 = 1');
  await expect(lines).toHaveText(['line 3', 'line 4']);
  await studio.tab('Slots');
  await studio.page.getByRole('row', { name: /Co2 = 1/ }).click();
  await studio.page.keyboard.press('Alt+ArrowUp');
  await expect(lines).toHaveText(['line 2', 'line 4']);

  await studio.button('Motion sensor').click();
  await expect(lines).toHaveCount(0);
  await expect(studio.button('Pause')).toBeVisible();
  await studio.modules.first().click();
  await expect(lines).toHaveText(['line 2', 'line 4']);
  await studio.page.reload();
  await expect(banner(studio)).toHaveText(/Stopped at a breakpoint:\s*line 2/);
  await studio.expectRelay('Co2', 'off');
});

test('a never line stops the panel as it is opened, and a timer shows the time that is left', async ({ open }) => {
  const studio = await open();
  await studio.openFile('c.scn', 'model drm88r\nafter 30s since DI1 == 0 { Co1 = 1 }\nafter 2h since DI1 == 0 { Co2 = 1 }');
  await studio.tab('Debug');
  await studio.key('DI1').click();
  await expect(studio.results).toContainText(/line 2\s*2\d\.\d s\s*line 3\s*1 h 59 min/);
  // These come last, because any module's never line stops the whole project.
  for (const [name, source] of [['a', 'never Co1\nCo1 = 1'], ['b', '\nnever Co1 == 0']]) {
    await studio.openFile(`${name}.scn`, `model drm88r\n${source}`);
    await expect(banner(studio)).toContainText(name === 'a' ? 'line 2' : 'line 3');
  }
});

test('thousands of tests are listed a part at a time, with the failures first', async ({ open }) => {
  const studio = await open();
  const tests = Array.from({ length: 3000 }, (_, n) => `test "t${n}" { step 5; expect Co1 == ${n === 2990 ? 0 : 1} }`);
  await studio.openFile('many.scn', `model drm88r\nCo1 = 1\n${tests.join('\n')}`);
  await expect(studio.results.getByRole('tab', { name: 'Tests' })).toContainText('2999/3000');
  await expect(studio.results.getByRole('listitem').first()).toContainText(/Failed\s*t2990/);
  await studio.button('Show more (100 of 3000 are shown)').click();
  await expect(studio.results.getByRole('listitem')).toHaveCount(200);
});
