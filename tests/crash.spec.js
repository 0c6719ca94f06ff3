// What the user is told when the WebAssembly fails.
import { drm88r, pymodbusSlave } from './support/processes.js';
import { expect, test } from './support/studio.js';

const screen = (page) => page.locator('.crash');

/** A clock that runs backwards makes the release build panic at its next look. */
const crash = (page) => page.evaluate(() => void (performance.now = () => -1));

test('a panic is told, and the text, the project and a report can be taken before a reload', async ({ open }) => {
  const studio = await open({ mayCrash: true, permissions: ['clipboard-read', 'clipboard-write'] });
  const { page } = studio;
  await studio.type('model drm88r\nCo5 = DI5 # <b>mine</b>');
  await studio.expectSaved();
  await crash(page);
  await expect(screen(page).getByRole('alert')).toHaveText(['Scenarist has stopped because of a fault of its own']);
  await expect(page.locator('.app')).toHaveCount(0);
  await expect(page.getByLabel('The program in the editor')).toHaveValue('model drm88r\nCo5 = DI5 # <b>mine</b>');
  expect((await studio.save('Download the program')).text).toBe('model drm88r\nCo5 = DI5 # <b>mine</b>');
  expect((await studio.save('Download the project')).text).toMatch(/^format = "scenarist-project".*Co5 = DI5.*\[end\]/s);

  await studio.button('Copy the report').click();
  await expect(studio.button('Copied')).toBeVisible();
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect(report).toMatch(/^Scenarist \d.*panicked at .*\.rs:\d+.*negative.*Chrome/s);
  expect(report).not.toContain('mine');

  await studio.button('Reload the page').click();
  await expect(studio.code).toContainText('Co5 = DI5');
});

test('it is told in the language that was last chosen', async ({ open }) => {
  const studio = await open({ mayCrash: true });
  await studio.button('RU').click();
  await expect(studio.button('Подключить')).toBeVisible();
  await crash(studio.page);
  await expect(screen(studio.page)).toContainText('Scenarist остановился');
  await expect(studio.button('Обновить страницу')).toBeVisible();
});

test('a crash in an upload says where the module stands, writes no more, and the upload can be finished', async ({ open, running }) => {
  const slave = await running(pymodbusSlave(drm88r({ delay: 0.1 })));
  const studio = await open({ mayCrash: true, pty: slave.pty });
  await studio.type('model drm88r\nIR500 = 1');
  await studio.connect();
  await studio.button('Upload').click();
  await studio.answer('Upload and restart');
  await expect.poll(async () => (await slave.state()).holding[2691], { intervals: [20] }).toBe(0);
  // A trap leaves the upload's own task alive, as a panic in it would not.
  await studio.page.evaluate(() => setTimeout(() => { throw new WebAssembly.RuntimeError('unreachable'); }));
  await expect(screen(studio.page)).toContainText('A module was being written to. It may be stopped');
  await studio.page.waitForTimeout(500);
  const { writes } = await slave.state();
  await studio.page.waitForTimeout(2000);
  const later = await slave.state();
  expect([later.writes, later.holding[2691]]).toEqual([writes, 0]);

  await studio.button('Reload the page').click();
  await studio.connect();
  await studio.answer('Finish it');
  await studio.answer('Upload and restart');
  await expect(studio.news).toContainText('uploaded, verified');
});

test('a crash in a read says that the program is untouched, and one after it says nothing of the module', async ({ open, running }) => {
  const slave = await running(pymodbusSlave(drm88r({ delay: 0.1 })));
  const studio = await open({ mayCrash: true, pty: slave.pty });
  const read = async () => {
    await studio.connect();
    await studio.button('Read').click();
    await expect(studio.dialog).toContainText('Reading');
  };
  await read();
  await crash(studio.page);
  await expect(screen(studio.page)).toContainText('which does not change its program');

  await studio.button('Reload the page').click();
  await read();
  await expect(studio.dialog).toBeHidden();
  await crash(studio.page);
  await expect(screen(studio.page).getByRole('alert')).toHaveCount(1);
});

test('a project that could not be stored is not said to be saved', async ({ open }) => {
  const refuse = () => void (IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); });
  const studio = await open({ mayCrash: true, before: refuse });
  await studio.type('model drm88r\nCo5 = DI5');
  await expect(studio.page.getByTestId('saving')).toHaveText('Not saved');
  await crash(studio.page);
  await expect(screen(studio.page)).toContainText('could not be saved in this browser');
  expect((await studio.save('Download the project')).text).toContain('Co5 = DI5');
});

test("an error of a library's own is no crash, even if the page's code had called it", async ({ open }) => {
  const studio = await open({ mayCrash: true });
  const thrown = studio.page.waitForEvent('pageerror');
  await studio.page.evaluate(() => {
    const now = performance.now.bind(performance);
    performance.now = () => {
      const error = new Error('Canceled');
      if (error.stack.includes('wasm-function')) {
        performance.now = now;
        void Promise.reject(error);
      }
      return now();
    };
  });
  await thrown;
  await studio.key('DI1').click({ delay: 150 });
  await studio.expectRelay('hall', 'on');
});

test('a page that cannot start says so in both languages', async ({ open, site }) => {
  const { page } = await open();
  site.send = (response, body, file) => response.end(file.endsWith('.wasm') ? 'damaged' : body);
  await page.reload();
  await expect(screen(page)).toContainText('Scenarist could not start · Scenarist не удалось запустить');
});
