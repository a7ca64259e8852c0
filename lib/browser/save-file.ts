import { temporaryUrl } from '../temporary-url';
import { askBackground } from './errands';

/** Puts it in the download folder. */
export async function saveFile(
  fileName: string,
  content: BlobPart,
  type: string,
): Promise<{ fileName: string }> {
  await askBackground('save', { url: temporaryUrl(content, type), fileName });
  return { fileName };
}
