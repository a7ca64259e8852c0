export { flags, packed } from './bits';
export { bytes, framed, type ByteLength } from './bytes';
export { choice, enumeration, nullable, optional, union } from './choices';
export {
  decode,
  decodeAt,
  dissect,
  encode,
  encodeInto,
  sizeOf,
  sizeRange,
  type Size,
} from './coding';
export { CodecError } from './error';
export type { Infer, Input, Layout } from './layout';
export type { Length } from './length';
export { array, keyed, tuple } from './lists';
export {
  bigInt,
  bigUint,
  bit,
  bool,
  decimal,
  f32,
  f64,
  i8,
  i16,
  i32,
  i64,
  int,
  range,
  u8,
  u16,
  u32,
  u64,
  uint,
} from './numbers';
export { overlay } from './overlay';
export type { Part } from './reader';
export { at, computed, field } from './references';
export { StreamDecoder } from './stream';
export { ascii, string } from './strings';
export { extend, struct, type Struct } from './struct';
export { decodeText, encodeText } from './text';
export { bigVarint, varint, zigzag } from './varints';
export { view } from './view';
export { check, constant, custom, littleEndian, map, padding, peek, type Custom } from './wrappers';
