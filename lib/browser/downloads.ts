import browser from 'webextension-polyfill';
import { explain } from '../problems';
import { hostClient } from './background-client';

export async function save({ url, fileName }: { url: string; fileName: string }): Promise<void> {
  await browser.downloads.download({ url, filename: fileName }).catch((error: unknown) => {
    throw explain(error, 'saveFailed');
  });
}

/** Here, not in the view: a popup closes at the next click, sooner than a phone takes a picture. */
export async function saveScreenshot(phone: string | undefined): Promise<string> {
  const file = await (await hostClient()).request('screenshot', { phone });
  await save(file);
  return file.fileName;
}
