// The release build in real Chromium, served from loopback under a sub-path.
import { test as base, chromium, expect } from '@playwright/test';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';

import { launchWithAdapter } from './virtual-adapter.mjs';

const TYPES = { '.css': 'text/css', '.html': 'text/html', '.js': 'text/javascript', '.svg': 'image/svg+xml', '.wasm': 'application/wasm' };
const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';

async function serveSite() {
  const server = createServer(async (request, response) => {
    const file = path.join('dist', new URL(request.url, 'http://localhost').pathname.replace(/^\/studio/, '').replace(/\/$/, '/index.html'));
    const body = await readFile(file).catch(() => null);
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES[path.extname(file)] ?? 'application/octet-stream' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** What a user does in the page. */
class Studio {
  constructor(page) {
    this.page = page;
    this.dialog = page.getByRole('dialog');
    this.code = page.locator('.view-lines');
    this.news = page.locator('.toast');
    this.connection = page.getByTestId('connection');
    this.results = page.locator('.results');
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  answer(name) {
    return this.dialog.getByRole('button', { name, exact: true }).click();
  }

  key(input) {
    return this.page.locator('.key', { has: this.page.getByText(input, { exact: true }) });
  }

  expectRelay(coil, state) {
    return expect(this.page.getByRole('img', { name: `${coil}: ${state}`, exact: true })).toBeVisible();
  }

  async type(text) {
    await this.code.click();
    await this.page.keyboard.press('Control+A');
    await this.page.keyboard.type(text);
  }

  openFile(name, content) {
    return this.page.locator(`input[type=file][accept*="${path.extname(name)}"]`).setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  }

  /** As in a hidden tab, but the page's timers stop altogether. */
  hide() {
    return this.page.evaluate(() => {
      Object.defineProperty(document, 'hidden', { value: true });
      window.setTimeout = window.setInterval = () => 0;
    });
  }

  tab(name) {
    return this.page.getByRole('tab', { name }).click();
  }

  async save(button = 'Save') {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(button).click()]);
    return { name: download.suggestedFilename(), text: await readFile(await download.path(), 'utf8') };
  }

  async connect({ unit, virtual } = {}) {
    await this.button('Connect').click();
    if (virtual) await this.dialog.getByLabel('Virtual module').check();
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

  /** Opens the page. With `pty`, Chromium's own Web Serial sees that terminal as an adapter. */
  async open({ running }, use) {
    const server = await serveSite();
    const origin = `http://127.0.0.1:${server.address().port}`;
    const crashes = [];
    await use(async ({ pty, before, storage, ...given } = {}) => {
      const options = { executablePath, viewport: { width: 1366, height: 768 }, locale: 'en-GB', ...given };
      const context = await (pty ? launchWithAdapter(chromium, { pty, origin, ...options }) : chromium.launchPersistentContext('', options));
      await running({ stop: () => context.close() });
      const page = await context.newPage();
      page.on('pageerror', (error) => crashes.push(error.message));
      page.on('console', (message) => message.text().includes('panicked') && crashes.push(message.text()));
      page.on('dialog', (question) => question.accept());
      if (before) await page.addInitScript(before);
      if (storage) await page.addInitScript((items) => Object.assign(localStorage, items), storage);
      await page.goto(`${origin}/studio/`);
      const studio = new Studio(page);
      await expect(studio.code).toBeVisible();
      return studio;
    });
    server.close();
    expect(crashes).toEqual([]);
  },
});

export { expect };
