/** A file of its own, and so a process of its own, since the loops are assembled once. */
import { expect, it } from 'vitest';
import { hasRelaxedSimd } from '../../emulator/simd/wasm';
import { tuneEngine } from '../../server/cli/engine';
import { expectSameBitsAsReference } from './simd-trials';

it('gives the same bits with the fused multiply-adds that the command line turns on', () => {
  tuneEngine('run');
  expect(hasRelaxedSimd()).toBe(true);
  expectSameBitsAsReference();
});
