/** The two phases of every aclnn operator: plan and ask for a workspace, then queue the work. */
import type { CallSite } from '../../compiler/model/ir';
import type { Machine } from '../../machine/machine';
import type { Memory } from '../../machine/memory';
import type { NativeTable } from '../../machine/native';
import { relatedAt } from '../../machine/sites';
import { message } from '../../message';
import { missingExecutor, workspaceSize } from '../../rules/workspace-size';
import { output64, refuse, returningStatus, returningValue, type StatusCalls } from '../acl/api';
import { bytesLeft, checkWritten, findAllocation, requireDeviceBuffer } from '../acl/buffers';
import { elementCount } from '../acl/descriptors';
import { streamForWork } from '../acl/devices';
import { HandleKind } from '../acl/handles';
import { Hazards } from '../acl/hazards';
import type { Stream } from '../acl/stream';
import { ACLNN, TENSOR, type Tensor } from './tensors';
import { cursorOf, spannedBytes, typeOf, walk } from './views';

/** What the first phase of a built-in operator decides. */
export interface Plan {
  readonly workspaceBytes: number;
  /** By parameter name. */
  readonly inputs: Readonly<Record<string, Tensor>>;
  readonly output: Tensor;
  /** Gets the tensors as they were when the second phase was called. */
  compute(memory: Memory, inputs: readonly Tensor[], output: Tensor): void;
}

/** Takes the arguments that precede `workspaceSize` and `executor`. */
export type Planner = (machine: Machine, ...values: number[]) => Plan;

interface Executor {
  readonly name: string;
  readonly site: CallSite | undefined;
  readonly workspaceBytes: number;
  /** A pointer, for an operator that is written in C++. */
  readonly plan: Plan | number;
  isRepeatable: boolean;
}

const EXECUTOR = new HandleKind<Executor>('executor', ACLNN.nullPointer, ACLNN.invalidParameter);

export const executorNatives: NativeTable = {
  ...returningStatus({
    aclSetAclOpExecutorRepeatable: (machine, handle) => void (EXECUTOR.resolve(machine, handle).isRepeatable = true),
    aclDestroyAclOpExecutor: (machine, handle) => void EXECUTOR.destroy(machine, handle),
    aclSetTensorAddr: setTensorAddress,
    aclSetInputTensorAddr: setTensorAddress,
    aclSetOutputTensorAddr: setTensorAddress,
    __belay_start_executor(machine, name, workspace, workspaceBytes, handle, stream, output): void {
      const { plan } = start(
        machine,
        machine.memory.readString(name),
        workspace,
        workspaceBytes,
        handle,
        streamForWork(machine, stream),
      );
      if (typeof plan === 'number') output64(machine, output, plan);
    },
  }),
  ...returningValue(0, {
    __belay_create_executor: (machine, name, workspaceBytes, plan) =>
      create(machine, machine.memory.readString(name), workspaceBytes, plan),
  }),
};

/** Makes both functions of each operator. The keys are the names of the second: `aclnnAdd`. */
export function twoPhaseNatives(planners: Readonly<Record<string, Planner>>): NativeTable {
  const calls: Record<string, StatusCalls[string]> = {};
  for (const [name, planner] of Object.entries(planners)) {
    calls[`${name}GetWorkspaceSize`] = (machine, ...values): void => {
      const [sizeOutput, executorOutput] = values.slice(-2);
      const plan = planner(machine, ...values.slice(0, -2));
      output64(machine, sizeOutput, plan.workspaceBytes, ACLNN.nullPointer);
      output64(machine, executorOutput, create(machine, name, plan.workspaceBytes, plan), ACLNN.nullPointer);
    };
    calls[name] = (machine, workspace, workspaceBytes, handle, streamHandle): void => {
      const stream = streamForWork(machine, streamHandle);
      const { plan } = start(machine, name, workspace, workspaceBytes, handle, stream);
      if (typeof plan !== 'number') submit(machine, name, plan, stream, workspace);
    };
  }
  return returningStatus(calls);
}

function create(machine: Machine, name: string, workspaceBytes: number, plan: Executor['plan']): number {
  return EXECUTOR.create(machine, { name, site: machine.site, workspaceBytes, plan, isRepeatable: false });
}

function start(
  machine: Machine,
  name: string,
  workspace: number,
  givenBytes: number,
  handle: number,
  stream: Stream,
): Executor {
  if (handle === 0) refuse(machine, ACLNN.nullPointer, workspaceSize, missingExecutor(name));
  const executor = EXECUTOR.resolve(machine, handle);
  const details = { related: relatedAt(executor.site, message`The first phase was here.`) };
  if (executor.name !== name) {
    refuse(
      machine,
      ACLNN.invalidParameter,
      workspaceSize,
      message`${name} is given an executor from ${executor.name}GetWorkspaceSize.`,
      details,
    );
  }
  const { workspaceBytes } = executor;
  if (workspaceBytes > 0) {
    const allocatedBytes =
      workspace && bytesLeft(findAllocation(machine, ACLNN.invalidParameter, 'workspace', workspace), workspace);
    if (Math.min(givenBytes, allocatedBytes) < workspaceBytes) {
      const text = message`${name} needs a workspace of ${workspaceBytes} bytes, but is given a size of ${givenBytes} and ${allocatedBytes} allocated bytes. Allocate what the first phase asks for.`;
      refuse(machine, ACLNN.invalidParameter, workspaceSize, text, details);
    }
    requireDeviceBuffer(
      machine,
      ACLNN.invalidParameter,
      { name: 'workspace', address: workspace, sizeBytes: workspaceBytes },
      stream,
    );
  }
  if (!executor.isRepeatable) EXECUTOR.destroy(machine, handle);
  return executor;
}

function submit(machine: Machine, name: string, plan: Plan, stream: Stream, workspace: number): void {
  const { memory } = machine;
  const inputs = Object.values(plan.inputs).map((tensor) => ({ ...tensor }));
  const output = { ...plan.output };
  const names = [...Object.keys(plan.inputs), 'out'];
  const buffers = [...inputs, output].map((tensor, index) => ({
    name: names[index],
    ...spannedBytes(tensor),
    isDense: spannedBytes(tensor).sizeBytes === elementCount(tensor.shape) * typeOf(tensor).sizeBytes,
  }));
  for (const buffer of buffers) requireDeviceBuffer(machine, ACLNN.invalidParameter, buffer, stream);
  stream.submit((target) => {
    const work = target.perform(name, (self) => {
      for (const buffer of buffers.slice(0, -1)) if (buffer.isDense) checkWritten(machine, self, buffer);
      plan.compute(memory, inputs, output);
      const { address, sizeBytes, isDense } = buffers[inputs.length];
      if (isDense) memory.markWritten(address, sizeBytes);
      else walk(output.shape, [cursorOf(output)], ([element]) => memory.markWritten(element, typeOf(output).sizeBytes));
    });
    // The gaps of a strided view may rightly be in other use, so only dense tensors are compared.
    const hazards = machine.state(Hazards);
    buffers.forEach(
      (buffer, index) => buffer.isDense && hazards.record(work, index < inputs.length ? 'reads' : 'writes', [buffer]),
    );
    if (plan.workspaceBytes > 0)
      hazards.record(work, 'writes', [{ address: workspace, sizeBytes: plan.workspaceBytes }]);
  });
}

function setTensorAddress(machine: Machine, executor: number, _index: number, tensor: number, address: number): void {
  EXECUTOR.resolve(machine, executor);
  TENSOR.resolve(machine, tensor).address = address;
}
