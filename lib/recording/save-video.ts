import { ignore } from '../async';
import { askBackground } from '../browser/errands';
import { explain } from '../problems';
import type { Video } from './timeline';

const FOLDER = 'videos';

/** What a host that ended in the middle of saving has left. */
export async function removeUnsavedFiles(): Promise<void> {
  await (
    await navigator.storage.getDirectory()
  )
    .removeEntry(FOLDER, { recursive: true })
    .catch(ignore);
}

/** Resolves once the MP4 is whole in the download folder. It is made on disk, not in memory. */
export async function saveVideo(fileName: string, video: Video): Promise<void> {
  const name = crypto.randomUUID();
  let folder: FileSystemDirectoryHandle | undefined;
  let url = '';
  try {
    const { writeMp4 } = await import('./mp4');
    folder = await (
      await navigator.storage.getDirectory()
    ).getDirectoryHandle(FOLDER, { create: true });
    const file = await folder.getFileHandle(name, { create: true });
    await writeMp4(video, await file.createWritable());
    url = URL.createObjectURL(new Blob([await file.getFile()], { type: 'video/mp4' }));
    await askBackground('saveWhole', { url, fileName });
  } catch (error) {
    throw explain(error, 'saveFailed');
  } finally {
    URL.revokeObjectURL(url);
    await folder?.removeEntry(name).catch(ignore);
  }
}
