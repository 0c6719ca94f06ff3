// Text by key in IndexedDB, with word to the other tabs of what has changed.
import { openDB } from 'idb';
import type { IDBPDatabase, IDBPObjectStore, IDBPTransaction } from 'idb';

import { noteUnsaved, takeUnsaved } from './unsaved';
import type { Change, Write } from './unsaved';

const STORE = 'records';
/** The time of the last `Write` that the store has. */
const LAST_WRITE = 'last-write';
/** Some browsers neither open the database nor refuse to. */
const OPEN_MS = 5000;

const otherTabs = new BroadcastChannel('scenarist');
let opening: Promise<IDBPDatabase> | undefined;
let opened: IDBPDatabase | undefined;

const under = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

function forget(): void {
  opened?.close();
  opening = opened = undefined;
}

async function open(): Promise<IDBPDatabase> {
  const db = await openDB('scenarist', 1, { upgrade: (db) => db.createObjectStore(STORE), blocking: forget, terminated: forget });
  // If that fails too, what is stored can still be read.
  await takeUnsaved((writes) => finishWrites(db, writes)).catch(() => undefined);
  return db;
}

/** Does the writes of a tab that ended too soon, but none over a later one. Those of a living tab are queued before this. */
async function finishWrites(db: IDBPDatabase, writes: Write[]): Promise<void> {
  const transaction = db.transaction(STORE, 'readwrite');
  const last = Number((await transaction.store.get(LAST_WRITE)) ?? 0);
  await apply(transaction, writes.filter(({ time }) => time > last));
}

async function apply(transaction: IDBPTransaction<unknown, [typeof STORE], 'readwrite'>, writes: Write[]): Promise<void> {
  const changes = writes.flatMap(({ changes }) => changes);
  const requests = changes.map((change) => {
    if ('key' in change) return transaction.store.put(change.text, change.key);
    return change.keep === 0 ? transaction.store.delete(under(change.prefix)) : undefined;
  });
  requests.push(...writes.map(({ time }) => transaction.store.put(String(time), LAST_WRITE)));
  transaction.commit();
  await Promise.all([transaction.done, ...requests]);
  otherTabs.postMessage(changes.map((change) => ('key' in change ? change.key : change.prefix)));
}

/** Left to end by itself, a read would hold up every write until the page next had time for it. */
async function read<T>(ask: (store: IDBPObjectStore<unknown, [typeof STORE], typeof STORE>) => Promise<T>): Promise<T> {
  const transaction = (await database()).transaction(STORE);
  const answer = ask(transaction.store);
  transaction.commit();
  return answer;
}

export async function database(): Promise<IDBPDatabase> {
  const timeout = new Promise<never>((_, reject) => setTimeout(reject, OPEN_MS, new DOMException('', 'TimeoutError')));
  try {
    opening ??= open();
    return (opened = await Promise.race([timeout, opening]));
  } catch (error) {
    forget();
    throw error;
  }
}

export function readKeys(prefix: string): Promise<IDBValidKey[]> {
  return read((store) => store.getAllKeys(under(prefix)));
}

/** Keys and their texts by turns. */
export async function readRecords(prefix: string): Promise<string[]> {
  const [keys, texts] = await read((store) => Promise.all([store.getAllKeys(under(prefix)), store.getAll(under(prefix))]));
  return keys.flatMap((key, index) => [String(key), String(texts[index])]);
}

export async function readRecord(key: string): Promise<string | undefined> {
  const text: unknown = await read((store) => store.get(key));
  return text === undefined ? undefined : String(text);
}

/** It ends only once the browser has them on the disk. No other tab is told. */
export async function commitRecords(records: [key: string, text: string][]): Promise<void> {
  const transaction = (await database()).transaction(STORE, 'readwrite', { durability: 'strict' });
  await Promise.all([transaction.done, ...records.map(([key, text]) => transaction.store.put(text, key))]);
}

/** A change that keeps some records is left to the caller, who knows which. */
export async function writeRecords(changes: Change[]): Promise<void> {
  // Nothing is awaited before the commit, so a tab that is closing still gets there.
  const db = opened ?? (await database());
  await noteUnsaved(changes, (write) => apply(db.transaction(STORE, 'readwrite'), [write]));
}

export function tellOtherTabs(word: string): void {
  otherTabs.postMessage([word]);
}

export function onOtherTabWrite(listener: (keys: string[]) => void): void {
  otherTabs.addEventListener('message', ({ data }: MessageEvent<string[]>) => listener(data));
}

/** Whether the browser promises not to clear the storage by itself. */
export async function persist(): Promise<boolean> {
  return isSecureContext && navigator.storage.persist().catch(() => false);
}
