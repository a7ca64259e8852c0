import type { Adb } from '@yume-chan/adb';
import type { Size } from '../mirror/size';
import { ProblemError } from '../problems';
import { runForText } from './command';

export async function property(adb: Adb, name: string): Promise<string> {
  return (await runForText(adb, ['getprop', name])).trim();
}

export async function sdkLevel(adb: Adb): Promise<number> {
  const text = await property(adb, 'ro.build.version.sdk');
  if (!/^\d+$/.test(text)) throw new ProblemError('commandFailed', text);
  return Number(text);
}

/** `wm` prints the physical value, then the override if there is one. */
async function lastValue(adb: Adb, what: 'size' | 'density'): Promise<number[]> {
  const text = await runForText(adb, ['wm', what]);
  const value = [...text.matchAll(/^(?:Physical|Override) \w+: (\d+(?:x\d+)?)/gm)].at(-1)?.[1];
  if (!value) throw new ProblemError('commandFailed', text);
  return value.split('x').map(Number);
}

/** With the phone upright. */
export async function displaySize(adb: Adb): Promise<Size> {
  const [width = 0, height = 0] = await lastValue(adb, 'size');
  return { width, height };
}

/** Display pixels for each density-independent one. */
export async function pixelRatio(adb: Adb): Promise<number> {
  const [dotsPerInch = 0] = await lastValue(adb, 'density');
  return dotsPerInch / 160;
}

/** A phone that does not say counts as unlocked. */
export async function isLocked(adb: Adb): Promise<boolean> {
  const policy = await runForText(adb, ['dumpsys', 'window', 'policy']);
  return /KeyguardServiceDelegate\s+showing=true/.test(policy);
}
