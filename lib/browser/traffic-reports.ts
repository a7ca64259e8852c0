import { browser, type Browser } from 'wxt/browser';
import { toLatin1 } from '../bytes';
import { TRAFFIC_CHANNEL, type ResponseHead, type TrafficReport } from '../forward/traffic';
import { isLoopback, LOOPBACK_PATTERNS, portOf } from '../web/url';

type Details = Browser.webRequest.OnHeadersReceivedDetails;

function headOf({ statusCode, statusLine, responseHeaders = [] }: Details): ResponseHead {
  return {
    status: statusCode,
    reason: statusLine.split(' ').slice(2).join(' '),
    headers: responseHeaders.map(({ name, value, binaryValue }) => [
      name,
      // A value that is not UTF-8 comes as numbers.
      toLatin1(
        value === undefined ? new Uint8Array(binaryValue ?? []) : new TextEncoder().encode(value),
      ),
    ]),
  };
}

/** Tells the host of its own responses' true headers, and of the ports that local pages use. */
export function reportTraffic(): void {
  const channel = new BroadcastChannel(TRAFFIC_CHANNEL);
  const report = (message: TrafficReport): void => channel.postMessage(message);
  const { onHeadersReceived } = browser.webRequest;

  onHeadersReceived.addListener(
    (details): undefined => {
      if (details.initiator === location.origin)
        report({ kind: 'head', url: details.url, head: headOf(details) });
    },
    { urls: LOOPBACK_PATTERNS, tabId: browser.tabs.TAB_ID_NONE },
    ['responseHeaders', 'extraHeaders'],
  );

  onHeadersReceived.addListener(
    ({ initiator = '', url }): undefined => {
      const page = URL.parse(initiator);
      const port = portOf(new URL(url));
      if (page && isLoopback(page) && port !== portOf(page))
        report({ kind: 'port', origin: page.origin, port });
    },
    {
      urls: LOOPBACK_PATTERNS,
      types: [
        'sub_frame',
        'stylesheet',
        'script',
        'image',
        'font',
        'xmlhttprequest',
        'media',
        'websocket',
      ],
    },
  );
}
