export { enumeration, optional, union } from './choices';
export { CodecError } from './error';
export { decode, encode, type Infer, type Layout } from './layout';
export { bool, f32, f64, u8, u16, u32, u64 } from './numbers';
export { array, bytes, string, type Length } from './sequences';
export { struct } from './struct';
