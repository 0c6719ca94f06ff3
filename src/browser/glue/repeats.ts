// One gesture acts once. The second half of a double click, and a held key, reach only what is made for them.

const CONTROL = 'button, a, input, select, textarea, label, summary, tr, .monaco-editor';
const TYPED_INTO = 'input, textarea, .monaco-editor';
/** A button that is meant to be pressed again and again, such as a step or a push button of the panel. */
const REPEATS = '[data-repeats]';
/** A pointer event does not say that it is a second click, so that is told from its time and place. */
const DOUBLE_CLICK_MS = 500;
const DOUBLE_CLICK_PIXELS = 4;

const controlOf = ({ target }: Event): Element | undefined => (target instanceof Element ? (target.closest(CONTROL) ?? target) : undefined);

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

export function ignoreRepeats(): void {
  let first: { control?: Element; event?: MouseEvent } = {};
  const takesSecond = (event: Event): boolean => {
    const control = controlOf(event);
    return control === first.control && (!control?.matches('button, a') || control.matches(REPEATS));
  };
  const isSoonAfterFirst = ({ timeStamp, x, y }: MouseEvent): boolean =>
    first.event !== undefined && timeStamp - first.event.timeStamp < DOUBLE_CLICK_MS && Math.hypot(x - first.event.x, y - first.event.y) <= DOUBLE_CLICK_PIXELS;
  const early = { capture: true };

  window.addEventListener('pointerdown', (event) => {
    if (isSoonAfterFirst(event) && !takesSecond(event)) event.stopImmediatePropagation();
  }, early);
  for (const type of ['mousedown', 'mouseup', 'click', 'dblclick'] as const) {
    window.addEventListener(type, (event) => {
      if (type === 'mousedown' && event.detail < 2) first = { control: controlOf(event), event };
      // A label passes its click on to its field.
      else if (event.detail >= 2 && !takesSecond(event) && !(first.control instanceof HTMLLabelElement && first.control.control === event.target)) swallow(event);
    }, early);
  }
  window.addEventListener('keydown', (event) => {
    const control = controlOf(event);
    const isTyping = control?.matches(TYPED_INTO) && !(event.key === 'Enter' && control.matches('input'));
    if (event.repeat && ['Enter', 'Delete'].includes(event.key) && !isTyping && !control?.matches(REPEATS)) swallow(event);
  }, early);
}
