// Keeps one whole release of the site, and answers from it.
declare const self: ServiceWorkerGlobalScope;
/** Each file's SHA-256, and a name for all of them together. The build fills these in. */
declare const FILES: Record<string, string>;
declare const RELEASE: string;

// Other sites on this host, or other copies of this one, have caches of their own.
const OURS = `scenarist ${self.registration.scope} `;
const CACHE = OURS + RELEASE;

/** A host may be half-way through a deployment, or a hotspot may answer with its login page. */
async function fetchExactly(file: string, hash: string): Promise<Response> {
  for (const cache of ['default', 'reload'] as const) {
    const response = await fetch(file === 'index.html' ? './' : file, { cache });
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await response.clone().arrayBuffer()));
    if (Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('') === hash) return response;
  }
  throw new Error(`${file} is not of this release`);
}

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await Promise.all(Object.entries(FILES).map(async ([file, hash]) => cache.put(file, await fetchExactly(file, hash))));
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(OURS) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const isPage = request.url.replace(/[?#].*/, '') === self.registration.scope;
  return (await caches.match(isPage ? 'index.html' : request, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
self.addEventListener('fetch', (event) => event.respondWith(answer(event.request)));
self.addEventListener('message', () => void self.skipWaiting());

export {};
