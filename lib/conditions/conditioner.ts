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
  /** What a run has set, over the chosen conditions. */
  #held: KnobValues = {};
  #work: Promise<unknown> = Promise.resolve();

  constructor(onChange: (isResized: boolean) => void) {
    this.#onChange = onChange;
  }

  /** A phone that connects may still be as a crash or a pulled cable left it. */
  setAdb(adb: Adb | undefined): void {
    if (adb && !this.#isConnected) this.#change(adb, () => ({})).catch(ignore);
    if (!adb) [this.chosen, this.#held, this.isUsed] = [{}, {}, false];
    this.#isConnected = adb !== undefined;
  }

  /** Changes run in turn, each from the outcome of the last. If one cannot be set, the phone is as before it. */
  change(adb: Adb, next: (now: Conditions) => Conditions): Promise<void> {
    this.isUsed = true;
    return this.#change(adb, next);
  }

  /** Sets these knobs in place of the last that were held. */
  hold(adb: Adb, knobs: KnobValues): Promise<void> {
    this.isUsed = true;
    return this.#change(adb, (now) => now, knobs);
  }

  #change(adb: Adb, next: (now: Conditions) => Conditions, knobs?: KnobValues): Promise<void> {
    const changed = this.#work.then(async () => {
      const [before, after, held] = [this.chosen, next(this.chosen), knobs ?? this.#held];
      if (Object.values(after).some(Boolean)) checkVersion(after, await sdkLevel(adb));
      const known = { ...knobValues(before), ...this.#held };
      const failures = await turnKnobs(adb, { ...knobValues(after), ...held }, known).catch(
        async (error: unknown) => {
          await turnKnobs(adb, known, {}).catch(ignore);
          throw error;
        },
      );
      [this.chosen, this.#held] = [after, held];
      this.#onChange(before.size !== after.size);
      if (failures.length > 0) throw failures[0];
    });
    this.#work = changed.catch(ignore);
    return changed;
  }
}
