import type { Duplex } from 'node:stream';
import type { Device } from '../android/device';

const withLength = (text: string): string =>
  Buffer.byteLength(text).toString(16).padStart(4, '0') + text;
const fail = (reason: string): string => `FAIL${withLength(reason)}`;

/** One transport's `adb reverse` listeners, after `handle_forward_request` in adb.cpp. */
export class Reverses {
  readonly #listeners = new Map<string, { remote: string; close(): void }>();

  constructor(
    readonly device: Device,
    readonly openOnHost: (service: string) => Promise<Duplex | undefined>,
  ) {}

  handle(request: string): string {
    if (request === 'list-forward') {
      const lines = [...this.#listeners].map(([local, { remote }]) => `host ${local} ${remote}\n`);
      return withLength(lines.join(''));
    }
    if (request === 'killforward-all') {
      this.removeAll();
      return 'OKAY';
    }
    const [, verb, noRebind, spec = ''] =
      /^(forward|killforward):(norebind:)?(.*)$/.exec(request) ?? [];
    if (!verb) return fail('not a reverse forwarding command');
    if (this.device.faults.reverseUnsupported) return fail('more than one device/emulator');
    if (verb === 'forward') return this.#add(spec, !noRebind);
    return this.#remove(spec) ? 'OKAY' : fail(`listener '${spec}' not found`);
  }

  removeAll(): void {
    for (const local of this.#listeners.keys()) this.#remove(local);
  }

  #add(spec: string, mayRebind: boolean): string {
    const [local, remote, extra] = spec.split(';');
    if (!local || !remote || extra !== undefined) return fail(`bad forward: ${spec}`);
    if (this.#listeners.has(local) && !mayRebind) return fail('cannot rebind existing socket');
    const port = /^tcp:([1-9]\d*)$/.exec(local)?.[1];
    if (!port && !local.startsWith('localabstract:')) {
      return fail(`cannot bind listener: unknown socket specification:${local}`);
    }
    // adbd runs as the shell user, which may not bind a privileged port.
    if (port && Number(port) < 1024) return fail('cannot bind listener: Permission denied');

    this.#remove(local);
    const close = this.device.sockets.listen(local, () => this.openOnHost(remote));
    if (!close) return fail('cannot bind listener: Address already in use');
    this.#listeners.set(local, { remote, close });
    return 'OKAY';
  }

  #remove(local: string): boolean {
    this.#listeners.get(local)?.close();
    return this.#listeners.delete(local);
  }
}
