// Handing a project to another system. `make check-exports` tries the files on those systems.
import { expect, test } from './support/studio.js';

const HEATING = `model drm88r@4.1
input floor = ntc(1, r25: 10000, beta: 3950)
output heater = relay(1)
parameter comfort = 26°C in 15°C..35°C
heating_zone(heater, floor, day: comfort)
`;
const GARDEN = 'model drm88er@extended\nparameter wanted = off\nwhen wanted { Heating.comfort = 20°C }\n';

const entry = (name, unit, source) => `[[module]]\nname = "${name}"\nbus = { unit = ${unit}, baud = 9600, format = "8N2" }\nsource = """\n${source}"""\n`;
const PROJECT = `format = "scenarist-project"\nversion = 1\nname = "Дача"\n${entry('Heating', 3, HEATING)}${entry('Garden', 1, GARDEN)}[end]\n`;

test('a project is pinned, exported in each format, and its map is read back', async ({ open }) => {
  const studio = await open();
  const { dialog } = studio;
  const preview = dialog.getByRole('region', { name: 'The exported file' });
  await studio.openFile('house.scenarist', PROJECT);
  await studio.button('All modules').click();
  await studio.button('Export to another system…').click();
  await expect(dialog.getByRole('region', { name: 'Before you use it' })).toContainText(/Garden is in master mode.*every pass: Heating: heater.*Auto, On or Off/);

  await dialog.getByLabel('Where it finds the bus').selectOption({ label: 'Modbus TCP' });
  await dialog.getByLabel('IP address and port').fill('192.168.1');
  await expect(dialog.getByRole('alert')).toBeVisible();
  await expect(studio.button('Download')).toBeDisabled();
  await dialog.getByLabel('IP address and port').fill('192.168.1.7:502');
  const yaml = await studio.save('Download');
  expect(yaml.name).toBe('scenarist.yaml');
  expect(yaml.text).toMatch(/host: "192.168.1.7"[^]*name: "Heating: comfort, °C"[^]*slave: 3\s+address: 2363/);

  await dialog.getByLabel('System').selectOption({ label: 'Wiren Board' });
  await expect(preview).toContainText('module==3');
  await dialog.getByLabel('What to export').selectOption({ label: 'Heating' });
  const { device } = JSON.parse((await studio.save('Download')).text);
  expect(device.channels.map(({ id }) => id)).toEqual(['output1', 'input1', 'hr2363']);

  await dialog.getByLabel('What to export').selectOption({ label: 'The whole project' });
  await dialog.getByLabel('System').selectOption({ label: 'Register map (CSV)' });
  const map = await studio.save('Download');
  await studio.answer('Close');
  for (const module of [0, 1]) {
    await studio.modules.nth(module).click();
    await expect(studio.code).toContainText(/parameter.*at\sHR\d+/);
  }

  await studio.openFile(map.name, map.text);
  await dialog.locator('button.primary').click();
  await expect(studio.modules).toHaveText(['Heating', 'Garden', 'Heating (2)', 'Garden (2)']);
});
