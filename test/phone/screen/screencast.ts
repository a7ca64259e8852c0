import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession } from 'puppeteer-core';

const QUIET_MS = 250;

/** For a moment in each navigation, Chromium refuses commands for the page. */
export async function pastNavigation<T>(command: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await command();
    } catch (error) {
      if (!String(error).includes('Not attached to an active page')) throw error;
      await sleep(10);
    }
  }
}

/** The latest picture of a page, as a JPEG in base64, while anyone is using it. */
export class Screencast {
  picture: string | undefined;
  #users = 0;
  #isRefreshing = false;
  #quiet: NodeJS.Timeout | undefined;

  constructor(
    private readonly cdp: CDPSession,
    onChange: () => void,
  ) {
    cdp.on('Page.screencastFrame', ({ data, sessionId }) => {
      cdp.send('Page.screencastFrameAck', { sessionId }).catch(() => undefined);
      const isNew = data !== this.picture;
      // Under load Chromium drops pictures, the last of a burst too, and never makes up for it.
      clearTimeout(this.#quiet);
      if (isNew || !this.#isRefreshing) {
        this.#quiet = setTimeout(() => this.#refresh().catch(() => undefined), QUIET_MS);
      }
      this.#isRefreshing = false;
      this.picture = data;
      if (isNew) onChange();
    });
  }

  async use(work: () => Promise<void>): Promise<void> {
    this.#users++;
    try {
      this.picture = undefined;
      await this.#refresh();
      await work();
    } finally {
      if (--this.#users === 0) await this.#refresh();
    }
  }

  /** Each start sends one picture, even of a still page. */
  #refresh(): Promise<void> {
    return pastNavigation(async () => {
      await this.cdp.send('Page.stopScreencast');
      this.#isRefreshing = true;
      if (this.#users === 0) return;
      await this.cdp
        .send('Page.startScreencast', { format: 'jpeg', quality: 90 })
        .catch((error) => {
          if (!String(error).includes('already active')) throw error;
        });
    });
  }
}
