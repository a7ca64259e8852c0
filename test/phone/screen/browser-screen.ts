import { EventEmitter, once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { PNG } from 'pngjs';
import type { CDPSession, Page } from 'puppeteer-core';
import { launchBrowser } from '../../../scripts/browser/launch';
import { NATURAL_SIZE, PIXEL_RATIO, type Size } from '../android/device';
import type { InputEvent } from '../android/input-dispatcher';
import type { Sockets } from '../android/sockets';
import { openEncoderPage, toPackets, withEncoder } from './encoder';
import { START_URL, startNetwork } from './network';
import { sendToPage } from './page-input';
import type { Recording, Screen } from './screen';
import { pastNavigation, Screencast } from './screencast';

/** The encoder divides its bit rate by this; a screen that changes seldom needs large frames. */
const NOMINAL_FRAME_RATE = 5;

/** A headless Chromium, dressed as Chrome for Android, that fills the display. */
export class BrowserScreen implements Screen {
  readonly #changes = new EventEmitter();
  #size = NATURAL_SIZE;
  #isLit = true;
  readonly #screencast: Screencast;
  #version = 0;
  #work: Promise<void> = Promise.resolve();

  private constructor(
    readonly page: Page,
    private readonly cdp: CDPSession,
    private readonly encoderPage: Page,
    private readonly network: Server,
  ) {
    this.#screencast = new Screencast(cdp, () => this.#isLit && this.#changed());
  }

  static async start(sockets: Sockets): Promise<BrowserScreen> {
    const network = await startNetwork(sockets);
    const browser = await launchBrowser({
      headless: true,
      args: [
        `--proxy-server=socks5://127.0.0.1:${(network.address() as AddressInfo).port}`,
        '--proxy-bypass-list=<-loopback>',
        // A screencast has the pixels of the real scale factor, not of the emulated one.
        `--force-device-scale-factor=${PIXEL_RATIO}`,
        '--disable-gpu',
      ],
    });
    const encoderPage = await openEncoderPage(browser);
    const page = (await browser.pages()).find((open) => open !== encoderPage) as Page;
    const version = /\d+/.exec(await browser.version())?.[0];
    await page.setUserAgent({
      userAgent:
        'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) ' +
        `Chrome/${version}.0.0.0 Mobile Safari/537.36`,
    });
    const screen = new BrowserScreen(page, await page.createCDPSession(), encoderPage, network);
    await screen.cdp.send('Emulation.setFocusEmulationEnabled', { enabled: true });
    await screen.cdp.send('Emulation.setTouchEmulationEnabled', {
      enabled: true,
      maxTouchPoints: 10,
    });
    await screen.resize(NATURAL_SIZE);
    await page.goto(START_URL);
    return screen;
  }

  /** Resolves once the page has been given all input so far. */
  settled(): Promise<void> {
    return this.#work;
  }

  resize(size: Size): Promise<void> {
    this.#size = size;
    const isLandscape = size.width > size.height;
    return this.#enqueue(async () => {
      await this.cdp.send('Emulation.setDeviceMetricsOverride', {
        width: size.width / PIXEL_RATIO,
        height: size.height / PIXEL_RATIO,
        deviceScaleFactor: PIXEL_RATIO,
        mobile: true,
        screenOrientation: isLandscape
          ? { type: 'landscapePrimary', angle: 90 }
          : { type: 'portraitPrimary', angle: 0 },
      });
    });
  }

  setLit(isLit: boolean): void {
    this.#isLit = isLit;
    this.#changed();
  }

  deliver(event: InputEvent): void {
    const timestamp = Date.now() / 1000;
    void this.#enqueue(() => sendToPage(this.cdp, event, timestamp));
  }

  systemKey(name: string): void {
    void this.#enqueue(async () => {
      const { currentIndex, entries } = await this.cdp.send('Page.getNavigationHistory');
      const previous = entries[currentIndex - 1];
      if (name === 'BACK' && previous && previous.url !== 'about:blank') {
        await this.cdp.send('Page.navigateToHistoryEntry', { entryId: previous.id });
      } else if (this.page.url().startsWith(START_URL)) {
        await this.page.evaluate((detail) => {
          dispatchEvent(new CustomEvent('systemkey', { detail }));
        }, name);
      } else if (name === 'HOME') await this.page.goto(START_URL);
    });
  }

  paste(readClipboard: () => string): void {
    void this.#enqueue(() => this.cdp.send('Input.insertText', { text: readClipboard() }));
  }

  async screenshot(): Promise<Buffer> {
    if (!this.#isLit) {
      const black = new PNG(this.#size);
      black.data.fill(Buffer.of(0, 0, 0, 255));
      return PNG.sync.write(black);
    }
    await this.settled();
    const { data } = await pastNavigation(() =>
      this.cdp.send('Page.captureScreenshot', { optimizeForSpeed: true }),
    );
    return Buffer.from(data, 'base64');
  }

  async record(recording: Recording): Promise<void> {
    await this.settled();
    await this.#screencast.use(() => this.#encodeChanges(recording));
  }

  async close(): Promise<void> {
    await this.page.browser().close();
    this.network.close();
  }

  #encodeChanges({ size, bitRate, write, signal }: Recording): Promise<void> {
    const format = { size, bitRate, frameRate: NOMINAL_FRAME_RATE };
    return withEncoder(this.encoderPage, format, async (encoder) => {
      let isFirst = true;
      for (let encoded = -1; !signal.aborted;) {
        if (encoded === this.#version || (this.#isLit && !this.#screencast.picture)) {
          await once(this.#changes, 'change', { signal }).catch(() => undefined);
          continue;
        }
        encoded = this.#version;
        const frame = await encoder.evaluate(
          async (inPage, jpeg) => (await inPage.drawJpeg(jpeg)) && inPage.encode(),
          this.#isLit ? this.#screencast.picture : undefined,
        );
        if (!frame || signal.aborted) continue;
        for (const packet of toPackets(frame, isFirst)) await write(packet);
        isFirst = false;
      }
    });
  }

  #changed(): void {
    this.#version++;
    this.#changes.emit('change');
  }

  // An event that meets a navigation is lost, as on a phone.
  #enqueue(job: () => Promise<void>): Promise<void> {
    this.#work = this.#work.then(job).catch(() => undefined);
    return this.#work;
  }
}
