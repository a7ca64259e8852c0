import type { Runtime } from 'webextension-polyfill';
import { abortable, ignore } from '../async';
import { decode, encode } from '../codec';
import { hello } from './contract';

/** What is too large for a frame travels beside it, and where possible is moved, not copied. */
export type Payload = VideoFrame | Uint8Array<ArrayBuffer>;

export type Posted = [frame: Uint8Array, payload?: Payload];

/** What carries the channel's frames. */
export interface Pipe {
  /** Aborts when either end closes or dies. */
  readonly closed: AbortSignal;
  /** What has arrived before is delivered first, and never during this call. */
  listen(receive: (posted: Posted) => void): void;
  post(posted: Posted): void;
  close(): void;
}

function lockedPipe(port: MessagePort, lock: string): Pipe {
  const life = new AbortController();
  const close = (): void => {
    port.close();
    life.abort();
  };
  port.postMessage([encode(hello, { lock })] satisfies Posted);
  port.onmessageerror = close;
  return {
    closed: life.signal,
    close,
    listen(receive) {
      port.onmessage = ({ data: [greeting] }: MessageEvent<Posted>) => {
        port.onmessage = ({ data }: MessageEvent<Posted>) => receive(data);
        const peerLock = decode(hello, greeting).lock;
        navigator.locks.request(peerLock, { signal: life.signal }, close).catch(ignore);
      };
    },
    post(posted) {
      const [, payload] = posted;
      port.postMessage(
        posted,
        payload ? [payload instanceof Uint8Array ? payload.buffer : payload] : [],
      );
    },
  };
}

/**
 * A `MessagePort` does not report that its other end has gone, so each end holds a Web Lock and
 * queues for the other's: the browser frees a lock even when its page crashes.
 */
export function messagePortPipe(port: MessagePort): Promise<Pipe> {
  const lock = `channel-${crypto.randomUUID()}`;
  return new Promise((resolve, reject) => {
    const hold = (): Promise<void> => {
      const pipe = lockedPipe(port, lock);
      resolve(pipe);
      return abortable(new Promise<void>(ignore), pipe.closed).catch(ignore);
    };
    navigator.locks.request(lock, hold).catch(reject);
  });
}

/** For Firefox, where such a port carries bytes, though no `VideoFrame`. */
export function runtimePortPipe(port: Runtime.Port): Pipe {
  const life = new AbortController();
  const receiver = Promise.withResolvers<(posted: Posted) => void>();
  port.onMessage.addListener(
    (posted) => void receiver.promise.then((receive) => receive(posted as Posted)),
  );
  port.onDisconnect.addListener(() => life.abort());
  return {
    closed: life.signal,
    listen: receiver.resolve,
    post: (posted) => port.postMessage(posted),
    close() {
      port.disconnect();
      life.abort();
    },
  };
}
