import { CodecError, demand, faultAt, guarded, within } from './error';
import { inSeries, layout, type AnyLayout, type Member, type Shape } from './layout';
import { checkObject, isObject, own, setOwn, type Values } from './objects';
import { amount, type Reader } from './reader';
import { OPEN, placementOf, type Placement } from './references';
import type { Writer } from './writer';

interface Entry extends Placement {
  name: string;
  /** A later field refers to it. */
  isNamed: boolean;
}

function plan(fields: [string, AnyLayout][]): {
  entries: Entry[];
  shape: Shape;
  members: Member[];
} {
  const names = fields.map(([name]) => name);
  const members: Member[] = [];
  let shape: Shape = inSeries([]);
  const entries = fields.map(([name, each], index): Entry => {
    const placement = placementOf(each);
    const { inner, position } = placement;
    for (const need of inner.needs)
      demand(names.indexOf(need) < index, `"${need}" must come before "${name}".`);
    if (position !== undefined) {
      demand(position >= shape.minBits, `"${name}" would overlap the field before it.`);
      shape = { ...shape, minBits: position, maxBits: position };
    }
    members.push([name, inner, shape.minBits]);
    shape = inSeries([shape, inner]);
    return { ...placement, name, isNamed: fields.some(([, { needs }]) => needs.includes(name)) };
  });
  return {
    entries,
    members,
    shape: { ...shape, needs: shape.needs.filter((need) => !names.includes(need)) },
  };
}

/** Gives this struct's named fields a place in the cursor's scope, hiding any of an outer struct. */
function withScope<T>(
  cursor: Reader | Writer,
  names: string[],
  work: (scope: Map<string, unknown>) => T,
): T {
  const scope = (cursor.scope ??= new Map<string, unknown>());
  const hidden = names.map((name) => scope.get(name));
  for (const name of names) scope.set(name, OPEN);
  try {
    return work(scope);
  } finally {
    names.forEach((name, index) =>
      hidden[index] === undefined ? scope.delete(name) : scope.set(name, hidden[index]),
    );
  }
}

function forEach(entries: Entry[], work: (entry: Entry) => void): void {
  for (const entry of entries) {
    try {
      work(entry);
    } catch (error) {
      throw within(entry.name, error);
    }
  }
}

function gapTo({ position }: Entry, start: number, cursor: Reader | Writer): number {
  const gap = position === undefined ? 0 : start + position - cursor.position;
  if (gap < 0) throw faultAt(cursor.position, `the fields before it take ${amount(-gap)} too many`);
  return gap;
}

/** A struct whose fields refer to each other, or have places of their own. */
export function linkedStruct(fields: [string, AnyLayout][]): AnyLayout {
  const { entries, shape, members } = plan(fields);
  const named = entries.flatMap(({ name, isNamed }) => (isNamed ? [name] : []));
  const referring = entries.filter(({ inner }) => inner.needs.some((need) => named.includes(need)));
  const computed = entries.filter(({ compute }) => compute);
  demand(!computed.some(({ isNamed }) => isNamed), 'Nothing can refer to a computed field.');

  function read(reader: Reader, values: Values, scope: Map<string, unknown>): Values {
    const start = reader.position;
    const positions = new Map<Entry, number>();
    forEach(entries, (entry) => {
      const { name, inner } = entry;
      reader.skip(gapTo(entry, start, reader));
      positions.set(entry, reader.position);
      const value = entry.isDerived ? undefined : reader.child(name, inner, own(values, name));
      setOwn(values, name, value);
      if (entry.isNamed) scope.set(name, value);
    });
    forEach(computed, (entry) => {
      const position = positions.get(entry) ?? start;
      const value = guarded(position, () => entry.compute?.(values as never));
      const found = own(values, entry.name);
      if (entry.isDerived) setOwn(values, entry.name, value);
      else if (value !== found)
        throw faultAt(position, `expected ${String(value)}, found ${String(found)}`);
    });
    return values;
  }

  function write(writer: Writer, given: Values, scope: Map<string, unknown>): void {
    const start = writer.position;
    const values: Values = {};
    for (const { name } of entries) setOwn(values, name, own(given, name));
    // A trial finds what the named fields must hold. Its faults come again below, at their true offsets.
    for (const { name, inner } of referring) {
      try {
        inner.write(writer.aside(), own(values, name));
      } catch (error) {
        if (!(error instanceof CodecError)) throw error;
      }
    }
    for (const name of named) {
      if (scope.get(name) === OPEN) scope.set(name, own(values, name) ?? 0);
      setOwn(values, name, scope.get(name));
    }
    forEach(computed, ({ name, compute }) =>
      setOwn(
        values,
        name,
        guarded(start, () => compute?.(values as never)),
      ),
    );
    forEach(entries, (entry) => {
      writer.zeros(gapTo(entry, start, writer));
      entry.inner.write(writer, own(values, entry.name));
    });
  }

  return layout<unknown, unknown, string>(
    shape,
    (reader, old) =>
      withScope(reader, named, (scope) => read(reader, isObject(old) ? old : {}, scope)),
    (writer, value) => {
      checkObject(writer, value);
      withScope(writer, named, (scope) => write(writer, value, scope));
    },
    () => {
      demand(
        named.length + computed.length === 0,
        'A view cannot keep fields that depend on each other in step.',
      );
      return members;
    },
  );
}
