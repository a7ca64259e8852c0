import { abortable, ignore } from '../async';
import { decode, encode, type Layout } from '../codec';
import { hello } from './contract';

/** What is too large for a frame travels beside it, and is moved, not copied. */
export type Payload = VideoFrame | Uint8Array<ArrayBuffer>;

type Posted = [frame: Uint8Array, payload?: Payload];

export interface LinkOptions<In, Out> {
  port: MessagePort;
  incoming: Layout<In>;
  outgoing: Layout<Out>;
  /** Takes ownership of the payload. */
  onMessage(message: In, payload: Payload | undefined): void;
}

/**
 * One end of the channel. A port does not report that its other end has gone, so each end holds a
 * Web Lock and queues for the other's: the browser frees a lock even when its page crashes.
 */
export class Link<In, Out> {
  readonly #options: LinkOptions<In, Out>;
  readonly #life = new AbortController();
  #isGreeted = false;

  private constructor(options: LinkOptions<In, Out>, lock: string) {
    this.#options = options;
    options.port.postMessage([encode(hello, { lock })] satisfies Posted);
    options.port.onmessage = ({ data }: MessageEvent<Posted>) => this.#receive(data);
    options.port.onmessageerror = () => this.close();
  }

  static open<In, Out>(options: LinkOptions<In, Out>): Promise<Link<In, Out>> {
    const lock = `channel-${crypto.randomUUID()}`;
    return new Promise((resolve, reject) => {
      const hold = (): Promise<void> => {
        const link = new Link(options, lock);
        resolve(link);
        return abortable(new Promise<void>(ignore), link.closed).catch(ignore);
      };
      navigator.locks.request(lock, hold).catch(reject);
    });
  }

  /** Aborts when either end closes or dies. */
  get closed(): AbortSignal {
    return this.#life.signal;
  }

  /** Takes ownership of the payload. */
  send(message: Out, payload?: Payload): void {
    const moved = payload instanceof Uint8Array ? payload.buffer : payload;
    if (this.closed.aborted) return moved instanceof VideoFrame ? moved.close() : undefined;
    const posted: Posted = [encode(this.#options.outgoing, message), payload];
    this.#options.port.postMessage(posted, moved ? [moved] : []);
  }

  close(): void {
    this.#options.port.close();
    this.#life.abort();
  }

  #receive(posted: Posted): void {
    let message: In;
    try {
      if (!this.#isGreeted) return this.#greet(decode(hello, posted[0]).lock);
      message = decode(this.#options.incoming, posted[0]);
    } catch (error) {
      console.error('Closed a channel that sent a bad frame.', error);
      return this.close();
    }
    this.#options.onMessage(message, posted[1]);
  }

  #greet(peerLock: string): void {
    this.#isGreeted = true;
    navigator.locks.request(peerLock, { signal: this.closed }, () => this.close()).catch(ignore);
  }
}
