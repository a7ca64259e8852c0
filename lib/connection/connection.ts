import type { Adb, AdbCredentialStore } from '@yume-chan/adb';
import { abortable, ignore, withTimeLimit } from '../async';
import type { ConnectionStatus } from '../channel/contract';
import { ProblemError, type ProblemCode } from '../problems';
import { handshake } from './handshake';
import type { Route, Wire } from './route';

const PROMPT_OVERDUE_MS = 15_000;
const GOODBYE_TIME_LIMIT_MS = 1000;

/**
 * One phone's connection:
 * disconnected → connecting → (authorizing →) connected, and from any of these to failed.
 */
export class Connection {
  status: ConnectionStatus = { type: 'disconnected', value: {} };
  /** Set exactly while connected. */
  adb: Adb | undefined;

  readonly #route: Route;
  readonly #credentials: AdbCredentialStore;
  readonly #onChange: () => void;
  #attempt = new AbortController();
  #released: Promise<void> = Promise.resolve();
  #settled = Promise.withResolvers<undefined>();

  constructor(route: Route, credentials: AdbCredentialStore, onChange: () => void) {
    this.#route = route;
    this.#credentials = credentials;
    this.#onChange = onChange;
  }

  /** Starts an attempt, unless one is under way or has succeeded. At the prompt, it asks again. */
  connect(): void {
    if (this.status.type === 'connected' || this.status.type === 'connecting') return;
    this.#attempt.abort();
    const { signal } = (this.#attempt = new AbortController());
    this.#settled = Promise.withResolvers();
    this.#enter({ type: 'connecting', value: {} });
    // A USB interface has one owner, so the last attempt must have let go of it.
    this.#released = this.#released.then(() => this.#run(signal));
  }

  /** Resolves when the wire is free for other programs. */
  disconnect(): Promise<void> {
    this.#attempt.abort();
    this.#enter({ type: 'disconnected', value: {} });
    return this.#released;
  }

  /** Waits out "connecting", then gives the `Adb` or says why there is none. */
  async require(): Promise<Adb> {
    while (this.status.type === 'connecting') await this.#settled.promise;
    if (this.adb) return this.adb;
    const { type, value } = this.status;
    if (type === 'failed') throw new ProblemError(value.code, value.detail);
    throw new ProblemError(type === 'authorizing' ? 'notAllowed' : 'noPhone');
  }

  async #run(signal: AbortSignal): Promise<void> {
    let wire: Wire | undefined;
    let adb: Adb | undefined;
    let overdue: ReturnType<typeof setTimeout> | undefined;
    const enter = (status: ConnectionStatus): void => {
      clearTimeout(overdue);
      if (!signal.aborted) this.#enter(status, status.type === 'connected' ? adb : undefined);
    };
    const onPrompt = (): void => {
      enter({ type: 'authorizing', value: { isOverdue: false } });
      const status = { type: 'authorizing', value: { isOverdue: true } } as const;
      overdue = setTimeout(() => enter(status), PROMPT_OVERDUE_MS);
    };
    try {
      signal.throwIfAborted();
      wire = await this.#route.open(signal);
      adb = await abortable(handshake(wire, this.#route.id, this.#credentials, onPrompt), signal);
      enter({ type: 'connected', value: {} });
      await abortable(adb.disconnected, signal);
      throw new ProblemError(this.#route.lossProblem);
    } catch (error) {
      const known = error instanceof ProblemError ? error : new ProblemError(this.#guessCause());
      enter({ type: 'failed', value: known.problem });
    } finally {
      // Over USB, adbd does not notice that the host has gone: its sockets must be closed by name.
      await withTimeLimit(adb?.close(), GOODBYE_TIME_LIMIT_MS).catch(ignore);
      await wire?.close();
    }
  }

  #guessCause(): ProblemCode {
    const { lossProblem } = this.#route;
    if (this.status.type === 'connecting') return 'noAnswer';
    const isRefusal = this.status.type === 'authorizing' && lossProblem !== 'unplugged';
    return isRefusal ? 'notAllowed' : lossProblem;
  }

  #enter(status: ConnectionStatus, adb?: Adb): void {
    this.status = status;
    this.adb = adb;
    if (status.type !== 'connecting') this.#settled.resolve(undefined);
    this.#onChange();
  }
}
