// Random use of the whole page. MONKEY_STEPS makes it longer, and MONKEY_SEED repeats a round.
import { cutOffTheWorld, followChosenFiles, Monkey } from './support/monkey.js';
import { test } from './support/studio.js';

const STEPS = Number(process.env.MONKEY_STEPS ?? 300);
const FIRST_SEED = Number(process.env.MONKEY_SEED ?? 1);
/** A round starts with an empty browser, so a failure needs no more steps than these. */
const ROUND = Math.min(400, STEPS / 2);
const BETWEEN_CHECKS = 100;

for (let seed = FIRST_SEED; seed < FIRST_SEED + STEPS / ROUND; seed++) {
  test(`the monkey finds nothing with seed ${seed}`, async ({ open }) => {
    test.setTimeout(300_000);
    // The monkey watches for errors itself, so that it can tell its steps.
    const monkey = new Monkey(await open({ before: `(${cutOffTheWorld})(); (${followChosenFiles})();`, mayCrash: true, acceptDownloads: false, permissions: ['clipboard-write'] }), seed);
    try {
      for (let step = 1; step <= ROUND; step++) {
        await monkey.step();
        if (step % BETWEEN_CHECKS === 0 || step === ROUND) await monkey.checkReach();
      }
    } catch (error) {
      await monkey.page.screenshot({ path: test.info().outputPath('end.png'), timeout: 5000 }).catch(() => {});
      throw new Error(`MONKEY_SEED=${seed}, after these steps:\n${monkey.steps.join('\n')}\n\n${error.message}`, { cause: error });
    }
  });
}
