import type { Adb } from '@yume-chan/adb';
import { ignore } from '../../async';
import { ProblemError } from '../../problems';
import { runForText, spawn } from '../command';
import { tidy, unreadable } from '../output';
import { withScope } from '../scope';
import { lastWords, linesOf } from '../shell/lines';
import { parseEntry, type LogEntry } from './entries';

export const USUAL_BUFFERS = ['main', 'system', 'crash'];
const HISTORY_ENTRIES = 2000;

/** Android 7.0 takes no list of buffers. */
const logcat = (buffers: readonly string[]): string[] => [
  'logcat',
  ...buffers.flatMap((buffer) => ['-b', buffer]),
];

const isFiller = (line: string): boolean => line === '' || line.startsWith('--------- ');

interface Following {
  buffers: readonly string[];
  /** What was read before, in order. Reading goes on after it. */
  known: readonly LogEntry[];
  /** How many earlier entries to start with, if none is known. */
  history?: number;
  onEntries(entries: LogEntry[]): void;
  signal: AbortSignal;
}

/** Always rejects: with the signal's reason, or with why the log ended. */
export function followLog(
  adb: Adb,
  { buffers, known, history = HISTORY_ENTRIES, onEntries, signal }: Following,
): Promise<never> {
  const since = known.findLast(({ time }) => time)?.time;
  const repeats = new Set(known.filter(({ time }) => time === since).map(({ line }) => line));
  const isNew = ({ time, line }: LogEntry): boolean =>
    time ? time !== since || !repeats.has(line) : !isFiller(line);
  const argv = [...logcat(buffers), '-v', 'threadtime', '-T', since ?? String(history)];

  return withScope(adb, signal, async (own) => {
    const { stdout, stderr } = await spawn(own, ['exec', ...argv]);
    async function readEntries(): Promise<void> {
      for await (const lines of linesOf(stdout))
        if (!signal.aborted) onEntries(lines.map(parseEntry).filter(isNew));
    }
    const [words] = await Promise.all([lastWords(stderr), readEntries().catch(ignore)]);
    throw new ProblemError('logsEnded', words);
  });
}

export async function lastLogEntries(adb: Adb, count: number): Promise<LogEntry[]> {
  const argv = [...logcat(USUAL_BUFFERS), '-v', 'threadtime', '-t', String(count)];
  const text = tidy(await runForText(adb, argv, { maxOutput: 8 * 1024 * 1024 }));
  const lines = text.split('\n');
  const entries = lines.map(parseEntry).filter(({ time }) => time);
  return entries.length > 0 || lines.every(isFiller) ? entries : unreadable(text);
}
