import type { Adb } from '@yume-chan/adb';
import { runForText } from '../android/command';
import { withTimeLimit } from '../async';
import { getJson, type TabAddress } from './debug-socket';

export interface Tab extends TabAddress {
  title: string;
  url: string;
}

const MAX_SOCKETS = 32;
const MAX_TABS_PER_SOCKET = 1000;
const MAX_ID_LENGTH = 200;
/** Android freezes an app in the background: its socket accepts, and never answers. */
const LIST_TIME_LIMIT_MS = 2000;

/** From /proc/net/unix, where each open connection repeats its socket's name. */
export function debugSocketsIn(table: string): string[] {
  const names = [...table.matchAll(/(?:^| )@(\S{1,107})\r?$/gm)].map(([, name = '']) => name);
  return [...new Set(names.filter((name) => name.includes('devtools')))].slice(0, MAX_SOCKETS);
}

export function isSameTab(a: TabAddress | undefined, b: TabAddress | undefined): boolean {
  return a !== undefined && a.socket === b?.socket && a.id === b.id;
}

/** The tab itself, or the same page in the same app after its process was started anew. */
export function findAgain(tabs: readonly Tab[], earlier: Tab): Tab | undefined {
  const app = ({ socket }: Tab): string => socket.replace(/_\d+/, '');
  return (
    tabs.find((tab) => isSameTab(tab, earlier)) ??
    tabs.find((tab) => app(tab) === app(earlier) && tab.url === earlier.url)
  );
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };

/** Chromium escapes titles in its list. */
function unescapeHtml(title: string): string {
  return title.replace(/&(amp|lt|gt|quot|#39);/g, (_, name: string) => ENTITIES[name] ?? '');
}

async function tabsAt(adb: Adb, socket: string): Promise<Tab[]> {
  const life = new AbortController();
  try {
    const targets = await withTimeLimit(
      getJson(adb, socket, '/json/list', life.signal),
      LIST_TIME_LIMIT_MS,
    );
    const text = (value: unknown): string =>
      typeof value === 'string' ? value.toWellFormed() : '';
    const tabs = (targets as Record<string, unknown>[])
      .filter(
        ({ type, id }) => type === 'page' && typeof id === 'string' && id.length <= MAX_ID_LENGTH,
      )
      .slice(0, MAX_TABS_PER_SOCKET)
      .map(({ id, title, url }) => ({
        socket,
        id: text(id),
        title: unescapeHtml(text(title)),
        url: text(url),
      }));
    return [...new Map(tabs.map((tab) => [tab.id, tab])).values()];
  } finally {
    life.abort();
  }
}

/** The tabs and WebViews of every app that answers. None of them is attached to. */
export async function listTabs(adb: Adb): Promise<Tab[]> {
  const sockets = debugSocketsIn(await runForText(adb, ['cat', '/proc/net/unix']));
  const lists = await Promise.all(sockets.map((socket) => tabsAt(adb, socket).catch(() => [])));
  return lists.flat();
}
