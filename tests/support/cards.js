// What a user does on the Functions tab.

export class Cards {
  constructor(studio) {
    this.studio = studio;
    this.sheet = studio.page.locator('.functions');
    this.sentences = this.sheet.locator('.sentence');
  }

  card(title) {
    return this.sheet.getByRole('article', { name: title, exact: true });
  }

  control(label) {
    return this.sheet.locator(`:is(input, select)[aria-label="${label}"]`);
  }

  choose(label, line) {
    return this.control(label).selectOption({ label: line });
  }

  async fill(label, text) {
    await this.control(label).fill(text);
    await this.control(label).press('Enter');
  }

  press(title, button) {
    return this.card(title).getByRole('button', { name: button, exact: true }).click();
  }

  runFast() {
    return this.studio.page.getByLabel('Speed').selectOption('minute');
  }

  async simulatedSeconds() {
    const elapsed = await this.studio.page.locator('.panel [aria-valuetext*=":"]').first().getAttribute('aria-valuetext');
    return elapsed.split(':').reduce((total, part) => total * 60 + Number(part), 0);
  }

  async addFunction(search, title) {
    await this.studio.button('Add a function').click();
    await this.studio.dialog.getByRole('searchbox').fill(search);
    await this.studio.dialog.getByRole('button', { name: title }).click();
  }
}

/** A first visit, as far as a DRM88R with nothing on it. */
export async function emptyModule(open, options) {
  const studio = await open({ ...options, newcomer: true });
  await studio.button('Start from a template').click();
  await studio.answer('Create');
  return { studio, cards: new Cards(studio) };
}
