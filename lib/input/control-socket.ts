import {
  BufferedReadableStream,
  Consumable,
  type ReadableWritablePair,
  type WritableStreamDefaultWriter,
} from '@yume-chan/stream-extra';
import { delay, withTimeLimit } from '../async';
import { concatBytes } from '../bytes';
import { MAX_CLIPBOARD_BYTES, MAX_TEXT_BYTES } from '../channel/contract';
import { bool, decode, encode, string, struct, u8, u32, u64 } from '../codec';
import { ProblemError } from '../problems';

// The library writes these only when the phone's clipboard is synchronised to the host.
const SET_CLIPBOARD = 9;
const setClipboard = struct({
  type: u8,
  sequence: u64,
  paste: bool,
  text: string({ prefix: u32, max: MAX_TEXT_BYTES }),
});
/** With the Copy key first, for which the server waits, and so for all keys before it. */
const GET_CLIPBOARD = Uint8Array.of(8, 1);
const FROM_SERVER = { clipboard: 0, acknowledgement: 1 };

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
    this.#readReplies(new BufferedReadableStream(socket.readable)).catch(onError);
  }

  /** While this is true, callers send nothing but releases. */
  get isFull(): boolean {
    return this.#queuedBytes >= MAX_QUEUED_BYTES;
  }

  send(message: Uint8Array): void {
    this.#enqueue(message);
  }

  /** While the phone is behind, a finger's move takes the place of its last. */
  move(finger: number, message: Uint8Array): void {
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
    this.#enqueue(GET_CLIPBOARD);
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
        const bytes = concatBytes(batch as Uint8Array[]);
        await Consumable.WritableStream.write(this.#writer, bytes);
        this.#queuedBytes -= bytes.length;
      }
    }
    this.#isFlushing = false;
  }

  async #paste({ text, onUnconfirmed }: Paste): Promise<void> {
    await this.#settled;
    const sequence = ++this.#sequence;
    const acknowledged = new Promise<void>((resolve) => (this.#onAcknowledged = resolve));
    const message = encode(setClipboard, { type: SET_CLIPBOARD, sequence, paste: true, text });
    await Consumable.WritableStream.write(this.#writer, message);
    await withTimeLimit(acknowledged, ACK_TIME_LIMIT_MS).catch(onUnconfirmed);
    this.#settled = delay(PASTE_SETTLE_MS);
  }

  async #readReplies(stream: BufferedReadableStream): Promise<never> {
    for (;;) {
      const type = decode(u8, await stream.readExactly(1));
      if (type === FROM_SERVER.acknowledgement) {
        if (decode(u64, await stream.readExactly(8)) === this.#sequence) this.#onAcknowledged?.();
        continue;
      }
      if (type !== FROM_SERVER.clipboard)
        throw new Error(`The server sent a message of type ${type}.`);
      const size = decode(u32, await stream.readExactly(4));
      if (size > MAX_CLIPBOARD_BYTES)
        throw new Error(`The server's clipboard claims ${size} bytes.`);
      this.#copied.resolve(
        size > 0 ? new TextDecoder().decode(await stream.readExactly(size)) : '',
      );
      this.#copied = Promise.withResolvers();
    }
  }
}
