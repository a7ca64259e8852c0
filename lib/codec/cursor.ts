import { CodecError } from './error';

export class Reader {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  offset = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Moves past `size` bytes and returns where they start. */
  take(size: number): number {
    if (size > this.remaining) {
      throw new CodecError(`needs ${size} bytes, but ${this.remaining} are left`, this.offset);
    }
    const start = this.offset;
    this.offset += size;
    return start;
  }
}

const INITIAL_CAPACITY = 64;

export class Writer {
  bytes = new Uint8Array(INITIAL_CAPACITY);
  view = new DataView(this.bytes.buffer);
  offset = 0;

  /** Makes room for `size` bytes and returns where they start. May replace `bytes` and `view`. */
  reserve(size: number): number {
    const start = this.offset;
    this.offset += size;
    if (this.offset > this.bytes.length) {
      const grown = new Uint8Array(Math.max(this.offset, this.bytes.length * 2));
      grown.set(this.bytes);
      this.bytes = grown;
      this.view = new DataView(grown.buffer);
    }
    return start;
  }

  refuse(expected: string, value: unknown): never {
    const isShort = typeof value === 'number' || typeof value === 'bigint' || value == null;
    const found = isShort ? String(value) : `another ${typeof value}`;
    throw new CodecError(`expected ${expected}, found ${found}`, this.offset);
  }
}
