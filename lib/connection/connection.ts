import type { Adb, AdbCredentialStore } from '@yume-chan/adb';
import { abortable, ignore, withTimeLimit } from '../async';
import type { ConnectionStatus } from '../channel/contract';
import { messageOf, ProblemError, type ProblemCode } from '../problems';
import { handshake } from './handshake';
import type { Route, Wire } from './route';

const PROMPT_OVERDUE_MS = 15_000;
const MAX_TRIES = 3;
/** A connection that lasted this long earns back the tries. */
const SOUND_CONNECTION_MS = 30_000;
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
  #changed = Promise.withResolvers<undefined>();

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

  /** For a loss that is known before the wire reports it, so that a quick replug finds it failed. */
  lose(code: ProblemCode): void {
    if (this.status.type === 'disconnected') return;
    this.#attempt.abort();
    this.#enter({ type: 'failed', value: { code, detail: '' } });
  }

  /** Waits out "connecting", then gives the `Adb` or says why there is none. */
  async require(): Promise<Adb> {
    while (this.status.type === 'connecting') await this.#changed.promise;
    if (this.adb) return this.adb;
    const { type, value } = this.status;
    if (type === 'failed') throw new ProblemError(value.code, value.detail);
    throw new ProblemError(type === 'authorizing' ? 'notAllowed' : 'noPhone');
  }

  // A phone keeps what it could not send, so a USB attempt may trip over the last one's packets.
  async #run(signal: AbortSignal): Promise<void> {
    for (let tries = 1; !signal.aborted; tries++) {
      const startTime = Date.now();
      const { problem } = await this.#holdWire(signal);
      if (signal.aborted) return;
      if (Date.now() - startTime > SOUND_CONNECTION_MS) tries = 0;
      if (problem.code !== 'usbBroken' || tries === MAX_TRIES)
        return this.#enter({ type: 'failed', value: problem });
      this.#enter({ type: 'connecting', value: {} });
    }
  }

  /** Resolves with the reason why the connection ended, once the wire is closed. */
  async #holdWire(signal: AbortSignal): Promise<ProblemError> {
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
      wire = await this.#route.open(signal);
      adb = await abortable(handshake(wire, this.#route.id, this.#credentials, onPrompt), signal);
      enter({ type: 'connected', value: {} });
      await abortable(adb.disconnected, signal);
      return await this.#explainLoss('');
    } catch (error) {
      return error instanceof ProblemError ? error : await this.#explainLoss(messageOf(error));
    } finally {
      clearTimeout(overdue);
      // Over USB, adbd does not notice that the host has gone: its sockets must be closed by name.
      await withTimeLimit(adb?.close(), GOODBYE_TIME_LIMIT_MS).catch(ignore);
      await wire?.close();
    }
  }

  async #explainLoss(detail: string): Promise<ProblemError> {
    const code = await this.#route.causeOfLoss();
    if (code !== 'connectionLost')
      return new ProblemError(code, code === 'unplugged' ? '' : detail);
    if (this.status.type === 'authorizing') return new ProblemError('notAllowed');
    return new ProblemError(this.status.type === 'connecting' ? 'noAnswer' : code, detail);
  }

  #enter(status: ConnectionStatus, adb?: Adb): void {
    this.status = status;
    this.adb = adb;
    this.#changed.resolve(undefined);
    this.#changed = Promise.withResolvers();
    this.#onChange();
  }
}
