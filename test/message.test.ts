import { expect, it } from 'vitest';
import { message, translated } from '../emulator/message';

it('makes a noun and its verb singular after a count of 1 only', () => {
  expect([0, 1, 1n, 2, 11].map((count) => translated`${count} bytes were allocated here.`)).toEqual([
    '0 bytes were allocated here.',
    '1 byte was allocated here.',
    '1 byte was allocated here.',
    '2 bytes were allocated here.',
    '11 bytes were allocated here.',
  ]);
});

it('treats each count on its own, also in a nested message', () => {
  expect(translated`${message`Copies ${1} elements`} = ${2} bytes`).toBe('Copies 1 element = 2 bytes');
});

it("leaves verbs and the user's text alone", () => {
  expect(translated`rank ${1} calls ${'{0} bytes, 1 elements'}`).toBe('rank 1 calls {0} bytes, 1 elements');
});
