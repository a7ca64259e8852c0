import { startIn } from './coding';
import { demand, joinPath, stepOf, within } from './error';
import { bitsOf, putBits, readAt } from './in-place';
import { isFixed, type AnyLayout, type Layout } from './layout';
import { Reader } from './reader';

function viewAt(layout: AnyLayout, bytes: Uint8Array, start: number, parentPath: string): object {
  const members = layout.members?.() ?? [];
  const view = typeof members[0]?.[0] === 'number' ? [] : {};
  for (const [key, member, offset] of members) {
    const position = start + offset;
    const path = joinPath(parentPath, stepOf(key));
    const atPath = <T>(work: () => T): T => {
      try {
        return work();
      } catch (error) {
        throw within(path, error);
      }
    };
    let nested: object | undefined;
    Object.defineProperty(view, key, {
      enumerable: true,
      get: () =>
        member.members
          ? (nested ??= viewAt(member, bytes, position, path))
          : atPath(() => readAt(member, bytes, position)),
      // It is encoded first, so a value that is refused changes nothing.
      set: (value: unknown) =>
        atPath(() => putBits(bytes, position, bitsOf(member, value, position), member.maxBits)),
    });
  }
  return Object.preventExtensions(view);
}

/** An object whose fields read and write `bytes` in place. So do those of its structs, tuples, arrays and overlays. */
export function view<Out extends object>(
  layout: Layout<Out, unknown>,
  bytes: Uint8Array,
  offset = 0,
): Out {
  demand(
    isFixed(layout) && layout.members !== undefined,
    'A view needs a struct, tuple, array or overlay of fixed size.',
  );
  const start = new Reader(bytes, startIn(bytes, offset)).skip(layout.maxBits);
  return viewAt(layout, bytes, start, '') as Out;
}
