// Finds sections by their words, whatever the words' endings.
import { stemmer as stemEnglish } from '@orama/stemmers/english';
import { stemmer as stemRussian } from '@orama/stemmers/russian';
import MiniSearch from 'minisearch';
import type { SearchOptions } from 'minisearch';

import { pages, passagesOf, render, sectionsOf, textOf, titleOf } from './manual';
import type { Language, Page, Place, Section } from './manual';

const WORD = /[\p{L}\p{N}]+/gu;
/** The words of a question that say nothing of its subject. */
const FILLERS = new Set('a an the how why what do does i my is are to of can как почему что где мне я ли в на с и'.split(' '));
const ENOUGH_RESULTS = 3;
const MOST_RESULTS = 30;
const EXCERPT_LETTERS = 170;
const LETTERS_BEFORE_MATCH = 50;

/** A register's number is never a slip of the finger. */
const withSlips = (term: string): number | false => term.length >= 4 && !/\d/.test(term) && 0.2;
/** From the strictest. Each is made only if those before it have found too little. */
const ATTEMPTS: SearchOptions[] = [
  { combineWith: 'AND' },
  // A verb's stem may change too, as from «откалибровать» to «откалибруйте».
  { combineWith: 'AND', processTerm: (word) => termOf(word)?.replace(/(?<=[а-я]{5})[а-я]{1,3}$/, '') },
  { combineWith: 'AND', fuzzy: withSlips },
  { combineWith: 'OR', fuzzy: withSlips },
];

interface Entry {
  id: number;
  page: Page;
  section: Section;
  passages: string[];
  pageTitle: string;
  title: string;
  text: string;
}

export interface Result extends Place {
  title: string;
  /** Every second part is a word that was looked for. */
  excerpt: string[];
}

const plain = (word: string): string => word.toLowerCase().replaceAll('ё', 'е');

function stem(word: string): string {
  if (!/[а-я]/.test(word)) return stemEnglish(word);
  // The stemmer takes «запись» for a verb, and keeps the vowel that comes and goes in «кнопок» and «настроек».
  return stemRussian(word.replace(/пись$/, 'писи')).replace(/(?<=[ео])ек$/, 'йк').replace(/(?<=.{3})[ео]к$/, 'к');
}

const termOf = (word: string): string | undefined => (FILLERS.has(plain(word)) ? undefined : stem(plain(word)));

function buildIndex(language: Language): { entries: Entry[]; index: MiniSearch<Entry> } {
  const entries: Entry[] = [];
  for (const page of pages) {
    for (const section of sectionsOf(page, language)) {
      const passages = passagesOf(render(section)).map(textOf);
      entries.push({ id: entries.length, page, section, passages, pageTitle: titleOf(page, language), title: section.title, text: passages.join('\n') });
    }
  }
  // The whole word is kept beside its stem, for a word that is still being typed.
  const forms = new Map<string, string[]>();
  const formsOf = (word: string): string[] => {
    if (!forms.has(word)) forms.set(word, [...new Set([plain(word), stem(plain(word))])]);
    return forms.get(word) ?? [];
  };
  const index = new MiniSearch<Entry>({
    fields: ['title', 'pageTitle', 'text'],
    tokenize: (text) => text.match(WORD) ?? [],
    processTerm: formsOf,
    searchOptions: {
      processTerm: termOf,
      prefix: (term) => term.length >= 3,
      boost: { title: 4 },
      boostDocument: (id: number) => (entries[id]?.page.id.startsWith('guide/') ? 1.5 : 1),
    },
  });
  index.addAll(entries);
  return { entries, index };
}

function matchesIn(text: string, terms: Set<string>): RegExpExecArray[] {
  return [...text.matchAll(WORD)].filter(([word]) => terms.has(plain(word)) || terms.has(stem(plain(word))));
}

/** The first of those that have the most of the words. */
function bestPassage(passages: string[], terms: Set<string>): string {
  const counts = passages.map((passage) => new Set(matchesIn(passage, terms).map(([word]) => stem(plain(word)))).size);
  return passages[counts.indexOf(Math.max(...counts))] ?? '';
}

function excerpt(passage: string, terms: Set<string>): string[] {
  const first = matchesIn(passage, terms)[0]?.index ?? 0;
  const start = passage.lastIndexOf(' ', Math.min(first - LETTERS_BEFORE_MATCH, passage.length - EXCERPT_LETTERS)) + 1;
  const end = passage.indexOf(' ', start + EXCERPT_LETTERS);
  const text = (start > 0 ? '… ' : '') + (end < 0 ? passage.slice(start) : `${passage.slice(start, end)} …`);
  const parts = [];
  let done = 0;
  for (const { 0: word, index } of matchesIn(text, terms)) {
    parts.push(text.slice(done, index), word);
    done = index + word.length;
  }
  return [...parts, text.slice(done)];
}

const indexes: Partial<Record<Language, ReturnType<typeof buildIndex>>> = {};

function result({ page, section, title, passages }: Entry, terms: Set<string>, wordCount: number): Result {
  const passage = bestPassage(passages, terms);
  const isInTitle = matchesIn(title, terms).length >= wordCount;
  return { page, anchor: section.anchor, words: isInTitle ? undefined : passage, title, excerpt: excerpt(passage, terms) };
}

export function search(query: string, language: Language): Result[] {
  const { entries, index } = (indexes[language] ??= buildIndex(language));
  const results = new Map<Entry, Result>();
  for (const attempt of ATTEMPTS) {
    if (results.size >= ENOUGH_RESULTS) break;
    for (const { id, terms, queryTerms } of index.search(query, attempt)) {
      const entry = entries[id];
      if (entry && !results.has(entry) && results.size < MOST_RESULTS) results.set(entry, result(entry, new Set(terms), queryTerms.length));
    }
  }
  return [...results.values()];
}
