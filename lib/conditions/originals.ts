import type { Adb } from '@yume-chan/adb';
import { runForText } from '../android/command';
import { KNOBS, type KnobValues } from '../android/knobs';
import { unreadable } from '../android/output';
import { ProblemError } from '../problems';

/** On the phone, where it is found again by whatever way the phone comes back. */
const PATH = '/data/local/tmp/handset-originals.json';
const VERSION = 1;

function recordIn(json: string): Record<string, unknown> {
  try {
    return JSON.parse(json) as Record<string, unknown>;
  } catch {
    return unreadable(json);
  }
}

/** What the knobs that Handset has turned were at before. */
export async function readOriginals(adb: Adb): Promise<KnobValues> {
  const text = await runForText(adb, ['sh', '-c', `[ ! -e ${PATH} ] || cat ${PATH}`]);
  const [json] = /^\{.*\}/m.exec(text) ?? [];
  if (!json) return {};
  const { version, value } = recordIn(json);
  if (typeof version !== 'number') unreadable(json);
  if (version !== VERSION) throw new ProblemError('storageNewer', `${PATH} has format ${version}.`);
  if (typeof value !== 'object' || value === null) unreadable(json);
  return Object.fromEntries(
    Object.entries(value).filter(
      ([name, original]) => Object.hasOwn(KNOBS, name) && typeof original === 'string',
    ),
  );
}

export async function writeOriginals(adb: Adb, value: KnobValues): Promise<void> {
  const write = `printf %s "$1" > ${PATH}.new && mv ${PATH}.new ${PATH}`;
  const json = JSON.stringify({ version: VERSION, value });
  await runForText(
    adb,
    Object.keys(value).length > 0 ? ['sh', '-c', write, 'sh', json] : ['rm', '-f', PATH],
  );
}
