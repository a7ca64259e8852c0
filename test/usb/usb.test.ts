import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { PROJECT_DIR } from '../../scripts/paths';
import { packetBytes } from '../phone/adbd/packets';
import { startPhone } from '../phone/phone';
import { BrowserScreen } from '../phone/screen/browser-screen';
import { Panel } from '../support/panel';
import { expectStartPagePng, expectText, snapshot } from '../support/view';
import { TIMEOUT, until } from '../support/wait';
import { Cable } from './cable';
import { Guest } from './guest';

// The built extension, Chromium's WebUSB and Linux's USB stack. The tests follow one phone, in order.
const SERIAL = 'VIRTUAL0001';
/** Around one and two packets of a high-speed endpoint, and around one of adbd's reads. */
const BOUNDARY_SIZES = [511, 512, 513, 1024, 16_383, 16_384, 16_385];

const guest = new Guest();
let phone, device, cable, browser, page, panel;

const adb = (command) => guest.shell(`ADB_MDNS=0 ADB_EMU=0 adb ${command}`);
// Clicks by coordinates are left to the one test of them: each takes an emulated browser seconds.
const press = (name) =>
  until(() =>
    panel.frame.$$eval(
      'button:enabled',
      (all, name) => (
        all.find((each) => (each.ariaLabel ?? each.innerText) === name).click(),
        true
      ),
      name,
    ),
  );

async function takeScreenshot() {
  await until(() => panel.frame.$('[aria-label="Save screenshot"][aria-busy=false]'));
  await press('Save screenshot');
  const base64 = await until(() =>
    guest.shell('base64 /run/downloads/*.png && rm /run/downloads/*.png'),
  );
  return Buffer.from(base64, 'base64');
}

async function pictureReturnsAfter(fault) {
  const { starts } = device.scrcpy;
  await fault();
  await until(() => device.scrcpy.starts > starts && device.scrcpy.running === 1);
  await panel.showsStartPage();
}

beforeAll(async () => {
  await guest.boot();
  // A small picture, for a decoder on an emulated processor.
  phone = await startPhone({
    startScreen: BrowserScreen.start,
    serial: SERIAL,
    onPrompt: () => undefined,
    faults: { encoderScalesTo: 800 },
  });
  ({ device } = phone);
  cable = new Cable(guest, phone);
  await guest.call('createGadget', SERIAL);
  await cable.plugIn();
  ({ browser } = await guest.startBrowser());
  [page] = await browser.pages();
  page.setDefaultTimeout(TIMEOUT);
});

afterEach(() => expect(device.violations.splice(0)).toEqual([]));

afterAll(async () => {
  guest.close();
  await phone?.close();
});

test('a granted phone connects by itself, with no view open, and offers its key', async () => {
  await expect.poll(() => phone.authorizer.prompts).toMatchObject([{ name: 'Handset@browser' }]);
  phone.authorizer.prompts[0].allow();
  await expect.poll(() => device.commands).toContainEqual(['getprop', 'ro.serialno']);
});

test('the real panel shows a mirrored frame, and a tap lands', async () => {
  panel = await Panel.open(page);
  await press('Hide panes');
  await panel.showsStartPage();
  await snapshot(panel.devtools, 'usb-panel');
  await panel.tapElement(phone.screen.page, '#counter');
  const touches = () =>
    device.input.events.filter(({ action }) => action === 'down' || action === 'up');
  await expect.poll(touches).toHaveLength(2);
  const { x, y } = touches()[0].finger;
  expect(
    await phone.screen.page.evaluate((x, y) => document.elementFromPoint(x / 3, y / 3).id, x, y),
  ).toBe('counter');
  await phone.screen.reset();
});

test('a screenshot arrives whole', async () => {
  expectStartPagePng(await takeScreenshot());
});

test.each(BOUNDARY_SIZES)('payloads of %i bytes cross both ways', async (size) => {
  device.faults.largestWrite = size;
  cable.sizes.toComputer.clear();
  expectStartPagePng(await takeScreenshot());
  expect(cable.sizes.toComputer).toContain(size);
  device.faults.largestWrite = undefined;

  // scrcpy's clipboard message has 14 bytes before its text.
  const text = 'x'.repeat(size - 14);
  await panel.frame.$eval(
    'textarea',
    (field, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      field.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
    },
    text,
  );
  await expect.poll(() => device.clipboard === text).toBe(true);
  expect(cable.sizes.toPhone).toContain(size);
});

test('unplugging is explained; after a replug the picture is back, with no second prompt', async () => {
  await cable.unplug();
  await expectText(panel.frame, 'The phone was unplugged');
  await pictureReturnsAfter(() => cable.plugIn());
  expect(phone.authorizer.prompts).toHaveLength(1);
});

test('a new host gets past the old one’s packets, and ends its server', async () => {
  const worker = await until(() =>
    browser
      .targets()
      .find((target) => target.type() === 'service_worker')
      ?.worker(),
  );
  const stale = { command: 'WRTE', arg0: 90, arg1: 90, payload: Buffer.alloc(2000, 7) };
  await pictureReturnsAfter(async () => {
    await worker.evaluate(() => chrome.offscreen.closeDocument());
    cable.stream.write(packetBytes(stale, false));
  });
  expect(phone.authorizer.prompts).toHaveLength(1);
});

test('Disconnect leaves nothing, and a phone that is stuck in the middle of a packet is reset', async () => {
  await press('Show panes');
  await panel.forward(5173);
  await press('Hide panes');
  await press('Disconnect');
  // adbd does not notice that a USB host has left, so all must have been taken back by name.
  await expect
    .poll(() => [device.scrcpy.running, device.sockets.names])
    .toEqual([0, ['localabstract:chrome_devtools_remote']]);
  await until(async () => !(await guest.shell('ls /sys/bus/usb/drivers/usbfs')).includes(':'));
  // The header of a write whose sender died: adbd takes all that follows for its payload.
  const half = { command: 'WRTE', arg0: 90, arg1: 90, payload: Buffer.alloc(65_536) };
  cable.receive(packetBytes(half, false).subarray(0, 24));
  const { linkUps } = cable;
  await pictureReturnsAfter(() => press('Connect'));
  expect(cable.linkUps).toBe(linkUps + 1);
});

test('"Release phone" lets a real adb server have it, which is then named with the bridge’s command', async () => {
  phone.authorizer.onPrompt = (prompt) => prompt.allow();
  await adb('start-server');
  expect(await adb('devices')).not.toContain(SERIAL);
  await press('Release phone');
  await until(async () => (await adb('shell echo mine')) === 'mine\n');

  await press('Connect');
  for (const words of [
    'Another program is using the phone',
    'Android Studio',
    'adb kill-server',
    'handset bridge install',
  ])
    await expectText(panel.frame, words);
  await snapshot(panel.devtools, 'usb-busy');
});

test('with the bridge installed, the busy phone is reached through adb, as one phone, and the panel says so', async () => {
  await guest.shell(
    `cd '${PROJECT_DIR}' && '${process.execPath}' --import tsx bridge/cli.ts install --profile /run/profile`,
  );
  await pictureReturnsAfter(() => press('Retry'));
  await expectText(panel.frame, 'Handset reaches it through the bridge');
  expect(await panel.frame.$$('[aria-label=Phone] option')).toHaveLength(1);
  await snapshot(panel.devtools, 'usb-beside-adb');
});

test('after a replug, adb keeps the phone and the picture comes back', async () => {
  await cable.unplug();
  await until(() => device.scrcpy.running === 0);
  await pictureReturnsAfter(() => cable.plugIn());
  await expectText(panel.frame, 'via adb');
  expect(await adb('shell echo mine')).toBe('mine\n');
});
