import type { Duplex } from 'node:stream';
import type { Device } from '../android/device';

const withLength = (text: string): string =>
  Buffer.byteLength(text).toString(16).padStart(4, '0') + text;
const fail = (reason: string): string => `FAIL${withLength(reason)}`;

/** One transport's `adb reverse` listeners, after `handle_forward_request` in adb.cpp. */
export class Reverses {
  readonly #listeners: { local: string; remote: string; close(): void }[] = [];

  constructor(
    readonly device: Device,
    readonly openOnHost: (service: string) => Promise<Duplex | undefined>,
  ) {}

  handle(request: string): string {
    if (request === 'list-forward') {
      const lines = this.#listeners.map(({ local, remote }) => `host ${local} ${remote}\n`);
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
    for (const { close } of this.#listeners.splice(0)) close();
  }

  #add(spec: string, mayRebind: boolean): string {
    const [local, remote, extra] = spec.split(';');
    if (!local || !remote || extra !== undefined) return fail(`bad forward: ${spec}`);
    const same = this.#listeners.find((listener) => listener.local === local);
    if (same && !mayRebind) return fail('cannot rebind existing socket');
    if (same) {
      same.remote = remote;
      return 'OKAY';
    }

    const [, host, port] = /^tcp:(?:(localhost|\[::1\]):)?([1-9]\d*)$/.exec(local) ?? [];
    const { sdk } = this.device.profile;
    const isModern = sdk >= 26;
    const isHostUnknown = host && sdk < (host === 'localhost' ? 26 : 30);
    if ((!port && !local.startsWith('localabstract:')) || isHostUnknown) {
      return fail(`cannot bind listener: unknown socket specification:${local}`);
    }
    // adbd runs as the shell user, which may not bind a privileged port.
    if (port && Number(port) < 1024) return fail('cannot bind listener: Permission denied');

    const families = host === 'localhost' ? ['tcp'] : host ? ['tcp6'] : ['tcp', 'tcp6'];
    const names = port ? families.map((family) => `${family}:${port}`) : [local];
    const { sockets } = this.device;
    if (names.some((name) => sockets.names.includes(name))) {
      return fail('cannot bind listener: Address already in use');
    }
    const closers = names.map((name) =>
      sockets.listen(name, () => this.openOnHost(listener.remote)),
    );
    // From Android 10, adbd renames a TCP listener after the port that it got.
    const listener = {
      local: port && sdk >= 29 ? `tcp:${port}` : local,
      remote,
      close: () => closers.forEach((close) => close?.()),
    };
    this.#listeners.push(listener);
    return port && isModern ? `OKAY${withLength(port)}` : 'OKAY';
  }

  #remove(local: string): boolean {
    const index = this.#listeners.findIndex((listener) => listener.local === local);
    if (index >= 0) this.#listeners.splice(index, 1)[0]?.close();
    return index >= 0;
  }
}
