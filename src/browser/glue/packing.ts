// Text that is small enough for a link: zlib, whose checksum shows a link that was cut, and then base64url.

export async function pack(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Gives up with a RangeError as soon as there are more than `mostBytes`. */
export async function unpack(packed: string, mostBytes: number): Promise<string> {
  const bytes = Uint8Array.from(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), (digit) => digit.charCodeAt(0));
  // A piece at a time, because each is unpacked whole before anything can be counted.
  const PIECE = 1024;
  let [given, taken] = [0, 0];
  const pieces = new ReadableStream<BufferSource>({
    pull: (out) => (given < bytes.length ? out.enqueue(bytes.slice(given, (given += PIECE))) : out.close()),
  });
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, out) => ((taken += chunk.length) > mostBytes ? out.error() : out.enqueue(chunk)),
  });
  try {
    return await new Response(pieces.pipeThrough(new DecompressionStream('deflate')).pipeThrough(limit)).text();
  } catch (error) {
    throw taken > mostBytes ? new RangeError() : error;
  }
}
