import { ProblemError } from '../problems';

/** A port to the host. Only the service worker can reach the offscreen document to hand it over. */
export async function openHostPort(): Promise<MessagePort> {
  const worker = (await navigator.serviceWorker.getRegistration())?.active;
  if (!worker) throw new ProblemError('hostUnavailable');
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(null, [port2]);
  return port1;
}

/** Calls `accept` with each port that this extension's own pages or worker post to `source`. */
export function acceptPorts(
  source: EventTarget,
  accept: (port: MessagePort) => Promise<void>,
): void {
  source.addEventListener('message', (event) => {
    const { origin, ports } = event as MessageEvent;
    if (origin === location.origin && ports[0]) accept(ports[0]).catch(console.error);
  });
}
