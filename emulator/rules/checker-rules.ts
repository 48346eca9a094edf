import type { Rule } from './rule';
import { sourceClobbered } from './source-clobbered';
import { uninitializedRead } from './uninitialized-read';

/** The rules about kernels that need more than one instruction to judge. */
export const CHECKER_RULES: readonly Rule[] = [sourceClobbered, uninitializedRead];
