import { concatBytes } from '../bytes';
import type { VideoPacket } from '../mirror/demuxer';

/** A picture of H.264 that needs no separate configuration: a key frame carries its own. */
export interface Sample {
  isKey: boolean;
  /** In milliseconds, by the computer's clock. */
  time: number;
  data: Uint8Array;
}

/** So that no two samples have the same time in a file. */
export const MIN_STEP_MS = 0.1;
const MAX_LAG_MS = 2000;

/**
 * Turns packets into samples. The phone's clock gives their spacing, which the wire would blur. It
 * is tied to the computer's at each configuration, since it starts anew when the phone does.
 */
export class Timeline {
  #parameterSets: Uint8Array | undefined;
  #offset: number | undefined;
  #lastTime = 0;

  sampleOf({ kind, timestamp, data }: VideoPacket, now: number): Sample | undefined {
    if (kind === 'config') {
      this.#parameterSets = data;
      this.#offset = undefined;
      return undefined;
    }
    if (!this.#parameterSets) return undefined;
    // A picture cannot have been taken after it arrived, nor long before: a phone's clock stops in its sleep.
    const latest = now - timestamp / 1000;
    if (this.#offset === undefined || this.#offset > latest || this.#offset < latest - MAX_LAG_MS)
      this.#offset = latest;
    this.#lastTime = Math.max(this.#offset + timestamp / 1000, this.#lastTime + MIN_STEP_MS);
    const isKey = kind === 'key';
    // A copy, which holds on to no larger buffer.
    return {
      isKey,
      time: this.#lastTime,
      data: concatBytes(isKey ? [this.#parameterSets, data] : [data]),
    };
  }
}

/** Unlike the date, it is never set back. */
export function steadyNow(): number {
  return performance.timeOrigin + performance.now();
}
