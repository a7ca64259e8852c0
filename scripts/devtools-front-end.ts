import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { PROJECT_DIR } from './paths';

const PACKAGE = join(PROJECT_DIR, 'node_modules', 'chii');

/** Adds the prebuilt DevTools front end, less its pages: only Handset's own may start it. */
export async function copyFrontEnd(extensionDir: string): Promise<void> {
  const target = join(extensionDir, 'front_end');
  await cp(join(PACKAGE, 'public', 'front_end'), target, {
    recursive: true,
    filter: (path) => !path.endsWith('.html'),
  });
  await cp(join(PACKAGE, 'LICENSE'), join(target, 'LICENSE'));
}
