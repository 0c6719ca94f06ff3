/** Files that the build has joined into one: a language's messages, the models or the examples. */
export async function fetchText(name: string): Promise<string> {
  const response = await fetch(`${name}.txt`);
  // A hotspot may answer with its login page.
  if (!response.ok || response.headers.get('content-type')?.includes('html')) throw new Error(`no ${name}`);
  return response.text();
}
