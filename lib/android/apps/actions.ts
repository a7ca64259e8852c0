import type { Adb } from '@yume-chan/adb';
import { ProblemError } from '../../problems';
import { startActivity, VIEW } from '../activities';
import { run, runForText, wordsOf } from '../command';
import { tidy, unreadable } from '../output';
import { listPermissions, type Permission } from './packages';

const LAUNCHER = ['-a', 'android.intent.action.MAIN', '-c', 'android.intent.category.LAUNCHER'];
const REMOVAL_TIME_LIMIT_MS = 120_000;

export async function launchApp(adb: Adb, app: string): Promise<void> {
  const found = await runForText(adb, [
    'cmd',
    'package',
    'query-activities',
    '--components',
    ...LAUNCHER,
    '-p',
    app,
  ]);
  if (found.includes('No activities found')) throw new ProblemError('notLaunchable', app);
  const [component] = /^[\w.]+\/\S+$/m.exec(tidy(found)) ?? unreadable(found);
  await startActivity(adb, [...LAUNCHER, '-n', component], 'linkUnhandled');
}

/** Without an app, to whichever Android picks. */
export function sendDeepLink(adb: Adb, link: string, app?: string): Promise<void> {
  return startActivity(adb, [...VIEW, '-d', link, ...(app ? ['-p', app] : [])], 'linkUnhandled');
}

export async function stopApp(adb: Adb, app: string): Promise<void> {
  await runForText(adb, ['am', 'force-stop', app]);
}

/** On Android 7, `pm` may fail and exit with 0. */
async function succeed(adb: Adb, args: string[]): Promise<void> {
  const words = wordsOf(await run(adb, ['pm', ...args], { timeLimitMs: REMOVAL_TIME_LIMIT_MS }));
  if (!/^Success/m.test(words)) throw new ProblemError('commandFailed', words);
}

export const clearData = (adb: Adb, app: string): Promise<void> => succeed(adb, ['clear', app]);
export const uninstall = (adb: Adb, app: string): Promise<void> => succeed(adb, ['uninstall', app]);

/** Returns all of them as they then are, since Android may ignore the request without a word. */
export async function setPermission(
  adb: Adb,
  app: string,
  { name, isGranted }: Permission,
): Promise<Permission[]> {
  const words = await runForText(adb, ['pm', isGranted ? 'grant' : 'revoke', app, name]);
  const all = await listPermissions(adb, app);
  if (all.some((each) => each.name === name && each.isGranted === isGranted)) return all;
  throw new ProblemError('commandFailed', words || `${name} stays as it was.`);
}

/** The base APK, then its splits. */
export async function apkPaths(adb: Adb, app: string): Promise<string[]> {
  const output = await runForText(adb, ['pm', 'path', app]);
  return tidy(output).match(/(?<=^package:)\/.+/gm) ?? unreadable(output);
}
