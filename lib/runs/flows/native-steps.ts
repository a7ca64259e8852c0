import type { Adb } from '@yume-chan/adb';
import { launchApp } from '../../android/apps/actions';
import { runForText } from '../../android/command';
import { parsePanel } from '../../android/device/hardware';
import { tap, typeText, waitFor } from '../../android/elements/actions';
import { describeDisplay } from '../../android/facts';
import { inject, pressKey } from '../../android/keys';
import { turnedBy } from '../../mirror/size';
import { KEY_CODES, type OwnStep, type Spot } from './custom-steps';

type NativeStep = Extract<
  OwnStep,
  { name: 'tap' | 'swipe' | 'type' | 'key' | 'launch' | 'checkElement' }
>;

async function pixelsOf(adb: Adb, ...spots: Spot[]): Promise<string[]> {
  const [{ size }, dump] = await Promise.all([
    describeDisplay(adb),
    runForText(adb, ['dumpsys', 'display']),
  ]);
  const { width, height } = turnedBy(size, parsePanel(dump).rotation);
  return spots.flatMap((spot) =>
    [width, height].map((side, axis) =>
      String(Math.min(side - 1, Math.round((spot[axis] ?? 0) * side))),
    ),
  );
}

export async function playNativeStep(
  adb: Adb,
  { name, parameters }: NativeStep,
  waiting: { timeLimitMs: number; signal: AbortSignal },
): Promise<void> {
  switch (name) {
    case 'tap':
      if (parameters.selector) return tap(adb, await waitFor(adb, parameters.selector, waiting));
      return inject(adb, ['tap', ...(await pixelsOf(adb, parameters.at as Spot))]);
    case 'swipe':
      return inject(adb, [
        'swipe',
        ...(await pixelsOf(adb, parameters.from, parameters.to)),
        String(Math.round(parameters.ms)),
      ]);
    case 'type':
      return typeText(adb, parameters.text);
    case 'key':
      return pressKey(adb, KEY_CODES[parameters.key]);
    case 'launch':
      return launchApp(adb, parameters.app);
    case 'checkElement':
      await waitFor(adb, parameters.selector, waiting);
  }
}
