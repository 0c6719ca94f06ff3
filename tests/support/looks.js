// What is wrong with how a view looks: measured in the page, and found by axe-core.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe-core calls serious or critical, in the open dialog or else in the whole page. */
export async function seriousFindings(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run(document.querySelector('dialog[open]') ?? document, { resultTypes: ['violations'] }));
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  return serious.flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 120)} ${node.any[0]?.message ?? ''}`));
}

/** Runs in the page. It lists the controls and texts that are cut off, need sideways scrolling, or lie on one another. */
export async function layoutFaults() {
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const CONTROLS = 'button, input, select, textarea, summary';
  /** The editor lays itself out, the heading may be for screen readers alone, and news floats over the page. */
  const SKIPPED = '.monaco-editor, [inert], h1, .toast, noscript';
  /** These are laid over a tile of the drawn module on purpose. */
  const OVERLAYS = '.why, .latch';
  /** Pixels. A line of text is a little taller than its letters. */
  const [SLACK, TOUCHING] = [1.5, 3];
  /** What a drop-down list keeps for its arrow. */
  const ARROW = 16;

  const root = document.querySelector('dialog[open]') ?? document.querySelector('.menu-open > .sidebar') ?? document.body;
  const isSeen = (element) => element.checkVisibility({ visibilityProperty: true, opacityProperty: true }) && !element.closest(SKIPPED);
  const items = [];
  for (const element of [...root.querySelectorAll(CONTROLS)].filter(isSeen)) {
    items.push({ node: element, within: element.parentElement, box: element.getBoundingClientRect() });
  }
  for (const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT); texts.nextNode();) {
    const [node, range] = [texts.currentNode, document.createRange()];
    if (!node.data.trim() || !isSeen(node.parentElement)) continue;
    // Spaces may hang over the end of a line.
    for (const word of node.data.matchAll(/\S+/g)) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      for (const box of range.getClientRects()) items.push({ node, within: node.parentElement, box });
    }
  }

  const faults = new Set();
  const name = ({ node, within }) => `"${(node.ariaLabel ?? node.textContent).trim().slice(0, 40)}" in ${within.localName}.${within.className}`;
  if (document.documentElement.scrollWidth > innerWidth) faults.add('the page scrolls sideways');
  const frames = new Map();
  const frameOf = (element) => {
    if (!frames.has(element)) {
      const { overflowX, overflowY, position } = getComputedStyle(element);
      frames.set(element, { overflowX, overflowY, position, box: element.getBoundingClientRect() });
    }
    return frames.get(element);
  };
  for (const item of items) {
    const { left, right } = item.box;
    let { top, bottom } = item.box;
    let isCut = left < -SLACK || right > innerWidth + SLACK;
    for (let element = item.within; element && element !== root.parentElement; element = element.parentElement) {
      const { overflowX, overflowY, position, box } = frameOf(element);
      const isButton = element.matches('button:not(.link)');
      if (position === 'sticky') item.sticksWith = element;
      if (overflowX !== 'visible' || isButton) isCut ||= left < box.left - SLACK || right > box.right + SLACK;
      if (['auto', 'scroll'].includes(overflowY)) [top, bottom] = [Math.max(top, box.top), Math.min(bottom, box.bottom)];
      else if (overflowY !== 'visible' || isButton) isCut ||= top < bottom && (top < box.top - TOUCHING || bottom > box.bottom + TOUCHING);
    }
    if (isCut) faults.add(`${name(item)} is cut off`);
    item.box = { left, right, top, bottom };
  }

  const pen = document.createElement('canvas').getContext('2d');
  for (const item of items.filter(({ node }) => node instanceof HTMLSelectElement)) {
    const { font, paddingLeft, paddingRight } = getComputedStyle(item.node);
    const text = item.node.selectedOptions[0]?.text ?? '';
    pen.font = font;
    const room = item.node.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - ARROW;
    if (pen.measureText(text).width > room) faults.add(`"${text}" does not fit its list`);
  }

  const onShow = items.filter(({ box, node, within }) => box.bottom > box.top && !(node.closest ? node : within).closest(OVERLAYS));
  for (const [index, one] of onShow.entries()) {
    for (const other of onShow.slice(index + 1)) {
      const width = Math.min(one.box.right, other.box.right) - Math.max(one.box.left, other.box.left);
      const height = Math.min(one.box.bottom, other.box.bottom) - Math.max(one.box.top, other.box.top);
      // What sticks to an edge is meant to have the rest scroll under it.
      if (width <= TOUCHING || height <= TOUCHING || one.sticksWith !== other.sticksWith) continue;
      if (!one.node.contains(other.node) && !other.node.contains(one.node)) faults.add(`${name(one)} lies on ${name(other)}`);
    }
  }
  return [...faults].slice(0, 12);
}
