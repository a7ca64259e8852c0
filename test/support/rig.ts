import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { connectByAddress } from '../../scripts/browser/extension';
import { startPhone } from '../phone/phone';
import { BrowserScreen } from '../phone/screen/browser-screen';
import { START_URL } from '../phone/screen/network';
import { Desktop } from './desktop';
import { Panel } from './panel';
import { click } from './view';

/**
 * For one test file: a virtual phone, and a browser that is connected to it. Each test finds the
 * phone upright on a fresh start page, and must leave it with no protocol violation.
 */
export function useRig({
  withPanel = true,
  isConnected = true,
  phoneOptions = {},
  browserArgs = [],
} = {}) {
  const rig = {
    phone: undefined,
    device: undefined,
    /** The page in the phone's browser. */
    phonePage: undefined,
    desktop: undefined,
    /** The inspected page. */
    page: undefined,
    panel: undefined,

    events: (kind) => rig.device.input.events.filter((event) => event.kind === kind),
    keysPressed: () => rig.events('key').flatMap(({ down, keyCode }) => (down ? [keyCode] : [])),

    /** Makes a fault take effect that the server looks at only as it starts. */
    async reconnect() {
      await click(rig.panel.frame, 'Disconnect');
      await click(rig.panel.frame, 'Connect');
    },
  };

  beforeAll(async () => {
    rig.phone = await startPhone({ startScreen: BrowserScreen.start, ...phoneOptions });
    rig.device = rig.phone.device;
    rig.phonePage = rig.phone.screen.page;
    rig.desktop = await Desktop.start({ args: browserArgs });
    [rig.page] = await rig.desktop.browser.pages();
    if (isConnected) await connectByAddress(rig.desktop, rig.phone.adbd.wsUrl);
    if (withPanel) rig.panel = await Panel.open(rig.page);
  });

  beforeEach(async () => {
    const { device } = rig;
    if (device.isLandscape) await device.rotate();
    device.setAwake(true);
    await rig.phone.screen.settled();
    await rig.phonePage.goto(START_URL);
    if (withPanel && isConnected) await rig.panel.showsStartPage();
    device.input.events.length = 0;
  });

  afterEach(() => {
    for (const fault of Object.keys(rig.device.faults)) rig.device.faults[fault] = undefined;
    expect(rig.device.violations.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await rig.desktop?.close();
    await rig.phone?.close();
  });

  return rig;
}
