// Where the help stands: beside the page, or over it on a narrow screen and while a dialog has the page.

/** From this width, the page has room for it. */
const WIDE = matchMedia('(width >= 1280px)');

export class Drawer {
  private cover?: HTMLDialogElement;
  private opener?: HTMLElement;

  /** `close` is called when the user dismisses it. */
  constructor(private readonly content: HTMLElement, private readonly close: () => void) {
    content.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape') return;
      event.preventDefault();
      close();
    });
    // The user may have worked in the page since it was opened.
    content.addEventListener('focusin', ({ relatedTarget }) => this.noteOpener(relatedTarget));
  }

  get isOpen(): boolean {
    return this.content.isConnected;
  }

  /** Moving the content loses its scrolling and its focus, which the listener has to bring back. */
  onMove(listener: () => void): void {
    WIDE.addEventListener('change', () => {
      if (!this.isOpen) return;
      this.put();
      listener();
    });
  }

  open(): void {
    this.noteOpener(document.activeElement);
    this.put();
  }

  shut(): void {
    this.takeAway();
    // What opened it may have been drawn afresh since.
    const opener = this.opener?.isConnected ? this.opener : document.querySelector<HTMLElement>('[role="tab"][aria-selected="true"]');
    opener?.focus();
  }

  private noteOpener(focused: EventTarget | null): void {
    if (focused instanceof HTMLElement && !focused.closest('.help, .help-cover')) this.opener = focused;
  }

  private takeAway(): void {
    this.cover?.close();
    this.cover?.remove();
    this.cover = undefined;
    this.content.remove();
  }

  private put(): void {
    this.takeAway();
    if (WIDE.matches && !document.querySelector(':modal')) {
      document.body.append(this.content);
      return;
    }
    const cover = Object.assign(document.createElement('dialog'), { className: 'help-cover', ariaLabel: this.content.ariaLabel });
    cover.addEventListener('cancel', this.close);
    cover.addEventListener('click', ({ target }) => target === cover && this.close());
    cover.append(this.content);
    document.body.append(cover);
    cover.showModal();
    this.cover = cover;
  }
}
