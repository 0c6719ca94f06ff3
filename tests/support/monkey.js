// A user who does anything at all. It knows no screen: it finds what to press by role.
import { readFileSync } from 'node:fs';

import { expect } from './studio.js';

const read = (file) => readFileSync(file, 'utf8');
const FIXTURES = 'crates/project/tests/project/fixtures';
const PROGRAMS = [
  read('public/examples/en/hall.scn'),
  read('public/examples/ru/thermostat.scn'),
  read('public/examples/en/remote-relay.scn'),
  'model ddm845r\nvar wanted\nCo1 = wanted > 40\nnever Co2\n',
  'model valve\nsetting HR32 = 1\n',
  'model modbus\nregister HR10 "Flow" scale 0.1\n',
  'model drm88er\ntoggle(Co1, DI1)\ngoto 0\n',
  'model drm88r\nCo1 = \n',
  '',
];
const WORDS = ['1', '0', '12', '-1', '70000', '21,5', 'Co1', 'DI1', 'IR500', 'HR0', 'wanted', 'Co1 = 1', '5s', '07:00', 'Дом', ' ', '{', '"', '<b>', '😀'];
const KEYS = ['Escape', 'Enter', 'Delete', 'Backspace', 'Tab', 'ArrowDown', 'Alt+ArrowUp', 'F2', 'F7', 'F9', 'F10', 'Control+K', 'Control+B', 'Control+U', 'Control+Space'];
const FILES = [
  ...PROGRAMS.map((text, index) => [`${index}.scn`, text]),
  ['house.scenarist', read(`${FIXTURES}/house-v1.scenarist`)],
  ['board.scenarist', read(`${FIXTURES}/dashboard-v1.scenarist`)],
  ['floor.scenarist', read(`${FIXTURES}/dashboard-v2.scenarist`)],
  ['hall.backup.toml', read('crates/lang/tests/fixtures/backup-v1.toml')],
  ['junk.csv', 'a;b\n1'],
];
const DEAD_MS = 30_000;

/** Runs in the page. `choices` are numbers from 0 to 1. A region is chosen first, so that a long list gets no more than its share. */
function findControl([roles, choices]) {
  const SELECTORS = {
    button: 'button:not([role])',
    checkbox: '[type=checkbox]',
    radio: '[type=radio]',
    slider: '[type=range]',
    combobox: 'select',
    textbox: 'textarea, input:is([type=text], [type=search], [type=number], [type=password], :not([type]))',
    row: '[role=grid] tr',
  };
  const pick = (items, choice) => items[Math.floor(choice * items.length)];
  const regions = new Map();
  for (const role of roles) {
    const selector = [SELECTORS[role], `[role=${role}]`].filter(Boolean).join(', ');
    for (const found of (document.querySelector('dialog[open]') ?? document).querySelectorAll(selector)) {
      // An editor's own text box is a speck at the cursor.
      const element = found.closest('[role=code]') ?? found;
      if (!element.checkVisibility() || found.matches(':disabled') || found.closest('[inert]')) continue;
      const region = element.closest('ul, table, form, footer, [role=tablist], [role=tabpanel], [role=status], nav, header, section, aside');
      regions.set(region, [...(regions.get(region) ?? []), { element, role }]);
    }
  }
  const { element, role } = pick(pick([...regions.values()], choices[0]) ?? [], choices[1]) ?? {};
  if (!element) return undefined;
  element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  const { x, y, width, height } = element.getBoundingClientRect();
  const name = (element.ariaLabel ?? element.labels?.[0]?.textContent ?? element.textContent).trim().slice(0, 40);
  if (element instanceof HTMLSelectElement) {
    element.selectedIndex = Math.floor(choices[2] * element.length);
    element.dispatchEvent(new Event('change', { bubbles: true }));
    return { label: `${role} "${name}": ${element.value}` };
  }
  return { label: `${role} "${name}"`, x: x + width * (0.1 + 0.8 * choices[2]), y: y + height * (0.2 + 0.6 * choices[3]) };
}

/** Runs before the page does. Whatever is typed as an address, nothing leaves the page. */
export function cutOffTheWorld() {
  window.print = () => {};
  navigator.serial.requestPort = () => Promise.reject(new DOMException('', 'NotFoundError'));
  window.WebSocket = class extends WebSocket {
    constructor(_, protocols) {
      super(`ws://${location.host}/nothing`, protocols);
    }
  };
}

/** Runs before the page does. `window.chosenFile` is pending from when a file is asked for until the page has read it. */
export function followChosenFiles() {
  let done;
  window.addEventListener('click', ({ target }) => {
    if (target.type === 'file' && navigator.userActivation.isActive) window.chosenFile = new Promise((resolve) => (done = resolve));
  }, { capture: true });
  window.FileReader = class extends FileReader {
    constructor() {
      super();
      this.addEventListener('loadend', () => done?.());
    }
  };
}

export class Monkey {
  steps = [];
  faults = [];

  constructor(studio, seed) {
    this.seed = seed;
    this.tabs = [];
    this.adopt(studio);
  }

  get page() {
    return this.tabs[0].page;
  }

  /** From 0 to 1, by Mulberry32. */
  random() {
    this.seed = (this.seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.seed ^ (this.seed >>> 15), 1 | this.seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  pick(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  adopt(studio) {
    this.tabs.unshift(studio);
    studio.page.setDefaultTimeout(DEAD_MS);
    studio.page.on('pageerror', (error) => this.faults.push(error.stack ?? error.message));
    studio.page.on('console', (message) => {
      // The browser itself reports a socket that nothing answers.
      if (message.type() === 'error' && !message.text().includes('/nothing')) this.faults.push(message.text().split('Stack:')[0]);
    });
    studio.page.on('filechooser', (chooser) => {
      const [name, text] = this.file ?? FILES[0];
      chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) }).catch(() => {});
    });
  }

  async press(roles, clickCount = 1) {
    const control = await this.page.evaluate(findControl, [roles, Array.from({ length: 4 }, () => this.random())]);
    this.steps.push(`${['click', 'double-click'][clickCount - 1]} ${control?.label ?? 'nothing'}`);
    if (control?.x !== undefined) await this.page.mouse.click(control.x, control.y, { clickCount });
    return control !== undefined;
  }

  async key(key) {
    this.steps.push(`press ${key}`);
    await this.page.keyboard.press(key);
  }

  async enter(text, put) {
    if (!(await this.press(['textbox', 'searchbox']))) return;
    if (this.random() < 0.6) await this.key('Control+A');
    this.steps.push(`${put} ${JSON.stringify(text.slice(0, 40))}`);
    await this.page.keyboard[put](text);
    if (this.random() < 0.4) await this.key('Enter');
  }

  async reload() {
    await expect(this.page.getByTestId('saving').filter({ hasText: /…/ })).toHaveCount(0);
    this.steps.push('reload');
    await this.page.reload();
    await this.tabs[0].code.waitFor();
  }

  async otherTab() {
    if (this.tabs.length === 1) {
      this.steps.push('open a second tab');
      this.adopt(await this.tabs[0].openTab());
    } else if (this.random() < 0.1) {
      this.steps.push('close this tab');
      await this.tabs.shift().page.close();
    } else {
      this.steps.push('go to the other tab');
      this.tabs.reverse();
    }
    await this.page.bringToFront();
  }

  /** Each with its weight. */
  actions() {
    const pressable = ['button', 'tab', 'checkbox', 'radio', 'option', 'slider', 'combobox', 'row', 'img'];
    return [
      [100, () => this.press(pressable)],
      [24, () => this.press(pressable, 2)],
      [20, () => this.enter(this.pick(WORDS), 'type')],
      [8, () => this.enter(this.pick(PROGRAMS), 'insertText')],
      [8, () => this.key(this.pick(['Control+Z', 'Control+Z', 'Control+Y']))],
      [20, () => this.key(this.pick(KEYS))],
      [3, () => this.key('Control+O')],
      [1, () => this.reload()],
      [this.tabs.length === 1 ? 1 : 8, () => this.otherTab()],
    ];
  }

  async step() {
    const actions = this.actions();
    let choice = this.random() * actions.reduce((sum, [weight]) => sum + weight, 0);
    const [, act] = actions.find(([weight]) => (choice -= weight) < 0);
    this.file = this.pick(FILES);
    let timer;
    const dead = new Promise((_, reject) => (timer = setTimeout(reject, DEAD_MS, new Error('the page is dead'))));
    const isUp = () => this.page.evaluate(async () => {
      await window.chosenFile;
      await new Promise((resolve) => setTimeout(resolve));
      return document.querySelector('main') !== null;
    });
    const hasPage = await Promise.race([dead, act().then(isUp)]).finally(() => clearTimeout(timer));
    if (this.faults.length > 0 || !hasPage) throw new Error(this.faults.join('\n') || 'the page is gone');
  }

  /** Each of the project's modules can be opened, and a virtual one can be connected and read. */
  async checkReach() {
    const [studio, page] = [this.tabs[0], this.page];
    this.steps.push('check that every module can be reached');
    const closeDialogs = () => expect(async () => {
      await page.keyboard.press('Escape');
      expect(await studio.dialog.count(), 'a dialog that cannot be closed').toBe(0);
    }).toPass({ timeout: DEAD_MS, intervals: [50] });
    await closeDialogs();
    await studio.button('EN').click();
    for (const module of await studio.modules.all()) {
      await module.locator('..').click();
      await expect(page.locator('.file-name')).toHaveText(await module.textContent());
      await expect(studio.code).toBeVisible();
    }
    if (await studio.button('Disconnect').first().isVisible()) await studio.button('Disconnect').first().click();
    await studio.command('Example: Hall and stairs');
    await studio.connect({ virtual: true });
    await expect(studio.connection).toContainText(/virtual/i);
    await closeDialogs();
  }
}
