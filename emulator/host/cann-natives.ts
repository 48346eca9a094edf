import { kernelHcclNatives } from '../collectives/kernel/natives';
import { joinNatives } from '../machine/native';
import { callbackNatives } from './acl/callbacks';
import { descriptorNatives } from './acl/descriptors';
import { deviceNatives } from './acl/device-calls';
import { graphNatives } from './acl/graphs';
import { kernelHandleNatives } from './acl/kernel-handles';
import { memoryNatives } from './acl/memory-calls';
import { platformNatives } from './acl/platform';
import { profilingNatives } from './acl/profiling';
import { reduceAsyncNatives } from './acl/reduce-async';
import { sharingNatives } from './acl/sharing';
import { signalNatives } from './acl/signals';
import { streamNatives } from './acl/stream-calls';
import { virtualMemoryNatives } from './acl/virtual-memory';
import { BUILT_IN_PLANNERS } from './aclnn/built-in';
import { executorNatives, twoPhaseNatives } from './aclnn/executor';
import { tensorNatives } from './aclnn/tensors';
import { collectiveNatives } from './hccl/collective-calls';
import { communicatorNatives } from './hccl/communicator-calls';
import { mpiNatives } from './mpi';

/** Everything that the headers under include/cann declare. */
export const cannNatives = joinNatives(
  deviceNatives,
  memoryNatives,
  virtualMemoryNatives,
  sharingNatives,
  kernelHandleNatives,
  streamNatives,
  signalNatives,
  callbackNatives,
  graphNatives,
  reduceAsyncNatives,
  descriptorNatives,
  platformNatives,
  profilingNatives,
  tensorNatives,
  executorNatives,
  twoPhaseNatives(BUILT_IN_PLANNERS),
  communicatorNatives,
  collectiveNatives,
  kernelHcclNatives,
  mpiNatives,
);
