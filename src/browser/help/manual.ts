// The docs, as `scripts/help-pages.js` prepares them, and the places in them.
import built from 'help-pages';

export type Language = 'en' | 'ru';

export interface Section {
  /** The same in both languages. A page's first section has an empty one. */
  anchor: string;
  title: string;
  level: number;
  /** With its heading. */
  html: string;
}

export interface Page {
  /** Such as `guide/uploading`. */
  id: string;
  en: Section[];
  ru?: Section[];
}

interface Manual {
  pages: Page[];
  aliases: Record<string, string>;
}

export interface Place {
  page: Page;
  anchor: string;
  /** Words of the passage that is meant, if it is not the whole section. */
  words?: string;
}

export const { pages, aliases } = built as Manual;

/** English stands in for a missing twin. */
export const languageOf = (page: Page, wanted: Language): Language => (page[wanted] ? wanted : 'en');

export const sectionsOf = (page: Page, wanted: Language): Section[] => page[wanted] ?? page.en;

export const titleOf = (page: Page, wanted: Language): string => sectionsOf(page, wanted)[0]?.title ?? page.id;

/** A topic is `PAGE`, `PAGE#ANCHOR`, `PAGE#ANCHOR:WORDS` or an alias of one. */
export function placeOf(topic: string): Place | undefined {
  const [, id, anchor = '', words] = /^([^#]*)(?:#([^:]*)(?::(.*))?)?$/s.exec(aliases[topic] ?? topic) ?? [];
  const page = pages.find((page) => page.id === id);
  return page && { page, anchor, words };
}

/** The HTML is the build's own, in which nothing from the docs can be a tag. */
export function render({ anchor, html }: Section): HTMLElement {
  const section = document.createElement('section');
  section.dataset.anchor = anchor;
  section.innerHTML = html;
  return section;
}

/** Paragraphs, rows, items and listings: what a search result or a problem can point at. */
export function passagesOf(section: Element): HTMLElement[] {
  return [...section.querySelectorAll<HTMLElement>('p, tbody tr, li:not(:has(p, pre)), pre')];
}

export function textOf(passage: Element): string {
  const parts = passage instanceof HTMLTableRowElement ? [...passage.cells] : [passage];
  return parts.map((part) => part.textContent.replace(/\s+/g, ' ').trim()).filter(Boolean).join(' · ');
}
