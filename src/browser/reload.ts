// Only in the build of `make dev`: reloads the page when a newer build is served.
// During a transfer the browser asks first, as it does for any reload.

const LOOK_EVERY_MS = 500;

let loaded: string | undefined;

async function look(): Promise<void> {
  const response = await fetch('built.txt', { cache: 'no-store' });
  if (!response.ok) return;
  const served = await response.text();
  const isNewer = loaded !== undefined && served !== loaded;
  loaded = served;
  if (isNewer) location.reload();
}

setInterval(() => void look().catch(() => undefined), LOOK_EVERY_MS);

export {};
