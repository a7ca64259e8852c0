import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { connectByAddress } from '../../scripts/browser/extension';
import { EXTENSION_DIR } from '../../scripts/paths';
import { Desktop } from '../support/desktop';
import { devServer, html } from '../support/dev-server';
import { connectionTo } from '../support/node-client';
import { Panel } from '../support/panel';
import { lacks } from '../support/programs';
import { freePort } from '../support/real-adb';
import { BLUE, click, colourAt, expectText, GREEN, like } from '../support/view';
import { until } from '../support/wait';

function npm(...args) {
  const child = spawn('npm', args, { env: { ...process.env, NODE_ENV: undefined } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  onTestFinished(() => void child.kill());
  return { child, prints: (pattern) => until(() => pattern.exec(output), 80_000) };
}

function livingProcesses() {
  return String(execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=']))
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'));
}

function descendantsOf(pid, all = livingProcesses()) {
  const children = all.filter(([, parent]) => parent === String(pid)).map(([child]) => child);
  return children.flatMap((child) => [child, ...descendantsOf(child, all)]);
}

async function panelAt(port) {
  const browser = await puppeteer.connect({
    browserURL: `http://127.0.0.1:${port}`,
    defaultViewport: null,
    handleDevToolsAsPage: true,
  });
  onTestFinished(() => browser.disconnect());
  const pages = await browser.pages();
  const devtools = pages.find((page) => page.url().startsWith('devtools://'));
  return {
    pages,
    panel: await devtools.waitForFrame((frame) => frame.url().endsWith('/panel.html')),
  };
}

test('npm start shows a live phone, one click opens --url on it, and SIGTERM ends it all', async () => {
  const dev = await devServer(html('<body style="background: #188038">'));
  const port = await freePort();
  const { child, prints } = npm(
    'start',
    '--',
    '--headless',
    '--url',
    dev.url,
    '--remote-debugging-port',
    `${port}`,
  );
  await prints(/^ready/m);
  const { panel } = await panelAt(port);
  expect(await colourAt(panel, 0.95, 0.02)).toEqual(like(BLUE));
  await click(panel, 'Open on phone');
  await expect.poll(() => colourAt(panel, 0.95, 0.02)).toEqual(like(GREEN));

  const started = descendantsOf(child.pid);
  expect(started.length).toBeGreaterThan(5);
  child.kill('SIGTERM');
  await expect.poll(() => livingProcesses().filter(([pid]) => started.includes(pid))).toEqual([]);
});

test.skipIf(lacks('firefox-esr'))(
  'npm start -- --browser firefox gets to a live phone, and SIGTERM ends it all',
  async () => {
    const { child, prints } = npm('start', '--', '--headless', '--browser', 'firefox');
    await prints(/^ready .* ws=/m);
    const started = descendantsOf(child.pid);
    expect(String(execFileSync('ps', ['-o', 'comm=', ...started]))).toContain('firefox');
    child.kill('SIGTERM');
    await expect.poll(() => livingProcesses().filter(([pid]) => started.includes(pid))).toEqual([]);
  },
);

test('npm start -- --no-demo opens the demo page with no phone', async () => {
  const port = await freePort();
  await npm(
    'start',
    '--',
    '--headless',
    '--no-demo',

    `--remote-debugging-port=${port}`,
  ).prints(/^ready/m);
  const { pages, panel } = await panelAt(port);
  expect(await Promise.all(pages.map((page) => page.title()))).toContain('Handset demo');
  await expectText(panel, 'Plug in an Android phone');
});

test('npm run phone asks before it allows a computer', async () => {
  const port = await freePort();
  const { child, prints } = npm('run', 'phone', '--', '--port', `${port}`);
  const [, tcp, wsUrl] = await prints(/^ready tcp=(\d+) ws=(\S+)$/m);
  expect(tcp).toBe(`${port}`);

  const connection = connectionTo({ adbd: { wsUrl } });
  await prints(/Allow USB debugging from "Handset@browser"/);
  expect(connection.status.type).toBe('authorizing');
  child.stdin.write('y\n');
  await expect.poll(() => connection.status.type).toBe('connected');
});

test('npm run phone -- --screen pattern --accept streams numbered frames', async () => {
  const { prints } = npm('run', 'phone', '--', '--screen', 'pattern', '--accept');
  const [, wsUrl] = await prints(/^ready .* ws=(\S+)$/m);
  const desktop = await Desktop.start();
  onTestFinished(() => desktop.close());
  await connectByAddress(desktop, wsUrl);
  const panel = await Panel.open((await desktop.browser.pages())[0]);
  await panel.showsOrientation(false);

  // The bar code's bit for 64.
  const bar = () => colourAt(panel.frame, 9.5 / 16, 0.02);
  await expect.poll(bar).toEqual(like([255, 255, 255]));
  await expect.poll(bar).toEqual(like([0, 0, 0]));
});

test.each([
  [['start', '--', '--remote-debugging-port', 'x'], /takes a port/],
  [['start', '--', '--browser', 'lynx'], /chromium or firefox/],
  [['start', '--', '--nope'], /Unknown option '--nope'[^]*Usage:/],
  [['run', 'phone', '--', '--screen', 'tv'], /browser or pattern/],
  [['run', 'bench', '--', 'nope'], /Choose from: .*forward/],
])('a wrong flag gets its reason: %j', async (args, reason) => {
  const { child, prints } = npm(...args);
  expect((await once(child, 'close'))[0]).toBe(1);
  await prints(reason);
});

test('the build knows nothing of the virtual phone, and carries the server’s notice', () => {
  const scripts = readdirSync(EXTENSION_DIR, { recursive: true }).filter((name) =>
    name.endsWith('.js'),
  );
  const read = (name) => readFileSync(join(EXTENSION_DIR, name), 'utf8');
  expect(scripts).toContain('background.js');
  expect(scripts.filter((name) => /virtual phone|VIRTUAL0001/i.test(read(name)))).toEqual([]);
  expect(read('NOTICE')).toContain('Genymobile');
});
