// Gzip looks only 32 KB back, and generic code repeats much further apart than that. This names a module's functions
// so that `wasm-opt --reorder-functions-by-name` puts those that are alike side by side.
import { readFileSync, writeFileSync } from 'node:fs';

const CODE_SECTION = 10;
const FUNCTION_NAMES = 1;
const PHRASE_BYTES = 6;
/** A phrase that more functions have says little of any. */
const COMMON = 100;
/** How much a likeness to an earlier function still counts, one place further on. */
const FADE = 0.7;
const MOST_CANDIDATES = 200;

function bodies(wasm: Buffer): Buffer[] {
  let at = 8;
  const number = (): number => {
    const byte = wasm.readUInt8(at++);
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * number();
  };
  const sized = (length = number()): Buffer => wasm.subarray(at, (at += length));
  while (number() !== CODE_SECTION) sized();
  number();
  return Array.from({ length: number() }, () => sized());
}

/** Each next function is the one that shares most with the last few. */
function chain(functions: Buffer[]): number[] {
  const phrases = functions.map((body) => new Set(Array.from({ length: body.length - PHRASE_BYTES + 1 }, (_, at) => body.readUIntLE(at, PHRASE_BYTES))));
  const users = new Map<number, number[]>();
  phrases.forEach((own, index) => own.forEach((phrase) => users.get(phrase)?.push(index) ?? users.set(phrase, [index])));
  const [left, order] = [new Set(functions.keys()), [] as number[]];
  let candidates: [number, number][] = [];
  while (left.size > 0) {
    const [next = 0] = candidates.shift() ?? left;
    left.delete(next);
    order.push(next);
    const scores = new Map(candidates.map(([index, score]) => [index, score * FADE]));
    for (const phrase of phrases[next] ?? []) {
      const sharing = users.get(phrase) ?? [];
      for (const other of sharing.length < COMMON ? sharing.filter((index) => left.has(index)) : []) {
        scores.set(other, (scores.get(other) ?? 0) + 1 / Math.sqrt(20 + (phrases[other]?.size ?? 0)));
      }
    }
    candidates = [...scores].sort((a, b) => b[1] - a[1]).slice(0, MOST_CANDIDATES);
  }
  return order;
}

const encoded = (number: number): number[] => (number < 0x80 ? [number] : [(number & 0x7f) | 0x80, ...encoded(number >> 7)]);
const prefixed = (bytes: number[]): number[] => [...encoded(bytes.length), ...bytes];
const text = (ascii: string): number[] => prefixed([...Buffer.from(ascii)]);

const [file = ''] = process.argv.slice(2);
const wasm = readFileSync(file);
const imported = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).filter(({ kind }) => kind === 'function').length;
const ranks = chain(bodies(wasm)).map((index, rank) => ({ index, rank })).sort((a, b) => a.index - b.index);
const names = ranks.flatMap(({ index, rank }) => [...encoded(imported + index), ...text(`z${String(rank).padStart(6, '0')}`)]);
const section = [...text('name'), FUNCTION_NAMES, ...prefixed([...encoded(ranks.length), ...names])];
writeFileSync(file, Buffer.concat([wasm, Buffer.from([0, ...prefixed(section)])]));
