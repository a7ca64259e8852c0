import { within } from './error';
import type { Infer, Layout } from './layout';

export type NamedLayouts = Record<string, Layout<unknown>>;

/** The entries in the order in which they were written. */
export function inOrder(layouts: NamedLayouts): [string, Layout<unknown>][] {
  const entries = Object.entries(layouts);
  for (const [name] of entries) {
    // JavaScript lists such keys first, which would silently reorder the bytes.
    if (/^(0|[1-9]\d*)$/.test(name)) throw new TypeError(`The name "${name}" is a number.`);
  }
  return entries;
}

/** Fields one after another, with no padding. */
export function struct<F extends NamedLayouts>(fields: F): Layout<{ [K in keyof F]: Infer<F[K]> }> {
  type Value = { [K in keyof F]: Infer<F[K]> };
  const entries = inOrder(fields);
  // Assigning to an own property of a copy keeps a field named `__proto__` as data.
  const blank: Record<string, unknown> = Object.fromEntries(entries.map(([name]) => [name, null]));
  return {
    minSize: entries.reduce((sum, [, field]) => sum + field.minSize, 0),
    read(reader) {
      const value = { ...blank };
      for (const [name, field] of entries) {
        try {
          value[name] = field.read(reader);
        } catch (error) {
          throw within(name, error);
        }
      }
      return value as Value;
    },
    write(writer, value) {
      if (typeof value !== 'object' || value === null) writer.refuse('an object', value);
      for (const [name, field] of entries) {
        try {
          field.write(writer, value[name]);
        } catch (error) {
          throw within(name, error);
        }
      }
    },
  };
}
