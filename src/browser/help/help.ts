// The help: its controls, and the way from one view to the next and back.
import { Drawer } from './drawer';
import { languageOf, passagesOf, placeOf, textOf } from './manual';
import type { Place } from './manual';
import { search } from './search';
import { contentsView, element, note, pageView, resultsView } from './views';
import type { Texts } from './views';

/** A page, or else the results of a query, or else the contents. */
interface View {
  place?: Place;
  query?: string;
  /** The topic that was asked for does not exist. */
  isMissing?: boolean;
  /** How far the reader has scrolled, and the link that they left by. */
  scrolled?: number;
  link?: string;
}

export class Help {
  private view: View = {};
  private readonly earlier: View[] = [];

  private readonly title = element('strong', {});
  private readonly back = element('button', { className: 'quiet', onclick: () => this.goBack() });
  private readonly contents = element('button', { className: 'quiet', onclick: () => this.go({}) });
  private readonly closer = element('button', { className: 'quiet square help-close', onclick: () => this.drawer.shut() }, '×');
  private readonly field = element('input', { type: 'search', maxLength: 200, oninput: () => this.type(), onkeydown: (event) => this.leaveField(event) });
  private readonly status = element('div', { role: 'status' });
  private readonly body = element('div', {
    className: 'help-body',
    tabIndex: 0,
    onclick: (event) => this.follow(event),
    onkeydown: (event) => this.stepThroughResults(event),
    onscroll: () => this.noteScrolling(),
  });
  private readonly root = element(
    'aside',
    { className: 'help', tabIndex: -1 },
    element('div', { className: 'help-bar' }, this.title, this.back, this.contents, this.closer),
    this.field,
    this.status,
    this.body,
  );
  private readonly drawer = new Drawer(this.root, () => this.drawer.shut());

  constructor(private texts: Texts) {
    this.back.dataset.repeats = '';
    this.drawer.onMove(() => {
      // The lines break elsewhere at the new width.
      this.view.scrolled = undefined;
      this.draw().focus({ preventScroll: true });
    });
    this.setTexts(texts);
  }

  /** The reader stays in the same section, in the other language. */
  setTexts(texts: Texts): void {
    const { place } = this.view;
    if (place && languageOf(place.page, texts.language) !== languageOf(place.page, this.texts.language)) {
      this.view = { place: { page: place.page, anchor: place.anchor } };
    }
    this.texts = texts;
    this.title.textContent = this.root.ariaLabel = texts.title;
    this.back.textContent = texts.back;
    this.contents.textContent = texts.contents;
    this.closer.title = this.closer.ariaLabel = texts.close;
    this.field.placeholder = this.field.ariaLabel = texts.search;
    if (this.drawer.isOpen) this.draw();
  }

  /** With an empty topic it opens where the reader left it. */
  show(topic: string): void {
    this.drawer.open();
    if (topic) {
      this.goTo(topic);
      return;
    }
    this.draw();
    // On a touch screen, a keyboard would cover the text.
    if (matchMedia('(pointer: coarse)').matches) this.body.focus();
    else this.field.select();
  }

  private goTo(topic: string): void {
    const place = placeOf(topic);
    this.go({ place, isMissing: !place });
  }

  private go(view: View): void {
    // A click can come before the event of the scrolling that led to it.
    this.noteScrolling();
    this.earlier.push(this.view);
    this.view = view;
    this.draw().focus({ preventScroll: true });
  }

  private goBack(): void {
    this.view = this.earlier.pop() ?? {};
    const start = this.draw();
    (this.links().find((link) => link.hash === this.view.link) ?? start).focus({ preventScroll: true });
  }

  private type(): void {
    if (this.view.query === undefined) this.earlier.push(this.view);
    this.view = this.field.value ? { query: this.field.value } : (this.earlier.pop() ?? {});
    this.draw();
  }

  private links(): HTMLAnchorElement[] {
    return [...this.body.querySelectorAll('a')];
  }

  private follow(event: MouseEvent): void {
    const link = event.target instanceof Element ? event.target.closest('a') : null;
    if (!link) return;
    event.preventDefault();
    this.view.link = link.hash;
    this.goTo(decodeURIComponent(link.hash.slice(1)));
  }

  private leaveField(event: KeyboardEvent): void {
    if (!this.view.query || event.isComposing || !['Enter', 'ArrowDown'].includes(event.key)) return;
    event.preventDefault();
    if (event.key === 'Enter') this.links()[0]?.click();
    else this.links()[0]?.focus();
  }

  private stepThroughResults(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!this.view.query || !step) return;
    event.preventDefault();
    const stops = [this.field, ...this.links()];
    stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
  }

  private sections(): HTMLElement[] {
    return [...this.body.querySelectorAll('section')];
  }

  private noteScrolling(): void {
    const { view, body } = this;
    // `draw` has noted its own scrolling, which may have stopped short of a section at the page's end.
    if (!this.drawer.isOpen || body.scrollTop === view.scrolled) return;
    view.scrolled = body.scrollTop;
    const read = this.sections().find((section) => section.offsetTop + section.offsetHeight > body.scrollTop + body.clientHeight / 8);
    if (view.place && read?.dataset.anchor !== view.place.anchor) view.place = { page: view.place.page, anchor: read?.dataset.anchor ?? '' };
  }

  /** It gives the element at which reading starts. */
  private draw(): HTMLElement {
    const { view, texts, body } = this;
    let remark: string | undefined;
    if (view.place) {
      body.replaceChildren(...pageView(view.place.page, texts));
      if (languageOf(view.place.page, texts.language) !== texts.language) remark = texts.pageInEnglish;
    } else if (view.query?.trim()) {
      const results = search(view.query, texts.language);
      body.replaceChildren(resultsView(results, texts));
      if (results.length === 0) remark = texts.nothingFound;
    } else {
      body.replaceChildren(...contentsView(texts));
      if (view.isMissing) remark = texts.noTopic;
    }
    if (this.status.textContent !== (remark ?? '')) this.status.replaceChildren(...(remark ? [note(remark)] : []));
    if (this.field.value !== (view.query ?? '')) this.field.value = view.query ?? '';
    this.back.disabled = this.earlier.length === 0;

    const start = view.place && this.mark(view.place);
    body.scrollTop = 0;
    if (view.scrolled === undefined) start?.scrollIntoView({ block: view.place?.words ? 'center' : 'start' });
    else body.scrollTop = view.scrolled;
    view.scrolled = body.scrollTop;
    return start ?? body;
  }

  private mark({ anchor, words }: Place): HTMLElement | undefined {
    const section = this.sections().find(({ dataset }) => dataset.anchor === anchor);
    if (!section) return undefined;
    const passage = words ? passagesOf(section).find((passage) => textOf(passage).includes(words)) : undefined;
    passage?.classList.add('help-meant');
    const start = passage ?? section.firstElementChild;
    if (!(start instanceof HTMLElement)) return undefined;
    if (!start.hasAttribute('tabindex')) start.tabIndex = -1;
    return start;
  }
}

export const createHelp = (texts: Texts): Help => new Help(texts);
