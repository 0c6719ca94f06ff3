// How soon the site answers, and how it bears a large project. docs/developers/benchmark.md has the method.
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';

import { expect, test } from '../tests/support/studio.js';
import { judge, median } from './measure.js';

const BYTES_A_MILLISECOND = 1250;
const ROUND_TRIP_MS = 20;
const PIECE_BYTES = 16_384;

/** One line of 10 Mbit/s, which all replies share. */
function slowLine() {
  const packed = new Map();
  let freeAt = 0;
  return async (response, body, file) => {
    if (!packed.has(file)) packed.set(file, gzipSync(body, { level: 9 }));
    response.setHeader('content-encoding', 'gzip');
    await sleep(ROUND_TRIP_MS);
    for (let sent = 0; sent < packed.get(file).length; sent += PIECE_BYTES) {
      const piece = packed.get(file).subarray(sent, sent + PIECE_BYTES);
      const now = performance.now();
      // A timer that fires a little late must not slow the line.
      freeAt = Math.max(freeAt, sent ? now - ROUND_TRIP_MS : now) + piece.length / BYTES_A_MILLISECOND;
      await sleep(freeAt - now);
      response.write(piece);
    }
    response.end();
  };
}

/** Runs before the page does. It asks for the example, and presses its button, as soon as it can. */
function pressAtOnce() {
  window.answered = new Promise((resolve) => {
    let [isAsked, isPressed] = [false, false];
    new MutationObserver(() => {
      const example = [...document.querySelectorAll('.start button')].find((it) => it.textContent === 'Look at an example');
      if (example && !isAsked) {
        isAsked = true;
        setTimeout(() => example.click());
      }
      const key = document.querySelector('.bench:not([hidden]) .key');
      if (key && !isPressed) {
        isPressed = true;
        setTimeout(() => key.dispatchEvent(new KeyboardEvent('keydown', { key: ' ', bubbles: true })));
      }
      if (document.querySelector('[aria-label="hall: on"]')) requestAnimationFrame(() => resolve(performance.now() / 1000));
    }).observe(document, { subtree: true, childList: true, attributes: true });
  });
}

const answered = (page) => page.evaluate(() => window.answered);

test("the example's panel answers", async ({ open, site }) => {
  site.send = slowLine();
  const [drawn, first, later] = [[], [], []];
  for (let round = 0; round < 4; round++) {
    const studio = await open({ newcomer: true, serviceWorkers: 'allow', before: pressAtOnce, loading: answered });
    first.push(await answered(studio.page));
    drawn.push(await studio.page.evaluate(() => performance.getEntriesByName('first-contentful-paint')[0].startTime / 1000));
    await studio.button('All modules').click();
    await expect(studio.page.getByText('ready to work with no network')).toBeVisible();
    await studio.page.goto('about:blank');
    later.push(await answered((await studio.openTab()).page));
    await studio.page.context().close();
  }
  // In the first round the server compresses the files.
  judge('something is drawn, in seconds', median(drawn.slice(1)), 0.5);
  judge('a first visit, in seconds', median(first.slice(1)), 2.5);
  judge('a later visit, in seconds', median(later.slice(1)), 0.7);
});

/** Milliseconds from an action in the page until the frame that follows it. */
const drawnAfter = (element, action) => element.evaluate(async (element, action) => {
  const start = performance.now();
  if (action === 'click') element.click();
  else document.execCommand('insertText', false, 'x');
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}, action);

test('a project of 247 modules', async ({ open }) => {
  const source = `model drm88r\n${'IR500 = IR501 + 1 # a line of an ordinary length\n'.repeat(60)}`;
  const module = (unit) => `[[module]]\nname = "Module ${unit}"\nbus = { unit = ${unit}, baud = 9600, format = "8N2" }\nsource = """\n${source}"""\n`;
  const modules = Array.from({ length: 247 }, (_, index) => module(index + 1)).join('');
  const studio = await open();
  await studio.openFile('large.scenarist', `format = "scenarist-project"\nversion = 1\n${modules}[end]\n`);
  await expect(studio.modules).toHaveCount(247);
  await studio.expectSaved();
  const [listing, opening, typing] = [[], [], []];
  for (const index of [10, 120, 240]) {
    listing.push(await drawnAfter(studio.button('All modules'), 'click'));
    await expect(studio.page.locator('.modules tbody tr')).toHaveCount(247);
    opening.push(await drawnAfter(studio.modules.nth(index), 'click'));
    await studio.tab('Notes');
    await studio.page.getByLabel('Name', { exact: true }).focus();
    typing.push(await drawnAfter(studio.page.getByLabel('Name', { exact: true }), 'type'));
    await expect(studio.modules.nth(index)).toContainText('x');
  }
  judge('showing all modules, in milliseconds', median(listing), 200);
  judge('opening a module, in milliseconds', median(opening), 200);
  judge('a key in its name, in milliseconds', median(typing), 50);
});
