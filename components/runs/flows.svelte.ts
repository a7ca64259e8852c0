import type { UserFlow } from '@puppeteer/replay';
import { ProblemError } from '../../lib/problems';
import { stored } from '../../lib/storage';

export interface SavedFlow {
  id: string;
  flow: UserFlow;
}

const MAX_FLOWS = 500;

const record = stored<SavedFlow[]>('flows', 1);

/** The user's flows. Each change is stored at once. */
export class Flows {
  all = $state.raw<SavedFlow[]>([]);

  async load(): Promise<void> {
    this.all = (await record.read()) ?? [];
  }

  async put(saved: SavedFlow): Promise<void> {
    await record.update((all = []) => {
      if (all.some(({ id }) => id === saved.id))
        return all.map((each) => (each.id === saved.id ? saved : each));
      if (all.length >= MAX_FLOWS) throw new ProblemError('tooMuch', 'There may be 500 flows.');
      return [...all, saved];
    });
    await this.load();
  }

  /** Of what is stored, which another window may have changed. */
  async change(id: string, changes: Partial<UserFlow>): Promise<void> {
    await record.update((all = []) =>
      all.map((each) => (each.id === id ? { id, flow: { ...each.flow, ...changes } } : each)),
    );
    await this.load();
  }

  async remove(id: string): Promise<void> {
    await record.update((all = []) => all.filter((each) => each.id !== id));
    await this.load();
  }
}
