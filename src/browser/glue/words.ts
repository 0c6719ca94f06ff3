/** A language's message files, which the build has joined. */
export async function fetchMessages(language: string): Promise<string> {
  const response = await fetch(`messages/${language}.txt`);
  // A hotspot may answer with its login page.
  if (!response.ok || response.headers.get('content-type')?.includes('html')) throw new Error(`no messages in ${language}`);
  return response.text();
}
