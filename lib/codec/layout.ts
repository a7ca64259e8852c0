import { Reader, Writer } from './cursor';
import { CodecError } from './error';

/**
 * How a value of type `T` is laid out in bytes. The members are internal: they are free to change
 * as layouts learn more (bit offsets, lengths taken from other fields).
 */
export interface Layout<T> {
  /** @internal The fewest bytes that a value takes. */
  readonly minSize: number;
  /** @internal */
  read(reader: Reader): T;
  /** @internal */
  write(writer: Writer, value: T): void;
}

/** The type of the values that a layout holds. */
export type Infer<L> = L extends Layout<infer T> ? T : never;

export function encode<T>(layout: Layout<T>, value: NoInfer<T>): Uint8Array<ArrayBuffer> {
  const writer = new Writer();
  layout.write(writer, value);
  return writer.bytes.slice(0, writer.offset);
}

/** Decodes exactly one value: bytes that are left over are refused. */
export function decode<T>(layout: Layout<T>, bytes: Uint8Array): T {
  const reader = new Reader(bytes);
  const value = layout.read(reader);
  if (reader.remaining > 0) {
    throw new CodecError(`${reader.remaining} bytes are left over`, reader.offset);
  }
  return value;
}
