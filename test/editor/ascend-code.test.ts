import { expect, it } from 'vitest';
import { mayBeAscendCode } from '../../client/ascend-code';

it.each([
  ['ascendc', ''],
  ['cpp', '#include "kernel_operator.h"'],
  ['cpp', '__aicore__ inline void Compute();'],
  ['cpp', '#include <hccl/hccl.h>'],
  ['cpp', '#include "register/op_def_registry.h"'],
  ['c', '#include "acl/acl.h"'],
  ['python', 'from npu_bridge.npu_init import *'],
])('starts the server for %s: %s', (languageId, text) => {
  expect(mayBeAscendCode(languageId, text)).toBe(true);
});

it.each([
  ['cpp', '#include <sys/acl.h>\nvoid sortAscending();'],
  ['cpp', '__global__ void cudaKernel(float* x);'],
  ['python', 'import tensorflow as tf'],
  ['markdown', '#include "kernel_operator.h"'],
])('stays idle for %s: %s', (languageId, text) => {
  expect(mayBeAscendCode(languageId, text)).toBe(false);
});
