// How soon `make dev` shows an edit. docs/developers/benchmark.md has the method.
import { chromium, expect, test } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';

import { prefer, PROGRAMMER } from '../tests/support/studio.js';
import { judge, median } from './measure.js';

const PANE = 'src/panes/panel/mod.rs';
const PLACE = '<h2 id="panel-title">';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

test('an edit to a pane is shown', async () => {
  test.setTimeout(1_200_000);
  const [original, port] = [await readFile(PANE, 'utf8'), await freePort()];
  expect(original).toContain(PLACE);
  const dev = spawn('make', ['dev', `PORT=${port}`], { detached: true, stdio: 'ignore' });
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  try {
    const page = await browser.newPage();
    await page.addInitScript(prefer, PROGRAMMER);
    await expect(() => page.goto(`http://localhost:${port}/`)).toPass({ timeout: 900_000 });
    await expect(page.locator('.view-lines')).toBeVisible({ timeout: 60_000 });
    const seconds = [];
    for (const mark of ['first edit', 'second edit', 'third edit']) {
      const start = performance.now();
      await writeFile(PANE, original.replace(PLACE, `${PLACE}"${mark}"`));
      await page.locator('#panel-title', { hasText: mark }).waitFor({ timeout: 200_000 });
      seconds.push((performance.now() - start) / 1000);
    }
    judge('seconds from saving the file', median(seconds), 30);
  } finally {
    process.kill(-dev.pid);
    await writeFile(PANE, original);
    await browser.close();
  }
});
