import { expect, test } from 'vitest';
import { compare } from './measure';

test('the sides take turns, the first round is dropped, and a miss is a miss', async () => {
  let order = '';
  const side = (letter, samples) => async () => {
    order += letter;
    return samples.shift();
  };
  const row = await compare({
    target: 1.5,
    rounds: 3,
    measure: side('m', [999, 30, 10, 20]),
    baseline: side('b', [1, 10, 10, 10]),
  });
  expect(order).toBe('bmmbbmmb');
  expect(row).toMatchObject({ value: 20, spread: [15, 25], baseline: 10, ratio: 2, met: false });
});
