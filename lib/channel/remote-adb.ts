import { Adb, AdbBanner, type AdbFeature } from '@yume-chan/adb';
import { onAbort } from '../async';
import type { HostClient } from './client';

function hostOnly(): never {
  throw new Error('Reverse tunnels must outlive a view, so only the host makes them.');
}

/** An `Adb` for a view, whose sockets the host opens for it. They end when the signal aborts. */
export async function remoteAdb(
  client: HostClient,
  phone: string,
  signal: AbortSignal,
): Promise<Adb> {
  const facts = await client.request('describeAdb', { phone });
  const features = facts.features as AdbFeature[];
  const life = new AbortController();
  const ended = AbortSignal.any([signal, life.signal, client.closed]);
  return new Adb({
    serial: phone,
    maxPayloadSize: facts.maxPayloadSize,
    banner: new AdbBanner('device', undefined, undefined, undefined, features),
    clientFeatures: features,
    disconnected: new Promise((resolve) => onAbort(ended, resolve)),
    async connect(service) {
      ended.throwIfAborted();
      const socket = await client.openSocket(phone, service);
      const close = (): void => void socket.close();
      onAbort(ended, close);
      void socket.closed.then(() => ended.removeEventListener('abort', close));
      return socket;
    },
    addReverseTunnel: hostOnly,
    removeReverseTunnel: hostOnly,
    clearReverseTunnels: hostOnly,
    close: () => life.abort(),
  });
}
