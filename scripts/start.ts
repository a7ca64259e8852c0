import { parseArgs } from 'node:util';
import { startPhone } from '../test/phone/phone';
import { BrowserScreen } from '../test/phone/screen/browser-screen';
import { buildExtension } from './build';
import { parsePort, runUntilStopped } from './command-line';
import { DEMO_BROWSERS } from './demo/browsers';
import { serveDemo } from './demo/server';

const USAGE =
  'npm start -- [--browser chromium|firefox] [--url URL] [--headless] [--remote-debugging-port N] [--no-demo]';

function parseUrl(text: string): string {
  const url = text.includes('://') ? text : `http://${text}`;
  if (URL.canParse(url)) return url;
  throw new Error(`--url takes an address such as http://localhost:5173/, not "${text}".`);
}

function parseBrowser(text: string): keyof typeof DEMO_BROWSERS {
  if (text === 'firefox') return text;
  if (text === 'chromium' || text === 'chrome') return 'chrome';
  throw new Error(`--browser is chromium or firefox, not "${text}".`);
}

function hasDisplay(): boolean {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

await runUntilStopped(USAGE, async (atExit, stop) => {
  const { values } = parseArgs({
    options: {
      browser: { type: 'string', default: 'chromium' },
      url: { type: 'string' },
      headless: { type: 'boolean', default: false },
      'remote-debugging-port': { type: 'string' },
      'no-demo': { type: 'boolean', default: false },
    },
  });
  const target = parseBrowser(values.browser);
  const debuggingPort = parsePort('--remote-debugging-port', values['remote-debugging-port']);
  const url = values.url === undefined ? await serveDemo() : parseUrl(values.url);
  const headless = values.headless || !hasDisplay();
  if (headless && !values.headless)
    console.error('There is no display, so the browser runs headless.');

  console.log('Building the extension.');
  buildExtension(target);
  const browser = await DEMO_BROWSERS[target]({ headless, debuggingPort, onClosed: stop });
  atExit(() => browser.close());

  let addresses = '';
  if (!values['no-demo']) {
    const phone = await startPhone({ startScreen: BrowserScreen.start });
    atExit(() => phone.close());
    await browser.connectByAddress(phone.adbd.wsUrl);
    addresses = ` tcp=${phone.adbd.tcpPort} ws=${phone.adbd.wsUrl}`;
  }

  await browser.show(url, !values['no-demo']);
  console.log(`ready url=${url}${addresses}`);
});
