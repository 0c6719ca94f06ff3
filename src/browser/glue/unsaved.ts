// The browser drops the writes to IndexedDB that a killed tab still had in its queue, but not what it put in
// localStorage. So each write is noted there until it is done.

export type Change = { key: string; text: string } | { prefix: string; keep: number };

export interface Write {
  /** In milliseconds. No two of one tab have the same. */
  time: number;
  changes: Change[];
}

/** One for all tabs: once another has written, an older note is of no use. */
const NOTE = 'scenarist.unsaved';
const VERSION = 1;

let pending: Write[] = [];
let lastTime = 0;
let ownNote: string | null = null;

function remove(note: string | null): void {
  if (localStorage.getItem(NOTE) === note) localStorage.removeItem(NOTE);
}

function keepNote(): void {
  try {
    if (pending.length === 0) return remove(ownNote);
    const note = JSON.stringify({ version: VERSION, value: pending });
    localStorage.setItem(NOTE, note);
    ownNote = note;
  } catch {
    // Storage is full or denied. The write itself goes on.
  }
}

/** Keeps a note of the changes for as long as `write` takes. */
export async function noteUnsaved(changes: Change[], write: (write: Write) => Promise<void>): Promise<void> {
  const time = (lastTime = Math.max(Date.now(), lastTime + 1));
  const keys = new Set(changes.flatMap((change) => ('key' in change ? [change.key] : [])));
  const stillNeeded = (change: Change): boolean => !('key' in change && keys.has(change.key));
  pending = [...pending.map((earlier) => ({ ...earlier, changes: earlier.changes.filter(stillNeeded) })), { time, changes }];
  keepNote();
  try {
    await write({ time, changes });
  } finally {
    pending = pending.filter((other) => other.time !== time);
    if (pending.length === 0) keepNote();
  }
}

/** Hands the noted writes to `finish`, and forgets them once that has succeeded. */
export async function takeUnsaved(finish: (writes: Write[]) => Promise<void>): Promise<void> {
  const note = localStorage.getItem(NOTE);
  const { version, value } = JSON.parse(note ?? '{}') as { version?: number; value: Write[] };
  if (version !== VERSION) return;
  await finish(value);
  remove(note);
}
