import type { AdbSocket } from '@yume-chan/adb';
import type { MaybeConsumable } from '@yume-chan/stream-extra';
import type { SocketMessage } from './contract';

/**
 * How much a side may send before the other has read it. @yume-chan/adb loses what is unread when
 * the phone closes a socket, so this is above what any command prints.
 */
const WINDOW_BYTES = 4 * 1024 * 1024;

type Send = (message: SocketMessage, bytes?: Uint8Array<ArrayBuffer>) => void;

/** One end of a byte stream that crosses the channel, with back-pressure in both directions. */
class RelayedSocket {
  readonly #unread: Uint8Array[] = [];
  readonly #closed = Promise.withResolvers<undefined>();
  #changed = Promise.withResolvers<undefined>();
  #unconfirmed = 0;
  #isClosed = false;
  readonly socket: AdbSocket;

  constructor(id: number, service: string, send: Send) {
    const close = (): void => {
      if (!this.#isClosed) send({ type: 'close', value: { id } });
      this.end();
    };
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      while (this.#unread.length === 0 && !this.#isClosed) await this.#changed.promise;
      const bytes = this.#unread.shift();
      if (!bytes) return controller.close();
      send({ type: 'read', value: { id, size: bytes.length } });
      controller.enqueue(bytes);
    };
    const write = async (chunk: MaybeConsumable<Uint8Array>): Promise<void> => {
      const bytes =
        chunk instanceof Uint8Array ? chunk.slice() : chunk.tryConsume((value) => value.slice());
      while (this.#unconfirmed >= WINDOW_BYTES && !this.#isClosed) await this.#changed.promise;
      if (this.#isClosed) throw new Error('The socket is closed.');
      this.#unconfirmed += bytes.length;
      send({ type: 'data', value: { id } }, bytes);
    };
    // The library's stream types are its own copies of the DOM's; importing its classes would
    // add them to every view.
    this.socket = {
      service,
      close,
      closed: this.#closed.promise,
      readable: new ReadableStream({ pull, cancel: close }, { highWaterMark: 0 }),
      writable: new WritableStream({ write }),
    } as unknown as AdbSocket;
  }

  receive({ type, value }: SocketMessage, bytes: Uint8Array | undefined): void {
    if (type === 'close') return this.end();
    if (type === 'read') this.#unconfirmed -= value.size;
    else if (bytes) this.#unread.push(bytes);
    this.#wake();
  }

  end(): void {
    this.#isClosed = true;
    this.#closed.resolve(undefined);
    this.#wake();
  }

  #wake(): void {
    this.#changed.resolve(undefined);
    this.#changed = Promise.withResolvers();
  }
}

/** The sockets of one channel. The view numbers them; both ends are otherwise alike. */
export class RelayedSockets {
  readonly #open = new Map<number, RelayedSocket>();
  readonly #send: Send;

  constructor(send: Send, channelClosed: AbortSignal) {
    this.#send = send;
    channelClosed.addEventListener('abort', () => this.#open.forEach((socket) => socket.end()));
  }

  get count(): number {
    return this.#open.size;
  }

  create(id: number, service: string): AdbSocket {
    const relayed = new RelayedSocket(id, service, this.#send);
    this.#open.set(id, relayed);
    void relayed.socket.closed.then(() => this.#open.delete(id));
    return relayed.socket;
  }

  receive(message: SocketMessage, bytes: Uint8Array | undefined): void {
    this.#open.get(message.value.id)?.receive(message, bytes);
  }
}
