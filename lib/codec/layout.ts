import { demand, type Key } from './error';
import type { Reader } from './reader';
import type { Writer } from './writer';

/** What a layout takes up, and what it needs around it. */
export interface Shape<Name extends string = string> {
  /** @internal */
  readonly minBits: number;
  /** @internal */
  readonly maxBits: number;
  /** @internal It reads to the end of its input. */
  readonly isGreedy: boolean;
  /** @internal The earlier fields that it refers to. */
  readonly needs: readonly Name[];
}

export type Member = [key: Key, layout: AnyLayout, position: number];

/**
 * How values are laid out in bits. Decoding gives an `Out`, and encoding takes an `In`, which may
 * lack what fills itself in. `Name` is of the earlier fields that it refers to. The members are internal.
 */
export interface Layout<Out, In = NoInfer<Out>, Name extends string = never> extends Shape<Name> {
  /** @internal `old` is a value that it may reuse. */
  read(reader: Reader, old?: unknown): Out;
  /** @internal */
  write(writer: Writer, value: In): void;
  /** @internal For a live view, where each part has a fixed place. */
  readonly members?: () => Member[];
}

export type AnyLayout = Layout<unknown, unknown, string>;

/** What decoding gives. */
export type Infer<L> = L extends { read(reader: Reader): infer Out } ? Out : never;
/** What encoding takes. */
export type Input<L> = L extends { write(writer: Writer, value: infer In): void } ? In : never;
export type NamesIn<L> = L extends Shape<infer Name> ? Name : never;

export function sized(minBits: number, maxBits = minBits): Shape<never> {
  return { minBits, maxBits, isGreedy: false, needs: [] };
}

export function isFixed({ minBits, maxBits, needs }: Shape): boolean {
  return minBits === maxBits && needs.length === 0;
}

const needsOf = <Name extends string>(parts: readonly Shape<Name>[]): Name[] => [
  ...new Set(parts.flatMap(({ needs }) => needs)),
];

/** One after another. */
export function inSeries<Name extends string>(parts: readonly Shape<Name>[]): Shape<Name> {
  const greedy = parts.findIndex(({ isGreedy }) => isGreedy);
  demand(
    greedy < 0 || parts.slice(greedy + 1).every(({ maxBits }) => maxBits === 0),
    'Nothing can follow a layout that runs to the end.',
  );
  return {
    minBits: parts.reduce((sum, { minBits }) => sum + minBits, 0),
    maxBits: parts.reduce((sum, { maxBits }) => sum + maxBits, 0),
    isGreedy: greedy >= 0,
    needs: needsOf(parts),
  };
}

/** One or another. */
export function anyOf<Name extends string>(parts: readonly Shape<Name>[]): Shape<Name> {
  return {
    minBits: Math.min(...parts.map(({ minBits }) => minBits)),
    maxBits: Math.max(...parts.map(({ maxBits }) => maxBits)),
    isGreedy: parts.some(({ isGreedy }) => isGreedy),
    needs: needsOf(parts),
  };
}

/** All layouts are made here, so that the engine sees one kind of object where they are called. */
export function layout<Out, In = Out, Name extends string = never>(
  { minBits, maxBits, isGreedy, needs }: Shape<Name>,
  read: (reader: Reader, old?: unknown) => Out,
  write: (writer: Writer, value: In) => void,
  members?: () => Member[],
): Layout<Out, In, Name> {
  return { minBits, maxBits, isGreedy, needs, read, write, members };
}
