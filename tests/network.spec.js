// The page on the network, through the bridge.
import { freePort, listen, relay } from './support/network.js';
import { bridge, ddl04er, emulator, pymodbusSlave } from './support/processes.js';
import { expect, test } from './support/studio.js';

const PROGRAM = 'model ddl04er\nIR500 = IR11 - 5\n';
const WORDS = [1, 4, 500, 4, 11, 5, 0, 5];

test('the page uploads through the bridge to a pymodbus TCP server, and the project learns where it is', async ({ open, running }) => {
  const slave = await running(pymodbusSlave(ddl04er({ slots: { 127: [12] } })));
  const studio = await open();
  await studio.openFile('kitchen.scn', PROGRAM);
  await studio.button('Connect').click();
  await studio.dialog.getByRole('radio', { name: 'Network' }).check();
  await expect(studio.dialog).toContainText('A web page cannot open a network connection');
  await expect(studio.dialog).toContainText('scenarist bridge --tcp MODULE-IP --origin http://127.0.0.1:');
  await studio.dialog.getByLabel('The line that the bridge printed').fill('hello');
  await expect(studio.dialog).toContainText('This is not a bridge’s line');
  await studio.answer('Cancel');

  await studio.connectThrough(await running(bridge('--tcp', slave.address)));
  await expect(studio.connection).toHaveText(`DDL04ER extended · tcp://${slave.address}`);
  await studio.upload();
  const { flash } = await slave.state();
  expect([flash.slice(100, 108), flash[2640]]).toEqual([WORDS, 0]);

  await studio.command('Check all');
  await expect(studio.page.locator('.modules tbody')).toContainText(`tcp://${slave.address}, unit 34`);
  await expect(studio.page.locator('.modules .mark.good')).toBeVisible();
});

test('a drop during an upload leaves the module held, and the next connection finishes it', async ({ open, running }) => {
  const slave = await running(pymodbusSlave(ddl04er({ slots: { 0: [12], 1: [12] } })));
  let [isUp, mayDrop] = [true, true];
  const wire = await running(relay(slave.address, (request) => (isUp &&= !(mayDrop && request[7] === 16 && request.length > 30))));
  const [studio, line] = [await open(), await running(bridge('--tcp', wire.address))];
  await studio.openFile('kitchen.scn', PROGRAM);
  await studio.connectThrough(line);
  await studio.button('Upload').click();
  await studio.answer('Upload and restart');
  await expect(studio.dialog).toContainText('closed the connection');
  await expect(studio.dialog).toContainText('scenarios are stopped');
  expect((await slave.state()).flash.slice(100, 102)).toEqual([10, 0]);

  [isUp, mayDrop] = [true, false];
  await studio.page.reload();
  await studio.connectThrough(line);
  await studio.dialog.getByRole('button', { name: 'Finish' }).click();
  await studio.answer('Upload and restart');
  await expect(studio.news).toContainText('uploaded');
  expect((await slave.state()).flash.slice(100, 121)).toEqual([...WORDS, ...Array(13).fill(0)]);
});

test('each failure has its own message, and a redirect is not followed', async ({ open, running }) => {
  const [babbler, elsewhere] = [await running(listen((socket) => socket.write('SSH-2.0-Other\r\n'.repeat(2)))), await running(listen(() => undefined))];
  const redirect = await running(listen((socket) => socket.on('data', () => socket.end(`HTTP/1.1 302 Found\r\nLocation: http://${elsewhere.address}/\r\n\r\n`))));
  const [closed, module] = [`127.0.0.1:${await freePort()}`, await running(emulator('--model', 'ddl04er', '--tcp', '127.0.0.1:0'))];
  const [studio, line] = [await open(), await running(bridge('--tcp', closed, '--tcp', babbler.address, '--http', redirect.address, '--tcp', module.address))];
  const cases = [
    [line, `tcp://${closed}`, 'refused the connection'],
    [line, `tcp://${babbler.address}`, 'a reply that makes no sense'],
    [line, `http://${redirect.address}`, 'HTTP status 302'],
    [line, `tcp://${module.address}`, 'Ethernet modules come with 34'],
    [{ address: line.address.replace(/\w#/, 'x#') }, undefined, 'does not accept this token'],
  ];
  for (const [through, target, text] of cases) {
    await studio.connectThrough(through, { target });
    await expect(studio.dialog).toContainText(text);
    await studio.answer('Close');
  }
  expect(elsewhere.sockets.size).toBe(0);

  await studio.connectThrough(line, { target: `tcp://${module.address}`, unit: 1 });
  await studio.button('Real module').click();
  await studio.page.getByRole('switch', { name: 'Co1' }).click();
  await expect(studio.page.getByRole('switch', { name: 'Co1' })).toBeChecked();
  line.signal('SIGKILL');
  await expect(studio.news).toContainText('The bridge does not answer');
  await expect(studio.connection).toHaveText('No module connected');
});

test('over HTTP the page uploads, and says what it cannot do', async ({ open, running }) => {
  const module = await running(emulator('--model', 'ddl04er', '--http', '127.0.0.1:0'));
  const studio = await open();
  await studio.openFile('kitchen.scn', PROGRAM);
  await studio.connectThrough(await running(bridge('--http', module.address)));
  await studio.upload();
  const held = JSON.parse(`[${await (await fetch(`http://${module.address}/gethr.json?A=100&B=8`)).text()}]`);
  expect(held.map(({ value }) => value)).toEqual(WORDS);
  await studio.button('Real module').click();
  await expect(studio.page.locator('.panel')).toContainText('HTTP cannot read coils');
  await expect(studio.page.getByRole('switch', { name: 'Co1' })).toBeDisabled();
});

test('network settings warn of a lock-out, and a password is kept nowhere', async ({ open, running }) => {
  const settings = ddl04er();
  const slave = await running(pymodbusSlave({ ...settings, holding: { ...settings.holding, 5560: [...Buffer.from('admin'), ...Array(152).fill(0)] } }));
  const studio = await open();
  await studio.openFile('kitchen.scn', PROGRAM);
  await studio.connectThrough(await running(bridge('--tcp', slave.address)));
  await studio.upload();
  await studio.tab('Module');
  await studio.button('Network').click();
  const field = (label) => studio.page.getByLabel(label, { exact: true });
  await expect(field('IP address')).toHaveValue('192.168.1.200');
  await expect(studio.page.getByRole('link', { name: 'http://127.0.0.1/' })).toBeVisible();

  await studio.button('Change login and password').first().click();
  await expect(field('Login')).toHaveValue('admin');
  for (const label of ['Password', 'Password again']) await field(label).fill('zq~secret');
  await studio.dialog.locator('.primary').click();
  await expect(studio.news).toContainText('saved');
  expect((await slave.state()).flash.slice(5600, 5610)).toEqual([...Buffer.from('zq~secret'), 0]);

  await field('Client 1').fill('10.0.0.300');
  await field('Client 1').press('Enter');
  await expect(studio.page.locator('.procedure')).toContainText('“10.0.0.300” is not an IP address');
  await field('Client 1').fill('10.0.0.7');
  await field('Client 1').press('Enter');
  await expect(studio.dialog).toContainText('no longer allowed: 192.168.1.255');
  await studio.answer('Save and restart');
  await expect(studio.news).toContainText('saved');
  expect((await slave.state()).flash.slice(8, 10)).toEqual([10, 7 * 256]);

  await studio.button('Overview').click();
  const backup = await studio.save('Save a backup file');
  expect(backup.text).toContain('nor the MQTT settings');
  await studio.tab('Bus');
  const frames = await studio.save('Export');
  expect(frames.text).toContain('HR5600');
  await studio.button('All modules').click();
  const kept = [backup, frames, await studio.save('Download the project')].map(({ text }) => text).join() + (await studio.page.evaluate(() => JSON.stringify(localStorage)));
  expect(kept).not.toMatch(/secret|00 7A 00 71|HR5600 =/);

  await studio.modules.first().click();
  await studio.tab('Module');
  await studio.button('Network').click();
  await field('Take an address from DHCP').check();
  await field('Client 1').press('Enter');
  await expect(studio.dialog).toContainText('whatever address the DHCP server gives it');
  await studio.answer('Save and restart');
  await expect(studio.news).toContainText('no longer at the address that was connected');
  await expect(studio.connection).toHaveText('No module connected');
  expect((await slave.state()).flash.slice(2, 4)).toEqual([0, 0]);
});
