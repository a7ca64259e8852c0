import { parse, parseStep, type Step, type UserFlow } from '@puppeteer/replay';
import { messageOf, ProblemError } from '../../problems';
import { ownStep } from './custom-steps';

const MAX_FILE_BYTES = 4 * 1024 * 1024;
const MAX_STEPS = 2000;

/** UTF-8 or UTF-16, with a byte order mark or not. JSON starts with ASCII, which tells them apart. */
function textOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0
      ? 'utf-16le'
      : first === 0xfe || first === 0
        ? 'utf-16be'
        : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('It is neither UTF-8 nor UTF-16.');
  }
}

export function checkedStep(data: unknown): Step {
  const step = parseStep(data);
  if (step.type === 'customStep') ownStep(step);
  if (step.type === 'navigate' && !URL.canParse(step.url))
    throw new Error(`“${step.url}” is not a URL.`);
  // The parser leaves the fields that are absent as undefined.
  return JSON.parse(JSON.stringify(step)) as Step;
}

function flowIn(bytes: Uint8Array): UserFlow {
  const data: unknown = JSON.parse(textOf(bytes));
  const { steps } = (data ?? {}) as { steps?: unknown };
  if (Array.isArray(steps)) {
    if (steps.length === 0 || steps.length > MAX_STEPS)
      throw new Error('A flow has from 1 to 2,000 steps.');
    steps.forEach((step: unknown, at) => {
      try {
        checkedStep(step);
      } catch (error) {
        throw new Error(`Step ${at + 1}: ${messageOf(error)}`, { cause: error });
      }
    });
  }
  return parse(data);
}

/** A recording of Chrome DevTools' Recorder, or one of Handset's. */
export async function readFlow(file: File): Promise<UserFlow> {
  try {
    if (file.size > MAX_FILE_BYTES) throw new Error('It is larger than 4 MiB.');
    return flowIn(new Uint8Array(await file.arrayBuffer()));
  } catch (error) {
    throw new ProblemError('badFlow', `${file.name}: ${messageOf(error)}`);
  }
}
