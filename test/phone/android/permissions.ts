import { posix } from 'node:path';
import type { IFileSystem } from 'just-bash';

const READS = ['readFile', 'readFileBytes', 'readFileBuffer', 'readdir', 'readdirWithFileTypes'];
const WRITES = ['writeFile', 'appendFile', 'mkdir', 'rm', 'mv', 'chmod'];

export const isWritableByShell = (path: string): boolean =>
  /^\/(data\/local\/tmp|sdcard|dev)(\/|$)/.test(path);

const isReadableByShell = (path: string): boolean => !/^\/data(\/(adb|data)(\/.*)?)?$/.test(path);

/** The files as uid 2000 may use them. */
export function asShellUser(fs: IFileSystem): IFileSystem {
  return new Proxy(fs, {
    get(_, name: string) {
      const method = fs[name as keyof IFileSystem] as ((...args: unknown[]) => unknown) | undefined;
      const isAllowed = READS.includes(name)
        ? isReadableByShell
        : WRITES.includes(name) && isWritableByShell;
      if (!method || !isAllowed) return method?.bind(fs);
      return async (...args: string[]) => {
        const paths = args.slice(0, name === 'mv' ? 2 : 1).map((path) => posix.resolve('/', path));
        if (!paths.every(isAllowed)) throw new Error(`EACCES: Permission denied, '${args[0]}'`);
        return method.apply(fs, args);
      };
    },
  });
}
