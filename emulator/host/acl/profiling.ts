/** Belay records no profile. These calls exist so that programs which bracket their work with them run unchanged. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { output32, returningStatus, succeeding } from './api';

class ProfilingIds {
  rangeCount = 0;
  readonly byText = new Map<string, number>();
}

export const profilingNatives: NativeTable = {
  ...succeeding(
    'aclprofInit',
    'aclprofFinalize',
    'aclprofDestroyConfig',
    'aclprofSetConfig',
    'aclprofStart',
    'aclprofStop',
  ),
  ...succeeding(
    'aclprofDestroyStepInfo',
    'aclprofGetStepTimestamp',
    'aclprofDestroyStamp',
    'aclprofSetStampTraceMessage',
  ),
  ...succeeding(
    'aclprofMark',
    'aclprofMarkEx',
    'aclprofPush',
    'aclprofPop',
    'aclprofRangeStop',
    'aclprofRangePushEx',
    'aclprofRangePop',
  ),
  ...returningStatus({
    aclprofRangeStart: (machine, _stamp, output) => output32(machine, output, ++machine.state(ProfilingIds).rangeCount),
  }),
  aclprofCreateConfig: createToken,
  aclprofCreateStepInfo: createToken,
  aclprofCreateStamp: createToken,
  aclprofStr2Id(machine, address: number): number {
    const { byText } = machine.state(ProfilingIds);
    const text = machine.memory.readString(address);
    const id = byText.get(text) ?? byText.size + 1;
    byText.set(text, id);
    return id;
  },
};

function createToken(machine: Machine): number {
  return machine.memory.allocate(1, 'static').address;
}
