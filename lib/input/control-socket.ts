import {
  Consumable,
  type ReadableStream,
  type ReadableWritablePair,
  type WritableStreamDefaultWriter,
} from '@yume-chan/stream-extra';
import { ExactReadableEndedError } from '@yume-chan/struct';
import { delay, withTimeLimit } from '../async';
import { concatBytes } from '../bytes';
import { encode, StreamDecoder } from '../codec';
import { ProblemError } from '../problems';
import { controlMessage, deviceMessage, type ControlMessage } from '../wire/scrcpy-control';
import { tapFrame } from '../wiretap/wiretap';

const PEER = 'scrcpy';
const MAX_MERGED_LENGTH = 1000;
const ACK_TIME_LIMIT_MS = 3000;
/** The acknowledgement says that the clipboard is set. The app reads it a little later. */
const PASTE_SETTLE_MS = 150;
/** About a minute of dragging, or four of the largest pastes. */
const MAX_QUEUED_BYTES = 1024 * 1024;

interface Paste {
  text: string;
  onUnconfirmed(): void;
}

/** Writes scrcpy's control messages in order. Those that pile up go out as one write. */
export class ControlSocket {
  readonly #writer: WritableStreamDefaultWriter<Consumable<Uint8Array>>;
  readonly #onError: (error: unknown) => void;
  readonly #queue: (Uint8Array | Paste)[] = [];
  /** By finger, the moves at the end of the queue. */
  readonly #waitingMoves = new Map<number, Uint8Array>();
  #queuedBytes = 0;
  #isFlushing = false;
  #sequence = 0n;
  #onAcknowledged: (() => void) | undefined;
  #copied = Promise.withResolvers<string>();
  #settled: Promise<void> = Promise.resolve();

  constructor(
    socket: ReadableWritablePair<Uint8Array, Consumable<Uint8Array>>,
    onError: (error: unknown) => void,
  ) {
    this.#writer = socket.writable.getWriter();
    this.#onError = onError;
    this.#readReplies(socket.readable).catch(onError);
  }

  /** While this is true, callers send nothing but releases. */
  get isFull(): boolean {
    return this.#queuedBytes >= MAX_QUEUED_BYTES;
  }

  send(message: ControlMessage): void {
    this.#enqueue(encode(controlMessage, message));
  }

  /** While the phone is behind, a finger's move takes the place of its last. */
  move(finger: number, move: ControlMessage): void {
    const message = encode(controlMessage, move);
    const waiting = this.#waitingMoves.get(finger);
    if (waiting) return waiting.set(message);
    this.#waitingMoves.set(finger, message);
    this.#append(message);
  }

  /** Enters text through the phone's clipboard. What follows waits until the phone confirms. */
  paste(text: string, onUnconfirmed: () => void): void {
    // Each paste takes a round trip, which is slower than typing. The first one is under way.
    const last = this.#queue.length > 1 ? this.#queue.at(-1) : undefined;
    if (last && 'text' in last && last.text.length + text.length <= MAX_MERGED_LENGTH) {
      last.text += text;
      this.#queuedBytes += text.length;
    } else this.#enqueue({ text, onUnconfirmed });
  }

  /** The server says nothing if its clipboard holds no text. */
  copy(): Promise<string> {
    // The server waits for the Copy key, and so for all keys before it.
    this.send({ type: 'getClipboard', value: { key: 'copy' } });
    return withTimeLimit(
      this.#copied.promise,
      ACK_TIME_LIMIT_MS,
      () => new ProblemError('nothingCopied'),
    );
  }

  #enqueue(item: Uint8Array | Paste): void {
    this.#waitingMoves.clear();
    this.#append(item);
  }

  #append(item: Uint8Array | Paste): void {
    this.#queue.push(item);
    this.#queuedBytes += ('text' in item ? item.text : item).length;
    if (!this.#isFlushing) this.#flush().catch(this.#onError);
  }

  async #flush(): Promise<void> {
    this.#isFlushing = true;
    for (let [next] = this.#queue; next; [next] = this.#queue) {
      if ('text' in next) {
        await this.#paste(next);
        this.#queue.shift();
        this.#queuedBytes -= next.text.length;
      } else {
        const firstPaste = this.#queue.findIndex((item) => 'text' in item);
        const batch = this.#queue.splice(0, firstPaste < 0 ? Infinity : firstPaste);
        if (firstPaste < 0) this.#waitingMoves.clear();
        const size = await this.#write(batch as Uint8Array[]);
        this.#queuedBytes -= size;
      }
    }
    this.#isFlushing = false;
  }

  async #paste({ text, onUnconfirmed }: Paste): Promise<void> {
    await this.#settled;
    const sequence = ++this.#sequence;
    const acknowledged = new Promise<void>((resolve) => (this.#onAcknowledged = resolve));
    await this.#write([
      encode(controlMessage, { type: 'setClipboard', value: { sequence, paste: true, text } }),
    ]);
    await withTimeLimit(acknowledged, ACK_TIME_LIMIT_MS).catch(onUnconfirmed);
    this.#settled = delay(PASTE_SETTLE_MS);
  }

  /** Returns their size. */
  async #write(messages: Uint8Array[]): Promise<number> {
    for (const message of messages) tapFrame('control', PEER, true, message);
    const bytes = concatBytes(messages);
    await Consumable.WritableStream.write(this.#writer, bytes);
    return bytes.length;
  }

  async #readReplies(stream: ReadableStream<Uint8Array>): Promise<never> {
    const replies = new StreamDecoder(deviceMessage, ({ type, value }, bytes) => {
      tapFrame('control', PEER, false, bytes);
      if (type === 'clipboard') {
        this.#copied.resolve(value.text);
        this.#copied = Promise.withResolvers();
      } else if (value.sequence === this.#sequence) this.#onAcknowledged?.();
    });
    for await (const chunk of stream) replies.push(chunk);
    throw new ExactReadableEndedError();
  }
}
