import { readFile } from 'node:fs/promises';
import { connect, type AddressInfo, type Server } from 'node:net';
import { join } from 'node:path';
import type { Browser, CDPSession, Page } from 'puppeteer-core';
import { launchBrowser } from '../../../scripts/browser/launch';
import { PIXEL_RATIO, type Size } from '../android/device';
import type { Sockets } from '../android/sockets';
import { startNetwork } from './network';

export interface Tab {
  page: Page;
  cdp: CDPSession;
}

async function debugPortOf(browser: Browser): Promise<number> {
  const flag = '--user-data-dir=';
  const profile = browser.process()?.spawnargs.find((argument) => argument.startsWith(flag)) ?? '';
  return parseInt(await readFile(join(profile.slice(flag.length), 'DevToolsActivePort'), 'utf8'));
}

export function sizeTab({ cdp }: Tab, { width, height }: Size): Promise<void> {
  return cdp.send('Emulation.setDeviceMetricsOverride', {
    width: Math.round(width / PIXEL_RATIO),
    height: Math.round(height / PIXEL_RATIO),
    deviceScaleFactor: PIXEL_RATIO,
    mobile: true,
    screenOrientation:
      width > height
        ? { type: 'landscapePrimary', angle: 90 }
        : { type: 'portraitPrimary', angle: 0 },
  });
}

/** A headless Chromium dressed as Chrome for Android, on the phone's network and debug socket. */
export class PhoneBrowser {
  private constructor(
    readonly browser: Browser,
    private readonly network: Server,
  ) {}

  static async start(sockets: Sockets): Promise<PhoneBrowser> {
    const network = await startNetwork(sockets);
    const browser = await launchBrowser({
      headless: true,
      args: [
        `--proxy-server=socks5://127.0.0.1:${(network.address() as AddressInfo).port}`,
        '--proxy-bypass-list=<-loopback>',
        // A screencast has the pixels of the real scale factor, not of the emulated one.
        `--force-device-scale-factor=${PIXEL_RATIO}`,
        '--disable-gpu',
        // It guesses a finger's place from the timing of events, which a busy machine scatters.
        '--disable-features=ResamplingScrollEvents',
        '--remote-debugging-pipe',
        '--remote-debugging-port=0',
      ],
    });
    sockets.listen('localabstract:chrome_devtools_remote', async () =>
      connect({ port: await debugPortOf(browser), host: '127.0.0.1', noDelay: true }),
    );
    return new PhoneBrowser(browser, network);
  }

  /** Each new tab gets a window, since a hidden one would not be drawn. */
  async dress(size: Size, existing?: Page): Promise<Tab> {
    const page = existing ?? (await this.browser.newPage({ type: 'window' }));
    const version = /\d+/.exec(await this.browser.version())?.[0];
    await page.setUserAgent({
      userAgent:
        'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) ' +
        `Chrome/${version}.0.0.0 Mobile Safari/537.36`,
    });
    const tab = { page, cdp: await page.createCDPSession() };
    await tab.cdp.send('Emulation.setFocusEmulationEnabled', { enabled: true });
    await tab.cdp.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 10 });
    await sizeTab(tab, size);
    return tab;
  }

  async close(): Promise<void> {
    await this.browser.close();
    this.network.close();
  }
}
