import { CodecError, within } from './error';
import type { Infer, Layout } from './layout';
import { bool } from './numbers';
import { inOrder, type NamedLayouts } from './struct';

/** One of `labels`, stored as its position in the list. */
export function enumeration<const L extends string>(
  tag: Layout<number>,
  labels: readonly L[],
): Layout<L> {
  const positions = new Map(labels.map((label, position) => [label, position]));
  if (positions.size < labels.length) throw new TypeError('The labels must all differ.');
  const expected = `one of ${labels.join(', ')}`;
  return {
    minSize: tag.minSize,
    read(reader) {
      const start = reader.offset;
      const position = tag.read(reader);
      const label = labels[position];
      if (label === undefined) throw new CodecError(`unknown tag ${position}`, start);
      return label;
    },
    write(writer, label) {
      tag.write(writer, positions.get(label) ?? writer.refuse(expected, label));
    },
  };
}

type Tagged<V extends NamedLayouts> = {
  [K in keyof V & string]: { type: K; value: Infer<V[K]> };
}[keyof V & string];

/** One of `variants`, after a tag that holds its position. Values are `{ type, value }`. */
export function union<V extends NamedLayouts>(tag: Layout<number>, variants: V): Layout<Tagged<V>> {
  const layouts = new Map(inOrder(variants));
  const types = enumeration(tag, [...layouts.keys()]);
  const layoutOf = (type: string): Layout<unknown> => layouts.get(type) as Layout<unknown>;
  return {
    minSize: tag.minSize + Math.min(...[...layouts.values()].map(({ minSize }) => minSize)),
    read(reader) {
      const type = types.read(reader);
      try {
        return { type, value: layoutOf(type).read(reader) } as Tagged<V>;
      } catch (error) {
        throw within(type, error);
      }
    },
    write(writer, tagged) {
      if (typeof tagged !== 'object' || tagged === null) writer.refuse('an object', tagged);
      types.write(writer, tagged.type);
      try {
        layoutOf(tagged.type).write(writer, tagged.value);
      } catch (error) {
        throw within(tagged.type, error);
      }
    },
  };
}

/** A value or `undefined`, after a byte that says which. */
export function optional<T>(layout: Layout<T>): Layout<T | undefined> {
  return {
    minSize: bool.minSize,
    read: (reader) => (bool.read(reader) ? layout.read(reader) : undefined),
    write(writer, value) {
      bool.write(writer, value !== undefined);
      if (value !== undefined) layout.write(writer, value);
    },
  };
}
