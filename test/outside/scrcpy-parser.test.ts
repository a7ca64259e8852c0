import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_TEXT_BYTES } from '../../lib/channel/contract';
import { provideScrcpyServer } from '../../scripts/scrcpy-server';
import { fakeControl, SCREEN, touch } from '../support/fake-control';
import { lacks } from '../support/programs';
import { tempFolder } from '../support/temp';

const TYPE_NAMES = {
  0: 'key',
  1: 'text',
  2: 'touch',
  3: 'scroll',
  4: 'backOrScreenOn',
  9: 'setClipboard',
  11: 'rotate',
  17: 'resetVideo',
};

/** Turns the bundled server's dex into a JVM jar, and has its ControlMessageReader read `bytes`. */
async function readByRealServer(bytes) {
  const folder = tempFolder();
  onTestFinished(folder.remove);
  const [apk, jar] = [join(folder.path, 'server.apk'), join(folder.path, 'server.jar')];
  copyFileSync(await provideScrcpyServer(), apk);
  execFileSync('enjarify', ['-o', jar, apk], {
    env: { PYTHON: '/usr/bin/python3', ...process.env },
  });

  const source = join(import.meta.dirname, 'ReadControl.java');
  const lines = execFileSync('java', ['-Xverify:none', '-cp', jar, source], {
    input: bytes,
    stdio: 'pipe',
  });
  return String(lines)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map((message) => ({
      ...message,
      type: TYPE_NAMES[message.type],
      text: Buffer.from(message.text ?? '', 'base64').toString(),
      pointerId: BigInt(message.pointerId),
      sequence: BigInt(message.sequence),
    }));
}

test.skipIf(lacks('java', 'javac', 'enjarify'))(
  'the real server reads every kind of control message as it was meant, and as the virtual phone does',
  async () => {
    const control = fakeControl();
    const key = (isDown, isRepeat) => ({
      type: 'key',
      value: { isDown, isRepeat, keyCode: 29, metaState: 0x3041 },
    });
    const longest = `你好😀\n${'x'.repeat(MAX_TEXT_BYTES - 11)}`;
    control.inject(
      touch('down', 10, 2399, { pressure: 0.5 }),
      touch('down', 1079, 0, { pointer: 7 }),
      touch('move', 11, 2000),
      touch('up', 1079, 0, { pointer: 7 }),
      touch('cancel', 11, 2000),
      { type: 'scroll', value: { position: { x: 5, y: 6, ...SCREEN }, right: 0.25, down: 3 } },
      key(true, false),
      key(true, true),
      key(false, false),
      { type: 'text', value: { text: '@"\\', isPaste: false } },
    );
    control.injector.press('recents');
    control.injector.press('back');
    control.injector.press('rotate');
    control.injector.resetVideo();
    control.inject({ type: 'text', value: { text: longest, isPaste: true } });

    const finger = { type: 'touch', buttons: 0, ...SCREEN };
    const meant = [
      { ...finger, action: 0, pointerId: 0n, x: 10, y: 2399, pressure: 0.5 },
      { ...finger, action: 0, pointerId: 1n, x: 1079, y: 0, pressure: 1 },
      { ...finger, action: 2, pointerId: 0n, x: 11, y: 2000, pressure: 1 },
      { ...finger, action: 1, pointerId: 1n, x: 1079, y: 0, pressure: 0 },
      { ...finger, action: 3, pointerId: 0n },
      { ...finger, action: 1, pointerId: 0n },
      { type: 'scroll', x: 5, y: 6, ...SCREEN, horizontal: 0.25, vertical: -3 },
      { type: 'key', action: 0, keyCode: 29, repeat: 0, metaState: 0x3041 },
      { type: 'key', action: 0, keyCode: 29, repeat: 1, metaState: 0x3041 },
      { type: 'key', action: 1, keyCode: 29, repeat: 0, metaState: 0x3041 },
      { type: 'text', text: '@"\\' },
      { type: 'key', action: 0, keyCode: 187, metaState: 0 },
      { type: 'key', action: 1, keyCode: 187, metaState: 0 },
      { type: 'backOrScreenOn', action: 0 },
      { type: 'backOrScreenOn', action: 1 },
      { type: 'rotate' },
      { type: 'resetVideo' },
      { type: 'setClipboard', sequence: 1n, paste: true, text: longest },
    ];
    await expect.poll(control.messages).toHaveLength(meant.length);

    const read = await readByRealServer(Buffer.concat(control.writes));
    expect(read).toMatchObject(meant);
    expect(read).toMatchObject(await control.messages());
  },
);
