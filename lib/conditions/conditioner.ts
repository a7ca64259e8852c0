import type { Adb } from '@yume-chan/adb';
import { sdkLevel } from '../android/facts';
import { KNOBS, type KnobValues } from '../android/knobs';
import { ignore } from '../async';
import type { Conditions } from './choices';
import { checkVersion, knobValues } from './knob-values';
import { readOriginals, writeOriginals } from './originals';

const entriesOf = (values: KnobValues): [keyof KnobValues, string][] =>
  Object.entries(values) as [keyof KnobValues, string][];

async function putBack(adb: Adb, name: keyof KnobValues, original: string): Promise<void> {
  try {
    await KNOBS[name].write(adb, original);
  } catch (error) {
    // A phone that refused the change refuses this too, and is as it should be.
    if ((await KNOBS[name].read(adb)) !== original || name === 'charger') throw error;
  }
}

/**
 * Sets the wanted knobs and puts all others back. Each original is on the phone before its knob turns.
 * Returns the failures to put one back.
 */
async function turnKnobs(adb: Adb, wanted: KnobValues, known: KnobValues): Promise<unknown[]> {
  const originals = await readOriginals(adb);
  const failures: unknown[] = [];
  const kept: KnobValues = {};
  for (const [name, original] of entriesOf(originals).reverse()) {
    if (name in wanted) kept[name] = original;
    // One that fails must not keep the others from being put back.
    else
      await putBack(adb, name, original).catch(
        (error: unknown) => (failures.push(error), (kept[name] = original)),
      );
  }
  const next: KnobValues = Object.fromEntries(entriesOf(kept).reverse());
  for (const [name] of entriesOf(wanted)) next[name] ??= await KNOBS[name].read(adb);
  if (JSON.stringify(next) !== JSON.stringify(originals)) await writeOriginals(adb, next);
  for (const [name, value] of entriesOf(wanted))
    if (value !== known[name] || !(name in originals)) await KNOBS[name].write(adb, value);
  return failures;
}

/** One phone's conditions. They last until they are reset or the connection ends. */
export class Conditioner {
  chosen: Conditions = {};
  /** Whether a condition has been asked for on this connection. */
  isUsed = false;

  readonly #onChange: (isResized: boolean) => void;
  #isConnected = false;
  #work: Promise<unknown> = Promise.resolve();

  constructor(onChange: (isResized: boolean) => void) {
    this.#onChange = onChange;
  }

  /** A phone that connects may still be as a crash or a pulled cable left it. */
  setAdb(adb: Adb | undefined): void {
    if (adb && !this.#isConnected) this.#change(adb, () => ({})).catch(ignore);
    if (!adb) [this.chosen, this.isUsed] = [{}, false];
    this.#isConnected = adb !== undefined;
  }

  /** Changes run in turn, each from the outcome of the last. If one cannot be set, the phone is as before it. */
  change(adb: Adb, next: (now: Conditions) => Conditions): Promise<void> {
    this.isUsed = true;
    return this.#change(adb, next);
  }

  #change(adb: Adb, next: (now: Conditions) => Conditions): Promise<void> {
    const changed = this.#work.then(async () => {
      const [before, after] = [this.chosen, next(this.chosen)];
      if (Object.values(after).some(Boolean)) checkVersion(after, await sdkLevel(adb));
      const failures = await turnKnobs(adb, knobValues(after), knobValues(before)).catch(
        async (error: unknown) => {
          await turnKnobs(adb, knobValues(before), {}).catch(ignore);
          throw error;
        },
      );
      this.chosen = after;
      this.#onChange(before.size !== after.size);
      if (failures.length > 0) throw failures[0];
    });
    this.#work = changed.catch(ignore);
    return changed;
  }
}
