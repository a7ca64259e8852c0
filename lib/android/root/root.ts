import type { Adb } from '@yume-chan/adb';
import { ProblemError } from '../../problems';
import { commandLine, run, wordsOf } from '../command';
import { JobShell } from '../shell/job-shell';

export interface Root {
  shell: JobShell;
  /** The arguments that run this command as root, for one that needs a socket of its own. */
  wrap(argv: readonly string[]): string[];
}

/** Magisk itself gives up after 70 s. */
const PROMPT_TIME_LIMIT_MS = 75_000;

/** Makes the phone ask its user, so call it only when ours has. The shell lasts until the signal aborts. */
export async function askForRoot(
  adb: Adb,
  signal: AbortSignal,
  timeLimitMs = PROMPT_TIME_LIMIT_MS,
): Promise<Root> {
  // Android's own, on emulators and debug builds, has no options and runs its arguments as they are.
  const isAndroids = /invalid uid|usage: su \[UID/i.test(wordsOf(await run(adb, ['su', '-v'])));
  const wrap = (argv: readonly string[]): string[] =>
    isAndroids ? ['su', '0', ...argv] : ['su', '-c', commandLine(['exec', ...argv])];
  const shell = new JobShell(adb, { argv: wrap(['sh']), signal });
  const id = await shell.text(['id'], { timeLimitMs }).catch((error: unknown) => {
    if (!(error instanceof ProblemError)) throw error;
    const { code, detail } = error.problem;
    throw code === 'timedOut'
      ? new ProblemError('rootUnanswered')
      : new ProblemError('rootDenied', detail);
  });
  if (!/\buid=0\b/.test(id)) throw new ProblemError('rootDenied', id);
  return { shell, wrap };
}
