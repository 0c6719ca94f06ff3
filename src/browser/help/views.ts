// What the help can show: its contents, the results of a search, and a page.
import { languageOf, pages, render, sectionsOf, titleOf } from './manual';
import type { Language, Page } from './manual';
import type { Result } from './search';

/** `TEXTS` in `panes/help.rs`. */
export interface Texts {
  language: Language;
  title: string;
  search: string;
  back: string;
  contents: string;
  close: string;
  guide: string;
  reference: string;
  onThisPage: string;
  found: string;
  nothingFound: string;
  pageInEnglish: string;
  referenceInEnglish: string;
  noTopic: string;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const note = (text: string): HTMLElement => element('p', { className: 'help-note' }, text);

function links(topics: { topic: string; title: string; lang: Language }[]): HTMLElement {
  const items = topics.map(({ topic, title, lang }) => element('li', {}, element('a', { href: `#${topic}`, lang }, title)));
  return element('ul', { className: 'help-links' }, ...items);
}

export function contentsView(texts: Texts): HTMLElement[] {
  const { language } = texts;
  const part = (folder: string): HTMLElement => {
    const own = pages.filter(({ id }) => id.startsWith(folder));
    return links(own.map((page) => ({ topic: page.id, title: titleOf(page, language), lang: languageOf(page, language) })));
  };
  return [
    element('h2', {}, texts.guide),
    part('guide/'),
    element('h2', {}, texts.reference),
    ...(language === 'en' ? [] : [note(texts.referenceInEnglish)]),
    part('reference/'),
  ];
}

export function resultsView(results: Result[], { language, found }: Texts): HTMLElement {
  const items = results.map(({ page, anchor, words, title, excerpt }) => {
    const href = `#${page.id}#${anchor}${words ? `:${encodeURIComponent(words)}` : ''}`;
    const parts = excerpt.map((part, index) => (index % 2 === 1 ? element('mark', {}, part) : part));
    const from = anchor ? [element('span', { className: 'note' }, titleOf(page, language))] : [];
    return element('li', { lang: languageOf(page, language) }, element('a', { href }, title), ...from, element('p', {}, ...parts));
  });
  return element('ul', { className: 'help-results', ariaLabel: found }, ...items);
}

export function pageView(page: Page, texts: Texts): HTMLElement[] {
  const lang = languageOf(page, texts.language);
  const sections = sectionsOf(page, lang);
  const article = element('article', { lang }, ...sections.map(render));
  const parts = sections.slice(1).map(({ anchor, title }) => ({ topic: `${page.id}#${anchor}`, title, lang }));
  if (parts.length > 0) {
    article.querySelector('h2')?.after(element('details', {}, element('summary', { lang: texts.language }, texts.onThisPage), links(parts)));
  }
  return [article];
}
