/** A download or a copy holds its own reference once it has begun. */
const LIFE_MS = 60_000;

/** A `blob:` URL that any context of the extension can read for a minute. */
export function temporaryPngUrl(png: Uint8Array<ArrayBuffer>): string {
  const url = URL.createObjectURL(new Blob([png], { type: 'image/png' }));
  setTimeout(() => URL.revokeObjectURL(url), LIFE_MS);
  return url;
}
