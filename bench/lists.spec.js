// Whether a long list costs more than its length. docs/developers/benchmark.md has the method.
import { projectFile } from '../tests/support/dashboard.js';
import { expect, test } from '../tests/support/studio.js';
import { judge, watchMemory } from './measure.js';

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');
const modules = (count, widgets = []) => projectFile(Array.from({ length: count }, (_, n) => ({ name: `M${n}`, unit: 1 + (n % 247), source: 'model drm88r\nCo1 = DI1', widgets })));

/** Each opens a file of so many things, shows them, and waits for the last. */
const LISTS = {
  tests: [3000, async (studio, count) => {
    await studio.openFile('a.scn', `model drm88r\nCo1 = 1\n${lines(count, (n) => `test "t${n}" { step 5; expect Co1 == ${n % 2} }`)}`);
    await expect(studio.results.locator('.count.bad')).toHaveText(`${count / 2}/${count}`);
  }],
  problems: [3000, async (studio, count) => {
    await studio.openFile('a.scn', `model drm88r\n${lines(count, (n) => `Co1 = unknown${n}`)}`);
    await expect(studio.results).toContainText('unknown99');
  }],
  names: [3000, async (studio, count) => {
    await studio.openFile('a.scn', `model drm88r\n${lines(count, (n) => `let name${n} = IR${500 + (n % 400)}`)}`);
    await expect(studio.page.locator('.values')).toContainText('name0');
  }],
  registers: [1000, async (studio, count) => {
    await studio.openFile('a.scn', `model modbus\n${lines(count, (n) => `register HR${n} "Value ${n}"`)}`);
    await expect(studio.modules).toHaveCount(1);
    await studio.tab('Registers');
    await expect(studio.page.locator('.register-map tbody tr')).toHaveCount(count);
  }],
  modules: [1000, async (studio, count) => {
    await studio.openFile('a.scenarist', modules(count));
    await expect(studio.modules).toHaveCount(count);
    await studio.button('All modules').click();
    await expect(studio.page.locator('.modules tbody tr')).toHaveCount(count);
    await studio.command('Hand-over');
    await expect(studio.page.locator('main')).toContainText(`M${count - 1}`);
  }],
  widgets: [1000, async (studio, count) => {
    await studio.openFile('a.scenarist', modules(10, Array(count / 10).fill({ kind: 'number', name: 'N', register: 'IR500' })));
    await expect(studio.modules).toHaveCount(10);
    await studio.command('Dashboard');
    await expect(studio.page.locator('.tile output').nth(count - 1)).toHaveText('0');
  }],
};

for (const [name, [most, show]] of Object.entries(LISTS)) {
  test(`a long list of ${name}`, async ({ open }) => {
    const costs = [];
    for (const count of [most / 10, most]) {
      const studio = await open({ before: watchMemory });
      const start = performance.now();
      await show(studio, count);
      // Leaving a list costs something too.
      await studio.page.locator('.sidebar').getByText('Motion sensor').click();
      await expect(studio.page.locator('.file-name')).toHaveText('Motion sensor');
      costs.push([(performance.now() - start) / 1000, (await studio.page.evaluate(() => window.memoryBytes())) / 1e6]);
      await studio.page.context().close();
    }
    console.log(`${most} ${name}: ${costs[1][0].toFixed(1)} s, ${costs[1][1].toFixed(0)} MB`);
    ['time', 'memory'].forEach((what, index) => judge(`${what} at ten times the ${name}`, costs[1][index] / costs[0][index], 10));
  });
}
