import type { Runtime } from 'webextension-polyfill';
import { fromBase64, toBase64 } from '../bytes';
import { decode, encode } from '../codec';
import type { Phones } from '../host/phones';
import type { AllowedOrigins } from './allowed-origins';
import {
  MAX_PAGE_FRAME_LENGTH,
  messageToPage,
  pageMessage,
  PORT_NAME,
  type MessageToPage,
} from './contract';
import { PageSession } from './page-session';

export interface PageServices {
  phones: Phones;
  origins: AllowedOrigins;
  changes: EventTarget;
  started: Promise<unknown>;
}

/** Serves a content script's port for as long as the browser vouches for an allowed top frame. */
export function servePage(
  port: Runtime.Port,
  { phones, origins, changes, started }: PageServices,
): void {
  const { origin = '', frameId } = (port.sender ?? {}) as Runtime.MessageSender & {
    origin?: string;
  };
  const life = new AbortController();
  const { signal } = life;
  const send = (message: MessageToPage): void => {
    if (!signal.aborted) port.postMessage(toBase64(encode(messageToPage, message)));
  };
  const refuse = (): void => {
    send({ type: 'refused', value: {} });
    life.abort();
    port.disconnect();
  };
  const session = new PageSession(origin, phones, send, signal);
  const check = (): void => {
    if (port.name === PORT_NAME && frameId === 0 && origins.all.includes(origin)) session.update();
    else refuse();
  };

  const checked = started.then(() => {
    changes.addEventListener('change', check, { signal });
    check();
  });
  port.onDisconnect.addListener(() => life.abort());
  port.onMessage.addListener((frame: unknown) => {
    if (typeof frame !== 'string' || frame.length > MAX_PAGE_FRAME_LENGTH) return refuse();
    checked
      .then(() => signal.aborted || session.receive(decode(pageMessage, fromBase64(frame))))
      .catch(refuse);
  });
}
