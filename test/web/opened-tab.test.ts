import { afterEach, expect, test, vi } from 'vitest';
import { findOpenedTab } from '../../lib/web/opened-tab';

const URL = 'http://localhost:5173/';
const tab = (id, url = URL, socket = 'chrome_devtools_remote') => ({ socket, id, url, title: '' });

afterEach(() => vi.useRealTimers());

test.each([
  ['a page that redirects', [tab('1')], [[tab('1')], [tab('2', `${URL}login`)]], '2'],
  [
    'a cold browser that first restores the old tab',
    [],
    [[], [tab('1')], [tab('1')], [tab('2')]],
    '2',
  ],
  ['a browser that keeps its tab', [tab('1')], [[tab('1')]], '1'],
  [
    'a WebView that appears meanwhile',
    [],
    [[tab('9', URL, 'webview_devtools_remote_7')]],
    undefined,
  ],
])('%s', async (_, before, lists, id) => {
  vi.useFakeTimers();
  const list = async () => (lists.length > 1 ? lists.shift() : lists[0]);
  const found = findOpenedTab(list, URL, before, new AbortController().signal);
  await vi.runAllTimersAsync();
  expect((await found)?.id).toBe(id);
});
