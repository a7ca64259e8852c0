import { AdbReverseNotSupportedError, type Adb, type AdbSocket } from '@yume-chan/adb';
import { reversePort } from '../android/reverse';
import { ignore, withTimeLimit } from '../async';
import { MAX_FORWARDS, type ForwardState } from '../channel/contract';
import { explain, ProblemError } from '../problems';
import { isLoopback, portOf } from '../web/url';
import type { Network } from './exchange';
import { serveConnection } from './serve-connection';

const FIRST_UNPRIVILEGED_PORT = 1024;
const MAX_CONNECTIONS = 256;
const MAX_ORIGINS = 256;
const REVERSE_TIME_LIMIT_MS = 15_000;

interface Forward {
  state: ForwardState;
  /** Aborts when the port is removed or the phone is lost. */
  life: AbortController;
  undo?: (() => Promise<void>) | undefined;
}

/** The computer's loopback ports that one phone can reach. They come back with its connection. */
export class Forwards {
  readonly #network: Network;
  readonly #onChange: () => void;
  readonly #forwards = new Map<number, Forward>();
  /** The pages that were opened on the phone, whose other ports are forwarded as they show up. */
  readonly #origins = new Set<string>();
  readonly #removedPorts = new Set<number>();
  #adb: Adb | undefined;
  #connections = 0;
  /** A port must be released before it is bound again. */
  #work: Promise<unknown> = Promise.resolve();

  constructor(network: Network, onChange: () => void) {
    this.#network = network;
    this.#onChange = onChange;
  }

  get state(): ForwardState[] {
    return [...this.#forwards.values()].map(({ state }) => state).sort((a, b) => a.port - b.port);
  }

  setAdb(adb: Adb | undefined): void {
    if (adb === this.#adb) return;
    this.#adb = adb;
    for (const forward of this.#forwards.values()) this.#bind(forward);
  }

  /** Makes a loopback URL load on the phone, if asked with the other ports that its page uses. */
  async prepare(url: URL, withUsedPorts: boolean): Promise<void> {
    if (!isLoopback(url)) return;
    const port = portOf(url);
    if (port < FIRST_UNPRIVILEGED_PORT) throw new ProblemError('privilegedPort', String(port));
    this.#removedPorts.delete(port);
    const forward = this.#add(port, false);
    if (withUsedPorts && this.#origins.size < MAX_ORIGINS) this.#origins.add(url.origin);
    for (const used of this.#network.traffic.portsUsedBy(url.origin))
      this.discover(url.origin, used);
    await this.#work;
    const { status } = forward.state;
    if (status.type === 'failed') throw new ProblemError(status.value.code, status.value.detail);
  }

  discover(origin: string, port: number): void {
    const isNew = !this.#forwards.has(port) && !this.#removedPorts.has(port);
    if (isNew && this.#origins.has(origin) && this.#forwards.size < MAX_FORWARDS)
      this.#add(port, true);
  }

  /** Ends its connections too, and keeps it from being found again. */
  async remove(port: number): Promise<void> {
    const forward = this.#forwards.get(port);
    if (!forward) return;
    this.#forwards.delete(port);
    this.#removedPorts.add(port);
    for (const origin of this.#origins)
      if (portOf(new URL(origin)) === port) this.#origins.delete(origin);
    forward.life.abort();
    const adb = this.#adb;
    await this.#inTurn(
      () => adb === this.#adb && withTimeLimit(forward.undo?.(), REVERSE_TIME_LIMIT_MS),
    );
    this.#onChange();
  }

  #add(port: number, isFound: boolean): Forward {
    const known = this.#forwards.get(port);
    if (known && known.state.status.type !== 'failed') return known;
    if (!known && this.#forwards.size === MAX_FORWARDS) throw new ProblemError('tooManyForwards');
    const state: ForwardState = { port, isFound, status: { type: 'waiting', value: {} } };
    const forward = { state, life: new AbortController() };
    this.#forwards.set(port, forward);
    this.#bind(forward);
    return forward;
  }

  #bind(forward: Forward): void {
    forward.life.abort();
    forward.undo = undefined;
    const { signal } = (forward.life = new AbortController());
    const enter = (status: ForwardState['status']): void => {
      if (signal.aborted) return;
      forward.state = { ...forward.state, status };
      this.#onChange();
    };
    enter({ type: 'waiting', value: {} });

    const adb = this.#adb;
    if (!adb) return;
    const { port } = forward.state;
    void this.#inTurn(async () => {
      try {
        signal.throwIfAborted();
        const reversed = reversePort(adb, port, (socket) => this.#accept(socket, port, signal));
        forward.undo = await withTimeLimit(
          Promise.race([reversed, adb.disconnected.then(() => undefined)]),
          REVERSE_TIME_LIMIT_MS,
        );
        enter({ type: 'active', value: {} });
      } catch (error) {
        const code =
          error instanceof AdbReverseNotSupportedError ? 'reverseUnsupported' : 'forwardFailed';
        enter({ type: 'failed', value: explain(error, code).problem });
      }
    });
  }

  /** Throwing refuses the connection. */
  #accept(socket: AdbSocket, port: number, signal: AbortSignal): void {
    signal.throwIfAborted();
    if (this.#connections === MAX_CONNECTIONS) throw new Error('Too many connections.');
    this.#connections++;
    void serveConnection(socket, port, this.#network, signal).then(() => this.#connections--);
  }

  #inTurn(job: () => unknown): Promise<unknown> {
    return (this.#work = this.#work.then(job).catch(ignore));
  }
}
