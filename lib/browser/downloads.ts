import browser from 'webextension-polyfill';
import { explain } from '../problems';

export async function save({ url, fileName }: { url: string; fileName: string }): Promise<void> {
  await browser.downloads.download({ url, filename: fileName }).catch((error: unknown) => {
    throw explain(error, 'saveFailed');
  });
}
