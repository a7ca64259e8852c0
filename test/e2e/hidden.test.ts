import { expect, onTestFinished, test } from 'vitest';
import { connectByAddress, showPanel } from '../../scripts/browser/extension';
import { startPhone } from '../phone/phone';
import { PatternScreen } from '../phone/screen/pattern-screen';
import { Desktop } from '../support/desktop';
import { Panel } from '../support/panel';
import { until } from '../support/wait';

/** Counts the frames that the decoder gives, and those of them that are not yet closed. */
function countFrames() {
  const frames = (globalThis.seen = { count: 0, open: new Set(), times: [] });
  globalThis.VideoDecoder = class extends VideoDecoder {
    constructor({ output, error }) {
      const count = (frame) => {
        frames.count++;
        frames.times.push(frame.timestamp);
        frames.open = new Set([...frames.open, frame].filter(({ format }) => format));
        output(frame);
      };
      super({ error, output: count });
    }
  };
}

test('a hidden panel costs no decoding and holds no frames, and returns to the present', async () => {
  const phone = await startPhone({ startScreen: PatternScreen.start });
  onTestFinished(() => phone.close());
  await phone.screen.prepare({ width: 360, height: 800 }, 8_000_000);
  const desktop = await Desktop.start();
  onTestFinished(() => desktop.close());
  await connectByAddress(desktop, phone.adbd.wsUrl);
  const host = await desktop.host();
  await host.evaluate(countFrames);
  const panel = await Panel.open((await desktop.browser.pages())[0]);
  await panel.showsOrientation(false);
  async function framesPass(count) {
    const enough = phone.screen.sent.length + count;
    await until(() => phone.screen.sent.length >= enough, 60_000);
  }
  const decoded = () => host.evaluate(() => globalThis.seen.count);

  await showPanel(panel.devtools, 'console');
  await framesPass(300);
  const before = await decoded();
  await framesPass(600);
  expect(await decoded()).toBe(before);
  expect(
    await host.evaluate(() => [...globalThis.seen.open].filter(({ format }) => format).length),
  ).toBe(0);

  const returnTime = Number(process.hrtime.bigint() / 1000n);
  await showPanel(panel.devtools, 'Handset');
  await until(async () => (await decoded()) > before + 10);
  expect(await host.evaluate((at) => globalThis.seen.times[at], before)).toBeGreaterThan(
    returnTime,
  );
  expect(phone.device.scrcpy.starts).toBe(1);
});
