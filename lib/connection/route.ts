import type { AdbDaemonConnection } from '@yume-chan/adb';
import type { ProblemCode } from '../problems';

/** An open stream of ADB packets. */
export interface Wire {
  packets: AdbDaemonConnection;
  /** Never rejects, and may be called twice. */
  close(): Promise<void>;
}

/** A way to reach one phone. All that is above it is the same for every transport. */
export interface Route {
  /** The same in every run of the browser. */
  readonly id: string;
  /** What to call the phone until it has said its model. */
  readonly name: string;
  readonly via: string;
  /** Why the wire may have ended or failed. */
  causeOfLoss(): Promise<ProblemCode>;
  open(signal: AbortSignal): Promise<Wire>;
  /** Makes sure that the phone does not come back by itself. */
  forget(): Promise<void>;
}
