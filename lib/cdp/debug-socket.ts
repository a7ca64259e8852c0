import type { Adb, AdbSocket } from '@yume-chan/adb';
import { ignore, onAbort } from '../async';
import { concatBytes, toBase64 } from '../bytes';
import { headBytes, type Write } from '../http/head';
import { MessageReader, type Header, type HttpMessage } from '../http/message-reader';
import { WebSocketPeer } from '../http/websocket';

/** A page in one of the phone's browsers or WebViews. */
export interface TabAddress {
  /** The abstract socket's name. */
  socket: string;
  id: string;
}

const MAX_BODY_BYTES = 8 * 1024 * 1024;

interface Answer {
  response: HttpMessage;
  reader: MessageReader;
  write: Write;
}

/** The socket stays open until the signal aborts. */
async function get(
  adb: Adb,
  name: string,
  path: string,
  headers: Header[],
  signal: AbortSignal,
): Promise<Answer> {
  const socket: AdbSocket = await adb.createSocket(`localabstract:${name}`);
  onAbort(signal, () => void Promise.resolve(socket.close()).catch(ignore));
  const writer = socket.writable.getWriter();
  const write: Write = (bytes) => writer.write(bytes);
  // Chromium refuses any other name as Host, and any Origin.
  await write(headBytes(`GET ${path} HTTP/1.1`, [['Host', 'localhost'], ...headers]));
  const reader = new MessageReader(socket.readable, 'RESPONSE', MAX_BODY_BYTES);
  const response = await reader.next();
  if (!response) throw new Error('The browser closed its debug socket.');
  return { response, reader, write };
}

const textOf = ({ body }: HttpMessage): string => new TextDecoder().decode(concatBytes(body));

export async function getJson(
  adb: Adb,
  socket: string,
  path: string,
  signal: AbortSignal,
): Promise<unknown> {
  const { response } = await get(adb, socket, path, [], signal);
  if (response.status !== 200) throw new Error(`${response.status} ${textOf(response)}`);
  return JSON.parse(textOf(response));
}

/** The tab's DevTools protocol connection, open until the signal aborts. */
export async function openTabSocket(
  adb: Adb,
  tab: TabAddress,
  signal: AbortSignal,
): Promise<WebSocketPeer> {
  const upgrade: Header[] = [
    ['Upgrade', 'websocket'],
    ['Connection', 'Upgrade'],
    ['Sec-WebSocket-Version', '13'],
    ['Sec-WebSocket-Key', toBase64(crypto.getRandomValues(new Uint8Array(16)))],
  ];
  const path = `/devtools/page/${encodeURIComponent(tab.id)}`;
  const { response, reader, write } = await get(adb, tab.socket, path, upgrade, signal);
  if (response.status !== 101) throw new Error(`${response.status} ${textOf(response)}`);
  return new WebSocketPeer(reader.rest(), write, 'client');
}
