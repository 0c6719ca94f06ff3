// Text by key in IndexedDB, with word to the other tabs of what has changed.
import { openDB } from 'idb';
import type { IDBPDatabase } from 'idb';

type Change = { key: string; text: string } | { prefix: string; keep: number };

const STORE = 'records';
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

export async function database(): Promise<IDBPDatabase> {
  const timeout = new Promise<never>((_, reject) => setTimeout(reject, OPEN_MS, new DOMException('', 'TimeoutError')));
  try {
    opening ??= openDB('scenarist', 1, { upgrade: (db) => db.createObjectStore(STORE), blocking: forget, terminated: forget });
    return (opened = await Promise.race([timeout, opening]));
  } catch (error) {
    forget();
    throw error;
  }
}

export async function readKeys(prefix: string): Promise<IDBValidKey[]> {
  return (await database()).getAllKeys(STORE, under(prefix));
}

/** Keys and their texts by turns. */
export async function readRecords(prefix: string): Promise<string[]> {
  const { store } = (await database()).transaction(STORE);
  const [keys, texts] = await Promise.all([store.getAllKeys(under(prefix)), store.getAll(under(prefix))]);
  return keys.flatMap((key, index) => [String(key), String(texts[index])]);
}

export async function readRecord(key: string): Promise<string | undefined> {
  const text: unknown = await (await database()).get(STORE, key);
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
  const transaction = db.transaction(STORE, 'readwrite');
  const requests = changes.map((change) => {
    if ('key' in change) return transaction.store.put(change.text, change.key);
    return change.keep === 0 ? transaction.store.delete(under(change.prefix)) : undefined;
  });
  transaction.commit();
  await Promise.all([transaction.done, ...requests]);
  otherTabs.postMessage(changes.map((change) => ('key' in change ? change.key : change.prefix)));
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
