// The site as a whole: offline, its updates, its examples and its frame.
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';

import { openDashboard } from './support/dashboard.js';
import { seriousFindings } from './support/looks.js';
import { emulator } from './support/processes.js';
import { expect, test } from './support/studio.js';

async function installed(open, options) {
  const studio = await open({ serviceWorkers: 'allow', ...options });
  await studio.button('All modules').click();
  await expect(studio.page.getByText('ready to work with no network')).toBeVisible();
  return studio;
}

test('after one visit it installs, and works and uploads with no server', async ({ open, running, site }) => {
  const studio = await installed(open, { pty: (await running(emulator('--model', 'drm88r'))).pty });
  const tools = await studio.page.context().newCDPSession(studio.page);
  expect(await tools.send('Page.getInstallabilityErrors')).toEqual({ installabilityErrors: [] });
  site.stop();
  await studio.page.reload();
  await studio.type('model drm88r\nCo4 = DI1');
  await studio.tab('Waveforms');
  await expect(studio.page.locator('.plot canvas')).toBeVisible();
  await studio.connect();
  await studio.upload();
});

test('an update is offered, and taking it in one tab leaves an upload in another alone', async ({ open, site }) => {
  const first = await installed(open);
  const hash = (text) => createHash('sha256').update(text).digest('hex');
  const [old, renamed] = [readFileSync('dist/index.html', 'utf8'), (page) => String(page).replace('<title>', '<title>New ')];
  const release = {
    'index.html': renamed,
    'service-worker.js': (script) => String(script).replace(hash(old), hash(renamed(old))).replace(/"[0-9a-f]{16}"/, '"next"'),
  };
  site.send = (response, body, file) => response.end(release[file]?.(body) ?? body);
  const second = await first.openTab();
  await second.page.evaluate(async () => (await navigator.serviceWorker.ready).update());
  await expect(first.page.getByText('A new version')).toBeVisible();
  await expect(second.page).toHaveTitle('Scenarist');

  await first.connect({ virtual: true });
  await first.button('Upload').click();
  await first.answer('Upload and restart');
  await second.button('Reload into it').click();
  await expect(second.page).toHaveTitle('New Scenarist');
  await expect(first.news).toContainText('uploaded, verified, saved and running');
  await expect(first.page).toHaveTitle('Scenarist');
});

test('a language that cannot be fetched is told of, and comes once it can', async ({ open, site }) => {
  const { send } = site;
  site.send = (response, body, file) => (file === 'messages/ru.txt' ? response.destroy() : send(response, body));
  const studio = await open();
  await studio.button('RU').click();
  await expect(studio.news).toContainText('could not be loaded');
  await expect(studio.button('Connect')).toBeVisible();
  site.send = send;
  await studio.button('RU').click();
  await expect(studio.button('Все модули')).toBeVisible();
});

for (const [language, locale] of [['en', 'en-GB'], ['ru', 'ru-RU']]) {
  test(`every example passes its tests: ${language}`, async ({ open }) => {
    const studio = await open({ locale });
    const examples = await studio.page.locator('.sidebar ul').last().getByRole('button').all();
    expect(examples).toHaveLength(readdirSync(`public/examples/${language}`).length);
    for (const example of examples) {
      await example.click();
      await expect(example).toHaveAttribute('aria-current', 'true');
      await expect(studio.results.locator('.tabs .count')).toHaveClass('count good');
    }
  });
}

test('the guide leads from a function to an upload, and does not come back', async ({ open }) => {
  const studio = await open({ newcomer: true });
  const guide = studio.page.locator('.guide');
  await expect(guide).toBeHidden();
  await studio.button('Look at an example').click();
  await expect(guide).toContainText('Add a function');
  await studio.button('Motion sensor').click();
  await studio.page.locator('.panel').getByRole('switch', { name: 'motion' }).check();
  await studio.expectRelay('light', 'on');
  await studio.button('Hall and stairs').click();
  await studio.expectRelay('hall', 'off');
  await expect(guide).toContainText('Add a function');
  await studio.tab('Code');
  await studio.code.getByText('5s', { exact: true }).dblclick();
  await studio.page.keyboard.type('6s');
  await expect(guide).toContainText('Try it on the panel');
  await expect(studio.page.getByTestId('elapsed')).toHaveText(/0:0[2-9]/);
  await studio.key('DI1').click();
  await expect(guide).toContainText('Press Connect');
  await studio.connect({ virtual: true });
  await expect(guide).toContainText('Press Upload');
  await studio.button('Upload').click();
  await expect(studio.dialog).toContainText('Tests passed: 2 of 2');
  await studio.answer('Upload and restart');
  await expect(guide).toContainText('That is all');
  await studio.button('Close the guide').click();
  await studio.page.reload();
  await expect(studio.code).toContainText('6s');
  await expect(guide).toBeHidden();
});

test('the theme and the panes’ sizes are remembered, and keys reach the simulator', async ({ open }) => {
  const studio = await open();
  const width = async () => Math.round((await studio.page.locator('.panel').boundingBox()).width);
  await studio.page.getByRole('separator', { name: 'Width of the panel' }).hover();
  await studio.page.mouse.down();
  await studio.page.mouse.move(866, 400);
  await studio.page.mouse.up();
  await studio.page.keyboard.press('ArrowLeft');
  await studio.command('dark');
  await studio.page.reload();
  await expect(studio.page.locator('.monaco-editor').first()).toHaveCSS('background-color', 'rgb(27, 32, 40)');
  expect(await width()).toBe(524);
  await studio.code.click();
  await studio.page.keyboard.press('F7');
  await expect(studio.button('Run')).toBeVisible();
});

for (const viewport of [{ width: 768, height: 1024 }, { width: 1024, height: 768 }]) {
  test(`a tablet ${viewport.width} wide needs no sideways scrolling`, async ({ open }) => {
    const studio = await open({ viewport, hasTouch: true, locale: 'ru-RU' });
    await studio.key('DI1').tap();
    await studio.expectRelay('прихожая', 'включено');
    const overflowing = await studio.page.locator('html, .top, main, .middle, .panel-body').evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth).length);
    expect(overflowing).toBe(0);
  });
}

for (const colorScheme of ['light', 'dark']) {
  test(`axe-core finds nothing serious in any view: ${colorScheme}`, async ({ open }) => {
    test.slow();
    const studio = await open({ colorScheme });
    const found = [];
    const examine = async (view) => found.push(...(await seriousFindings(studio.page)).map((finding) => `${view}: ${finding}`));
    await examine('an example');
    await studio.button('Floor thermostat').click();
    await studio.button('Add to the project').click();
    await studio.connect({ virtual: true });
    for (const tabs of [['Slots', 'Problems'], ['Notes', 'Waveforms'], ['Instructions', 'Debug'], ['Registers', 'Bus'], ['Module', 'Tests']]) {
      for (const tab of tabs) await studio.tab(tab);
      await examine(tabs);
    }
    await studio.button('Virtual module').click();
    for (const page of ['Address', 'Operation', 'Inputs', 'Calibration', 'Counters']) {
      await studio.button(page).click();
      await examine(page);
    }
    for (const [command, shown] of [['Upload', 'will change'], ['Add a module', 'Unit'], ['Share', 'Copy'], ['Earlier', 'Restore'], ['register dump', 'Paste'], ['Add from a scan', 'To unit'], ['Other projects', 'open now'], ['Convert', 'Model']]) {
      await studio.command(command);
      await expect(studio.dialog).toContainText(shown);
      await examine(command);
      await studio.page.keyboard.press('Escape');
    }
    for (const button of ['Disconnect', 'Connect', 'Find a command', 'All modules', 'Hand-over sheet']) {
      await studio.button(button).click();
      await examine(button);
      await studio.page.keyboard.press('Escape');
    }
    const kinds = ['lamp', 'number', 'gauge', 'bar', 'trend', 'switch', 'field', 'slider'];
    await openDashboard(studio, [{ name: 'Kitchen', source: 'model ddl04er', widgets: kinds.map((kind) => ({ kind, name: kind, register: 'HR30' })) }]);
    await expect(studio.page.locator('.tile output').last()).toHaveText('0');
    await examine('dashboard');
    for (const button of ['Add an indicator or regulator', 'MQTT', 'Connect']) {
      await studio.button(button).click();
      if (button === 'Connect') await studio.dialog.getByRole('radio', { name: 'Network' }).check();
      await examine(button);
      await studio.page.keyboard.press('Escape');
    }
    await studio.modules.click();
    await studio.connect({ virtual: true });
    await studio.tab('Module');
    await studio.button('Network').click();
    await expect(studio.page.getByLabel('Client 10')).toBeVisible();
    await examine('network');
    expect(found).toEqual([]);
  });
}
