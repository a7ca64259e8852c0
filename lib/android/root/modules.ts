import type { Adb } from '@yume-chan/adb';
import { ignore } from '../../async';
import { ProblemError } from '../../problems';
import { runForText } from '../command';
import { childPath } from '../files/paths';
import { shellFiles } from '../files/shell-files';
import { counted } from '../files/upload';
import type { Progress } from '../scope';
import type { OnLine } from '../shell/kept-shell';
import { parseModuleProp } from './module-prop';
import { checkModuleZip } from './module-zip';
import type { Root } from './root';
import { rootFiles } from './root-files';

export interface Module {
  /** Its folder's name. */
  id: string;
  prop: Map<string, string>;
  /** The empty files by which the root manager knows what to do at the next boot. */
  marks: Mark[];
  scripts: string[];
}

const MARKS = ['disable', 'remove', 'update'] as const;
export type Mark = (typeof MARKS)[number];

const MODULES = '/data/adb/modules';
const KSUD = '/data/adb/ksud';
const BOOT_SCRIPTS = [
  'post-fs-data.sh',
  'post-mount.sh',
  'late-load.sh',
  'service.sh',
  'boot-completed.sh',
];
const INSTALL_TIME_LIMIT_MS = 600_000;

const fileOf = (id: string, name: string): string => childPath(childPath(MODULES, id), name);

/** Rejects where there is no root manager. */
async function installer({ shell }: Root): Promise<string[]> {
  if ((await shell.run('command -v magisk')).exitCode === 0) return ['magisk', '--install-module'];
  if ((await shell.run(['test', '-e', KSUD])).exitCode === 0) return [KSUD, 'module', 'install'];
  throw new ProblemError('noModules');
}

export async function listModules(adb: Adb, root: Root): Promise<Module[]> {
  await installer(root);
  if ((await root.shell.run(['test', '-d', MODULES])).exitCode) return [];
  const files = rootFiles(adb, root);
  const modules: Module[] = [];
  for (const { name: id, kind } of await files.list(MODULES)) {
    if (kind !== 'folder' || id === '.core' || id === 'lost+found') continue;
    const names = (await files.list(childPath(MODULES, id))).map(({ name }) => name);
    modules.push({
      id,
      prop: parseModuleProp(
        names.includes('module.prop') ? await readModuleFile(root, id, 'module.prop') : '',
      ),
      marks: MARKS.filter((mark) => names.includes(mark)),
      scripts: BOOT_SCRIPTS.filter((name) => names.includes(name)),
    });
  }
  return modules.sort((a, b) => a.id.localeCompare(b.id, 'en'));
}

export function readModuleFile({ shell }: Root, id: string, name: string): Promise<string> {
  return shell.text(['cat', fileOf(id, name)]);
}

/** It takes effect at the next boot, and can be undone until then. */
export async function setMark(
  { shell }: Root,
  id: string,
  mark: Mark,
  isSet: boolean,
): Promise<void> {
  await shell.text([...(isSet ? ['touch'] : ['rm', '-f']), fileOf(id, mark)]);
}

export async function installModule(
  adb: Adb,
  root: Root,
  zip: Blob,
  onLine: OnLine,
  progress: Progress,
): Promise<void> {
  await checkModuleZip(zip);
  const argv = await installer(root);
  const path = `/data/local/tmp/handset-module-${crypto.randomUUID().slice(0, 8)}.zip`;
  const { signal } = progress;
  progress.expect(zip.size);
  try {
    await shellFiles(adb).write(path, counted(zip.stream(), progress), signal);
    const { exitCode } = await root.shell.run([...argv, path], {
      onLine,
      signal,
      timeLimitMs: INSTALL_TIME_LIMIT_MS,
    });
    if (exitCode) throw new ProblemError('moduleFailed', `It exited with ${exitCode}.`);
  } finally {
    await runForText(adb, ['rm', '-f', path]).catch(ignore);
  }
}
