import { BlobReader, ZipReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { explain, ProblemError } from './problems';

export interface ZipEntry {
  name: string;
  size: number;
  isFolder: boolean;
  /** Fails if the bytes do not match their checksum. */
  stream(): ReadableStream<Uint8Array>;
}

const MAX_ENTRIES = 200_000;
/** The browser's own streams do the compressing. A worker would need code from a blob. */
const IN_PLACE = { useWebWorkers: false, useCompressionStream: true };

/** Reads only the directory, so a zip may be larger than memory. Names are as stored: check them. */
export async function zipEntries(zip: Blob): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  const reader = new ZipReader(new BlobReader(zip), {
    ...IN_PLACE,
    checkSignature: true,
    filenameValidation: 'tolerant',
  });
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (entries.length === MAX_ENTRIES)
        throw new ProblemError('tooMuch', 'A zip may hold 200,000 files.');
      entries.push({
        name: entry.filename,
        size: entry.uncompressedSize,
        isFolder: entry.directory,
        stream() {
          let fail: (error: unknown) => void;
          const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
            start: (controller) =>
              void (fail = (error) => controller.error(explain(error, 'badArchive'))),
          });
          if (entry.directory) void writable.close();
          else
            entry
              .getData(writable, { preventClose: true })
              .then(() => writable.close())
              .catch((error: unknown) => fail(error));
          return readable;
        },
      });
    }
  } catch (error) {
    throw explain(error, 'badArchive');
  }
  return entries;
}

/** It does not compress: most of what a phone holds is compressed already. */
export function zipWriter(target: WritableStream<Uint8Array>): ZipWriter<unknown> {
  return new ZipWriter(target, { ...IN_PLACE, level: 0 });
}
