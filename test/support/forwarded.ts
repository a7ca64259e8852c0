import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { WebSocket, WebSocketServer } from 'ws';
import { devServer } from './dev-server';
import { phoneFetch } from './phone-http';

export const sha = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** A dev server whose port was added in the Ports pane. Its `fetch` asks from the phone. */
export async function forwarded(rig, handle, options = {}) {
  const dev = await devServer(handle, options);
  await rig.panel.forward(dev.port);
  return { ...dev, fetch: (options) => phoneFetch(rig.device, dev.port, options) };
}

export async function webSocketPair(
  rig,
  dev,
  { headers = {}, protocols = [], serverOptions = {} } = {},
) {
  const server = new WebSocketServer({ server: dev.server, ...serverOptions });
  server.on('headers', (lines) => lines.push('Set-Cookie: handshake=1'));
  const socket = await rig.device.sockets.connect(`tcp:${dev.port}`);
  const phone = new WebSocket(`ws://localhost:${dev.port}/live?a=*^|`, protocols, {
    headers,
    createConnection: () => socket,
  });
  const [[served, request], [upgrade]] = await Promise.all([
    once(server, 'connection'),
    once(phone, 'upgrade'),
    once(phone, 'open'),
  ]);
  server.close();
  return { phone, served, request, upgrade };
}
