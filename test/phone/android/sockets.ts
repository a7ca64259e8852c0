import { Duplex } from 'node:stream';

/** Answers one connection with the stream that the caller talks to, or refuses it. */
export type Listener = () => Promise<Duplex | undefined>;

/** The phone's listening sockets, by ADB's names: `tcp:5173`, `localabstract:name`; and `tcp6:5173`. */
export class Sockets {
  readonly #listeners = new Map<string, Listener>();

  get names(): string[] {
    return [...this.#listeners.keys()];
  }

  /** The text of /proc/net/unix. Each name shows twice, as it does while it has a connection. */
  unixTable(): string {
    const rows = this.names
      .filter((name) => name.startsWith('localabstract:'))
      .flatMap((name, index) =>
        ['00000002 00000000 00010000 0001 01', '00000003 00000000 00000000 0001 03'].map(
          (state) =>
            `0000000000000000: ${state} ${40_000 + index} ${name.replace('localabstract:', '@')}\n`,
        ),
      );
    return `Num       RefCount Protocol Flags    Type St Inode Path\n${rows.join('')}`;
  }

  /** Returns the function that stops listening, or nothing if the name is taken. */
  listen(name: string, listener: Listener): (() => void) | undefined {
    if (this.#listeners.has(name)) return undefined;
    this.#listeners.set(name, listener);
    return () => {
      if (this.#listeners.get(name) === listener) this.#listeners.delete(name);
    };
  }

  async connect(name: string): Promise<Duplex | undefined> {
    return this.#listeners.get(name)?.();
  }
}

/** Two ends of one connection, with back-pressure. Closing either ends the other's input. */
export function socketPair(): [Duplex, Duplex] {
  const resume: (((error?: Error) => void) | undefined)[] = [];
  const wake = (side: number): void => {
    const done = resume[side];
    resume[side] = undefined;
    done?.();
  };
  const end = (side: 0 | 1, other: 0 | 1): Duplex =>
    new Duplex({
      allowHalfOpen: false,
      read: () => wake(other),
      write(chunk: Buffer, _encoding, done) {
        if (ends[other].destroyed || ends[other].push(chunk)) done();
        else resume[side] = done;
      },
      final(done) {
        ends[other].push(null);
        done();
      },
      destroy(_error, done) {
        ends[other].push(null);
        wake(other);
        done(null);
      },
    });
  const ends: [Duplex, Duplex] = [end(0, 1), end(1, 0)];
  return ends;
}

/** Copies both ways. When one side closes, the other still gets what was written before. */
export function splice(a: Duplex, b: Duplex): void {
  for (const [from, to] of [[a, b] as const, [b, a] as const]) {
    from.pipe(to);
    from.on('error', () => to.destroy());
    from.on('close', () => to.end(() => to.destroy()));
  }
}
