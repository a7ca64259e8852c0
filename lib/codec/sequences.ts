import type { Reader, Writer } from './cursor';
import { CodecError, within } from './error';
import type { Layout } from './layout';

/** How long a string (in bytes) or an array (in items) is. */
export interface Length {
  /** The integer that is written before the content. */
  prefix: Layout<number>;
  /** The most that is accepted, in both directions. By default, what the prefix can hold. */
  max?: number;
}

function checkLimit({ max = Infinity }: Length, count: number, offset: number): void {
  if (count > max) throw new CodecError(`length ${count} is over the limit of ${max}`, offset);
}

function writeLength(writer: Writer, length: Length, count: number): void {
  checkLimit(length, count, writer.offset);
  length.prefix.write(writer, count);
}

/** Checks the claimed length against the bytes at hand before anything is allocated for it. */
function readLength(reader: Reader, length: Length, itemSize: number): number {
  const start = reader.offset;
  const count = length.prefix.read(reader);
  checkLimit(length, count, start);
  if (!Number.isInteger(count) || count < 0 || count * itemSize > reader.remaining) {
    throw new CodecError(`length ${count} does not fit the ${reader.remaining} bytes left`, start);
  }
  return count;
}

const utf8Encoder = new TextEncoder();
const utf8Decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** UTF-8 text. */
export function string(length: Length): Layout<string> {
  const content = bytes(length);
  return {
    minSize: content.minSize,
    read(reader) {
      const encoded = content.read(reader);
      try {
        return utf8Decoder.decode(encoded);
      } catch {
        throw new CodecError('is not valid UTF-8', reader.offset - encoded.length);
      }
    },
    write(writer, value) {
      if (typeof value !== 'string' || !value.isWellFormed()) {
        writer.refuse('a string without lone surrogates', value);
      }
      content.write(writer, utf8Encoder.encode(value));
    },
  };
}

/** Decoded as a view of the input, not a copy. */
export function bytes(length: Length): Layout<Uint8Array> {
  return {
    minSize: length.prefix.minSize,
    read: (reader) =>
      reader.bytes.subarray(reader.take(readLength(reader, length, 1)), reader.offset),
    write(writer, value) {
      if (!(value instanceof Uint8Array)) writer.refuse('a Uint8Array', value);
      writeLength(writer, length, value.length);
      const at = writer.reserve(value.length);
      writer.bytes.set(value, at);
    },
  };
}

export function array<T>(item: Layout<T>, length: Length): Layout<T[]> {
  if (item.minSize === 0 && length.max === undefined) {
    throw new TypeError('An array of items that take no bytes needs a `max`.');
  }
  return {
    minSize: length.prefix.minSize,
    read(reader) {
      const count = readLength(reader, length, item.minSize);
      const items: T[] = [];
      try {
        while (items.length < count) items.push(item.read(reader));
      } catch (error) {
        throw within(items.length, error);
      }
      return items;
    },
    write(writer, items) {
      if (!Array.isArray(items)) writer.refuse('an array', items);
      writeLength(writer, length, items.length);
      let index = 0;
      try {
        for (; index < items.length; index++) item.write(writer, items[index] as T);
      } catch (error) {
        throw within(index, error);
      }
    },
  };
}
