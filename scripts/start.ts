import { parseArgs } from 'node:util';
import { startPhone } from '../test/phone/phone';
import { BrowserScreen } from '../test/phone/screen/browser-screen';
import { connectByAddress, launchWithExtension, openPanel } from './browser/extension';
import { buildExtension } from './build';
import { parsePort, runUntilStopped } from './command-line';
import { serveDemo } from './demo/server';

const USAGE = 'npm start -- [--url URL] [--headless] [--remote-debugging-port N] [--no-demo]';

function parseUrl(text: string): string {
  const url = text.includes('://') ? text : `http://${text}`;
  if (URL.canParse(url)) return url;
  throw new Error(`--url takes an address such as http://localhost:5173/, not "${text}".`);
}

function hasDisplay(): boolean {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

await runUntilStopped(USAGE, async (atExit, stop) => {
  const { values } = parseArgs({
    options: {
      url: { type: 'string' },
      headless: { type: 'boolean', default: false },
      'remote-debugging-port': { type: 'string' },
      'no-demo': { type: 'boolean', default: false },
    },
  });
  const port = parsePort('--remote-debugging-port', values['remote-debugging-port']);
  const url = values.url === undefined ? await serveDemo() : parseUrl(values.url);
  const headless = values.headless || !hasDisplay();
  if (headless && !values.headless)
    console.error('There is no display, so the browser runs headless.');

  console.log('Building the extension.');
  buildExtension();
  const handset = await launchWithExtension({
    headless,
    args: [
      '--window-size=1400,950',
      '--remote-debugging-pipe',
      ...(port === undefined ? [] : [`--remote-debugging-port=${port}`]),
    ],
  });
  atExit(() => handset.browser.close());
  handset.browser.on('disconnected', stop);
  const [page = await handset.browser.newPage()] = await handset.browser.pages();

  let addresses = '';
  if (!values['no-demo']) {
    const phone = await startPhone({ startScreen: BrowserScreen.start });
    atExit(() => phone.close());
    await connectByAddress(handset, phone.adbd.wsUrl);
    addresses = ` tcp=${phone.adbd.tcpPort} ws=${phone.adbd.wsUrl}`;
  }

  await page.goto(url, { waitUntil: 'domcontentloaded' }).catch((error: unknown) => {
    console.error(`Could not load ${url}. Start its server, then reload. (${String(error)})`);
  });
  const { panel } = await openPanel(page);
  if (!values['no-demo']) await panel.waitForSelector('canvas:not([width="0"])');
  console.log(`ready url=${url}${addresses}`);
});
