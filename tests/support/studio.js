// The release build in real Chromium.
import { test as base, chromium, expect } from '@playwright/test';
import { readFile } from 'node:fs/promises';
import path from 'node:path';

import { serveSite } from './site.js';
import { launchWithAdapter } from './virtual-adapter.mjs';

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';

/** Someone who has been here before: in Code, with the lower pane and the examples unfolded, and no guide. */
export const PROGRAMMER = { tab: 'code', results: 'open', examples: 'open', guide: 'closed' };

/** Runs before the page does. What the page itself has stored is left alone. */
export function prefer(preferences) {
  if (!location.protocol.startsWith('http')) return;
  for (const [name, value] of Object.entries(preferences)) localStorage[`scenarist.${name}`] ??= JSON.stringify({ version: 1, value });
}

/** What a user does in the page. */
class Studio {
  constructor(page, openTab) {
    /** Another tab of the same browser. */
    this.openTab = openTab;
    this.page = page;
    this.dialog = page.getByRole('dialog');
    this.code = page.locator('.editor-host .view-lines');
    this.start = page.locator('.start');
    this.news = page.locator('.toast');
    this.connection = page.getByTestId('connection');
    this.results = page.locator('.results');
    this.modules = page.locator('.module-list .grows');
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  answer(name) {
    return this.dialog.getByRole('button', { name, exact: true }).click();
  }

  async command(title) {
    await this.page.keyboard.press('Control+K');
    await this.dialog.getByRole('combobox').fill(title);
    await this.page.keyboard.press('Enter');
  }

  expectSaved() {
    return expect(this.page.getByTestId('saving')).toHaveText('saved');
  }

  key(input) {
    return this.page.locator('.key', { has: this.page.getByText(input, { exact: true }) });
  }

  /** By its name in the house, and by its coil in the drawing. */
  expectRelay(output, state) {
    return expect(this.page.getByRole('img', { name: `${output}: ${state}`, exact: true })).toBeVisible();
  }

  /** The panel shows the drawn module from now on, even for a program that declares terminals. */
  showDrawing() {
    return this.page.locator('.panel .views button').last().click();
  }

  async type(text) {
    if (await this.page.locator('.editor[inert]').isVisible()) await this.tab(/^(Code|Код)$/);
    await this.code.click();
    await this.page.keyboard.press('Control+A');
    await this.page.keyboard.type(text);
  }

  /** The page reads a file in its own time, so a program is waited for until it is open, or asked about. */
  async openFile(name, content) {
    await this.page.locator(`input[type=file][accept*="${path.extname(name)}"]`).setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    if (path.extname(name) !== '.scn') return;
    const opened = this.page.locator('.file-name').getByText(path.basename(name, '.scn'), { exact: true });
    await expect(opened.or(this.dialog).first()).toBeVisible();
  }

  /** As in a hidden tab, but the page's timers stop altogether. */
  hide() {
    return this.page.evaluate(() => {
      Object.defineProperty(document, 'hidden', { value: true });
      window.setTimeout = window.setInterval = () => 0;
    });
  }

  /** Ends every process of the browser at once, as a crash or a flat battery does. */
  async kill() {
    const devtools = await this.page.context().browser().newBrowserCDPSession();
    const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
    const closed = this.page.context().waitForEvent('close');
    processInfo.forEach(({ id }) => process.kill(id, 'SIGKILL'));
    await closed;
  }

  tab(name) {
    return this.page.getByRole('tab', { name }).click();
  }

  async save(button = 'Download the program') {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(button).click()]);
    return { name: download.suggestedFilename(), text: await readFile(await download.path(), 'utf8') };
  }

  async connect({ unit, virtual } = {}) {
    await this.button('Connect').click();
    if (virtual) await this.dialog.getByLabel('Virtual module').check();
    if (unit) await this.dialog.getByLabel('Unit').fill(String(unit));
    await this.answer('Connect');
  }

  async connectThrough(bridge, { unit, target } = {}) {
    await this.button('Connect').click();
    await this.dialog.getByRole('radio', { name: 'Network' }).check();
    await this.dialog.getByLabel('The line that the bridge printed').fill(bridge.address);
    if (target) await this.dialog.getByLabel('Module or gateway').selectOption({ label: target });
    if (unit) await this.dialog.getByLabel('Unit').fill(String(unit));
    await this.answer('Connect');
  }

  async upload() {
    await this.button('Upload').click();
    await this.answer('Upload and restart');
    await expect(this.news).toContainText('uploaded, verified, saved and running');
  }
}

export const test = base.extend({
  /** Ends a started program when the test does. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async running({}, use) {
    const started = [];
    await use(async (starting) => started[started.push(await starting) - 1]);
    await Promise.all(started.map((process) => process.stop()));
  },

  // eslint-disable-next-line no-empty-pattern -- as above.
  async site({}, use) {
    const site = await serveSite();
    await use(site);
    site.stop();
  },

  /** Opens the page as a returning programmer, or at the start screen for a `newcomer`. With `pty`, Chromium's own Web Serial sees that terminal as an adapter. `loading` is awaited before any assertion polls a tab. An error in the page fails the test, unless it `mayCrash`. */
  async open({ running, site: { origin } }, use) {
    const faults = [];
    await use(async ({ pty, before, storage, loading, mayCrash, newcomer, ...given } = {}) => {
      const options = { executablePath, viewport: { width: 1366, height: 768 }, locale: 'en-GB', serviceWorkers: 'block', ...given };
      const context = await (pty ? launchWithAdapter(chromium, { pty, origin, ...options }) : chromium.launchPersistentContext('', options));
      await running({ stop: () => context.close() });
      context.on('request', (request) => new URL(request.url()).origin === origin || faults.push(`fetched ${request.url()}`));
      if (!newcomer) await context.addInitScript(prefer, PROGRAMMER);
      if (before) await context.addInitScript(before);
      if (storage) await context.addInitScript((items) => Object.assign(localStorage, items), storage);
      const openTab = async (url = `${origin}/studio/`) => {
        const page = await context.newPage();
        const fault = (text) => mayCrash || faults.push(text);
        page.on('pageerror', (error) => fault(error.message));
        page.on('console', (message) => /panicked|Content Security Policy/.test(message.text()) && fault(message.text()));
        page.on('dialog', (question) => question.accept());
        await page.goto(url);
        await loading?.(page);
        const studio = new Studio(page, openTab);
        await expect(newcomer ? studio.start.or(studio.code).filter({ visible: true }) : studio.code).toBeVisible();
        return studio;
      };
      return openTab();
    });
    expect(faults).toEqual([]);
  },
});

export { expect };
