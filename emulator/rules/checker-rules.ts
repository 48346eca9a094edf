import { coreRace } from './core-race';
import { deadStore } from './dead-store';
import { nonInlineFunction } from './non-inline-function';
import { pipeRace } from './pipe-race';
import type { Rule } from './rule';
import { sourceClobbered } from './source-clobbered';
import { uninitializedRead } from './uninitialized-read';
import { unusedMemory } from './unused-memory';

/** The rules about kernels that need more than one instruction to judge. */
export const CHECKER_RULES: readonly Rule[] = [
  coreRace,
  deadStore,
  nonInlineFunction,
  pipeRace,
  sourceClobbered,
  uninitializedRead,
  unusedMemory,
];
