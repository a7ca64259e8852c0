import { browser } from 'wxt/browser';
import { ignore, withTimeLimit } from '../async';
import type { Leader, Place } from '../web/follow';
import { askBackground } from './errands';

/** An evaluation that meets a navigation to another process is never answered. */
const EVAL_TIME_LIMIT_MS = 1000;

/** Nothing, where DevTools may not evaluate. */
function evaluate(expression: string): Promise<unknown> {
  const answer = new Promise((resolve) =>
    browser.devtools.inspectedWindow.eval(expression, (...[result]) => resolve(result)),
  );
  return withTimeLimit(answer, EVAL_TIME_LIMIT_MS).catch(ignore);
}

export async function inspectedUrl(): Promise<string> {
  const url = await evaluate('location.href');
  if (typeof url === 'string' && !url.startsWith('chrome-error:')) return url;
  // The error page of a stopped dev server has another location than its tab.
  return askBackground('urlOfTab', browser.devtools.inspectedWindow.tabId);
}

/** Calls `listener` now and after each navigation. Returns the function that stops it. */
export function watchInspectedUrl(listener: (url: string) => void): () => void {
  const { onNavigated } = browser.devtools.network;
  void inspectedUrl().then(listener);
  onNavigated.addListener(listener);
  return () => onNavigated.removeListener(listener);
}

const PLACE = `(({ scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight }) => ({
  url: location.href,
  document: performance.timeOrigin,
  x: scrollLeft / (scrollWidth - clientWidth || 1),
  y: scrollTop / (scrollHeight - clientHeight || 1),
}))(document.scrollingElement)`;

export const inspectedPage: Leader = {
  async place() {
    const place = (await evaluate(PLACE)) as Place | undefined;
    const isSound =
      typeof place?.url === 'string' && [place.document, place.x, place.y].every(Number.isFinite);
    return isSound && !place.url.startsWith('chrome-error:') ? place : undefined;
  },

  async wasPosted(url) {
    const { entries } = await new Promise<{
      entries: { request: { url: string; method: string }; _resourceType?: unknown }[];
    }>((resolve) => browser.devtools.network.getHAR(resolve));
    const bare = (address: string): string | undefined => address.split('#')[0];
    const load = entries.findLast(
      ({ request, _resourceType }) =>
        _resourceType === 'document' && bare(request.url) === bare(url),
    );
    return load?.request.method === 'POST';
  },
};
