import browser, { type Menus } from 'webextension-polyfill';
import { parsePhoneUrl } from '../web/url';
import { hostClient } from './background-client';
import { reportOnIcon } from './icon-badge';

export async function openOnPhone(text: string): Promise<void> {
  const url = parsePhoneUrl(text).href;
  await (await hostClient()).request('open', { phone: undefined, url });
}

export async function createMenus(): Promise<void> {
  await browser.contextMenus.removeAll();
  browser.contextMenus.create({ id: 'page', title: 'Open on phone', contexts: ['page'] });
  browser.contextMenus.create({ id: 'link', title: 'Open link on phone', contexts: ['link'] });
}

export function runMenu({ menuItemId, linkUrl, pageUrl }: Menus.OnClickData): Promise<void> {
  return reportOnIcon(openOnPhone((menuItemId === 'link' ? linkUrl : pageUrl) ?? ''));
}
