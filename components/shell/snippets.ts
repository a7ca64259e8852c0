import { ProblemError } from '../../lib/problems';
import { stored } from '../../lib/storage';

export interface Snippet {
  name: string;
  text: string;
}

const MAX_SNIPPETS = 200;
const MAX_LENGTH = 65_536;

const record = stored<Snippet[]>('snippets', 1);

export async function readSnippets(): Promise<Snippet[]> {
  return (await record.read()) ?? [];
}

/** Takes out the one called `old`, and puts in the new one. */
export async function replaceSnippet(
  old: string | undefined,
  snippet: Snippet | undefined,
): Promise<void> {
  await record.update((all = []) => {
    const others = all.filter(({ name }) => name !== old);
    if (!snippet) return others;
    if (others.some(({ name }) => name === snippet.name))
      throw new ProblemError('nameTaken', snippet.name);
    if (others.length >= MAX_SNIPPETS || snippet.name.length + snippet.text.length > MAX_LENGTH)
      throw new ProblemError('tooMuch', 'There may be 200 snippets of 65,536 characters.');
    return [...others, snippet].sort((a, b) => a.name.localeCompare(b.name));
  });
}
