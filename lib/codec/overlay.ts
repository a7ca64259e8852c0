import { CodecError, demand, faultAt, within } from './error';
import { bitsOf, isSameBytes, putBits, readAt } from './in-place';
import {
  anyOf,
  isFixed,
  layout,
  sized,
  type AnyLayout,
  type Infer,
  type Input,
  type Layout,
  type Member,
} from './layout';
import { checkObject, own, setOwn, type Fields } from './objects';
import { Reader } from './reader';

function holds(bytes: Uint8Array, member: AnyLayout, wanted: Uint8Array): boolean {
  try {
    return isSameBytes(bitsOf(member, readAt(member, bytes, 0), 0), wanted);
  } catch (error) {
    if (error instanceof CodecError) return false;
    throw error;
  }
}

/** A C union: fixed layouts over the same bytes. Decoding gives all. Encoding takes any that agree. */
export function overlay<F extends Fields>(
  members: F,
): Layout<{ [K in keyof F]: Infer<F[K]> }, { [K in keyof F]?: Input<F[K]> }> {
  const entries = Object.entries(members);
  demand(
    entries.length > 0 && entries.every(([, member]) => isFixed(member)),
    'An overlay needs members of fixed size.',
  );
  const width = anyOf(Object.values(members)).maxBits;
  return layout<unknown, unknown>(
    sized(width),
    (reader) => {
      const start = reader.skip(width);
      const values = {};
      for (const [name, member] of entries) {
        reader.position = start;
        try {
          setOwn(values, name, reader.child(name, member, undefined));
        } catch (error) {
          throw within(name, error);
        }
      }
      reader.position = start + width;
      return values;
    },
    (writer, values) => {
      checkObject(writer, values);
      const shared = new Uint8Array(Math.ceil(width / 8));
      const given = entries.flatMap(([name, member]) => {
        if (own(values, name) === undefined) return [];
        try {
          const bits = bitsOf(member, own(values, name), writer.position);
          // Several patterns can mean one value, as with NaN or padding.
          if (!holds(shared, member, bits)) putBits(shared, 0, bits, member.maxBits);
          return [{ name, member, bits }];
        } catch (error) {
          throw within(name, error);
        }
      });
      if (given.length === 0) writer.refuse('at least one member', values);
      const lost = given.find(({ member, bits }) => !holds(shared, member, bits));
      if (lost) throw within(lost.name, faultAt(writer.position, 'disagrees with another member'));
      for (const from = new Reader(shared, 0, width); from.remaining > 0;) {
        const taken = Math.min(from.remaining, 32);
        writer.bits(taken, from.bits(taken));
      }
    },
    () => entries.map(([name, member]): Member => [name, member, 0]),
  ) as never;
}
