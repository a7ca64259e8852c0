import { AdbReverseNotSupportedError, type Adb, type AdbServerClient } from '@yume-chan/adb';
import { listenOnPhone } from '../lib/android/reverse';
import { ignore } from '../lib/async';
import { explain, ProblemError } from '../lib/problems';

/** It means the same as the `tcp:PORT` of `adb reverse`, so the spelling marks it as Handset's. */
const ownTarget = (port: number): string => `tcp:localhost:${port}`;

async function removeOwn(adb: Adb, port: number): Promise<void> {
  for (const { localName, remoteName } of await adb.reverse.list())
    if (remoteName === ownTarget(port)) await adb.reverse.remove(localName);
}

/** Real `adb reverse`. It would outlive the bridge, which therefore takes back its own. */
export class Reverses {
  readonly #client: AdbServerClient;
  readonly #made = new Map<string, { transport: number; port: number }>();
  #work: Promise<unknown> = Promise.resolve();

  constructor(client: AdbServerClient) {
    this.#client = client;
  }

  add(transport: number, port: number): Promise<void> {
    this.#made.set(`${transport} ${port}`, { transport, port });
    return this.#with(transport, async (adb) => {
      const isUsersOwn = (await adb.reverse.list()).some(
        ({ localName, remoteName }) => localName === `tcp:${port}` && remoteName === localName,
      );
      if (isUsersOwn) return;
      // A bridge that was killed has left it behind.
      await removeOwn(adb, port);
      await listenOnPhone(adb, port, ownTarget(port));
    });
  }

  async remove(transport: number, port: number): Promise<void> {
    this.#made.delete(`${transport} ${port}`);
    await this.#with(transport, (adb) => removeOwn(adb, port)).catch(ignore);
  }

  async removeAll(): Promise<void> {
    for (const { transport, port } of this.#made.values()) void this.remove(transport, port);
    await this.#work;
  }

  #with(transport: number, job: (adb: Adb) => Promise<void>): Promise<void> {
    const done = this.#work.then(async () => {
      const adb = await this.#client.createAdb({ transportId: BigInt(transport) });
      adb.disconnected.catch(ignore);
      await job(adb).finally(() => adb.close());
    });
    this.#work = done.catch(ignore);
    return done.catch((error: unknown) => {
      if (error instanceof AdbReverseNotSupportedError)
        throw new ProblemError('reverseUnsupported');
      throw explain(error, 'forwardFailed');
    });
  }
}
