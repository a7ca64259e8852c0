import { vi } from 'vitest';

/** Resolves with the first truthy result. Unlike `expect.poll`, it works in hooks too. */
export function until<T>(condition: () => T | Promise<T>, timeout = 30_000) {
  return vi.waitFor(
    async () => {
      const result = await condition();
      if (!result) throw new Error(`Still false: ${condition}`);
      return result;
    },
    { timeout, interval: 50 },
  );
}
