import { expect, test } from 'vitest';
import { scrollTo, tap, typeText, waitFor } from '../../lib/android/elements/actions';
import { parseTree } from '../../lib/android/elements/tree';
import { BrowserScreen } from '../phone/screen/browser-screen';
import { connectedPhone } from '../support/node-client';

test('elements are found, waited for, tapped, typed into and scrolled to', async () => {
  const { adb, screen, device } = await connectedPhone({
    startScreen: BrowserScreen.start,
    faults: { neverIdle: true },
  });
  const waited = waitFor(adb, { text: 'Tap me' }, { timeLimitMs: 30_000 });
  await expect
    .poll(() => device.commands.filter(([name]) => name === 'uiautomator').length)
    .toBeGreaterThan(1);
  device.faults.neverIdle = false;
  await tap(adb, await waited);
  await waitFor(adb, { resourceId: 'counter', text: 'Taps: 1' });

  await tap(adb, await waitFor(adb, { description: 'Text', className: 'android.widget.EditText' }));
  const text = `100%s of "it's" $(free)`;
  await typeText(adb, text);
  await expect.poll(() => screen.page.$eval('#field', ({ value }) => value)).toBe(text);
  await expect(typeText(adb, '你')).rejects.toThrow('US keyboard');

  await expect(waitFor(adb, { text: 'Row 30' }, { timeLimitMs: 0 })).rejects.toThrow(
    '.text("Row 30")',
  );
  expect((await scrollTo(adb, { text: 'Row 30' })).attributes.text).toBe('Row 30');
  expect(await screen.page.evaluate(() => scrollY)).toBeGreaterThan(500);
  expect(await device.fs.readdir('/data/local/tmp')).toEqual([]);
});

test('an emoji that is written as two references is read', () => {
  const xml =
    '<hierarchy><node text="&#55357;&#56832; &lt;&#10;" bounds="[0,0][1,1]"/></hierarchy>';
  expect(parseTree(xml).nodes[0].attributes.text).toBe('😀 <\n');
});
