import { CodecError } from './error';
import type { Layout } from './layout';

function fixed<T>(
  size: number,
  expected: string,
  fits: (value: T) => boolean,
  get: (view: DataView, at: number) => T,
  set: (view: DataView, at: number, value: T) => void,
): Layout<T> {
  return {
    minSize: size,
    read: (reader) => get(reader.view, reader.take(size)),
    write(writer, value) {
      if (!fits(value)) writer.refuse(expected, value);
      const at = writer.reserve(size);
      set(writer.view, at, value);
    },
  };
}

function unsigned(
  size: number,
  get: (view: DataView, at: number) => number,
  set: (view: DataView, at: number, value: number) => void,
): Layout<number> {
  const max = 2 ** (8 * size) - 1;
  const fits = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= max;
  return fixed(size, `an integer from 0 to ${max}`, fits, get, set);
}

export const u8: Layout<number> = unsigned(
  1,
  (view, at) => view.getUint8(at),
  (view, at, value) => view.setUint8(at, value),
);

export const u16: Layout<number> = unsigned(
  2,
  (view, at) => view.getUint16(at),
  (view, at, value) => view.setUint16(at, value),
);

export const u32: Layout<number> = unsigned(
  4,
  (view, at) => view.getUint32(at),
  (view, at, value) => view.setUint32(at, value),
);

export const u64: Layout<bigint> = fixed(
  8,
  'a bigint from 0 to 2^64 - 1',
  (value) => typeof value === 'bigint' && BigInt.asUintN(64, value) === value,
  (view, at) => view.getBigUint64(at),
  (view, at, value) => view.setBigUint64(at, value),
);

/** Rounds to the nearest 32-bit float, but refuses a finite number that would become infinite. */
export const f32: Layout<number> = fixed(
  4,
  'a number within the range of a 32-bit float',
  (value) =>
    typeof value === 'number' && Number.isFinite(Math.fround(value)) === Number.isFinite(value),
  (view, at) => view.getFloat32(at),
  (view, at, value) => view.setFloat32(at, value),
);

export const bool: Layout<boolean> = fixed(
  1,
  'a boolean',
  (value) => typeof value === 'boolean',
  (view, at) => {
    const byte = view.getUint8(at);
    if (byte > 1) throw new CodecError(`expected 0 or 1, found ${byte}`, at);
    return byte === 1;
  },
  (view, at, value) => view.setUint8(at, Number(value)),
);

export const f64: Layout<number> = fixed(
  8,
  'a number',
  (value) => typeof value === 'number',
  (view, at) => view.getFloat64(at),
  (view, at, value) => view.setFloat64(at, value),
);
