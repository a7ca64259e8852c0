import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from './wait';

/** Returns a function that waits for the next finished picture in a download folder. */
export function downloadsIn(folder) {
  const taken = new Set();
  return async () => {
    const file = await until(() =>
      (existsSync(folder) ? readdirSync(folder) : [])
        .filter((name) => name.endsWith('.png') && !taken.has(name))
        .map((name) => ({ name, bytes: readFileSync(join(folder, name)) }))
        // Firefox makes an empty file first.
        .find(({ bytes }) => bytes.includes('IEND')),
    );
    taken.add(file.name);
    return file;
  };
}
