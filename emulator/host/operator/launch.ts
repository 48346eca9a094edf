/** The second phase of a user's operator: lay out the kernel's arguments in GM, and queue it. */
import { writeElement } from '../../collectives/elements';
import type { Span } from '../../compiler/source';
import { launchKernel } from '../../device/launch';
import { GLOBAL_ACCESS, type KernelLaunch } from '../../machine/compiled';
import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { Allocation } from '../../machine/memory';
import { relatedAt, spanOf } from '../../machine/sites';
import { message } from '../../message';
import { outputUnwritten } from '../../rules/output-unwritten';
import { workspaceSize } from '../../rules/workspace-size';
import { POINTER_ACCESS } from '../../runtime/process-events';
import { bytesLeft, requireDeviceBuffer } from '../acl/buffers';
import { DATA_TYPES } from '../acl/data-types';
import { streamForWork } from '../acl/devices';
import { enqueueKernelLaunch } from '../acl/launch';
import { PLATFORM_QUERIES } from '../acl/platform';
import type { Stream } from '../acl/stream';
import { ACLNN, denseStrides, describeShape, type Tensor } from '../aclnn/tensors';
import { cursorOf, walk } from '../aclnn/views';
import { tensorBytes } from './data-types';
import { parametersOf, type Parameter } from './definition';
import type { OperatorPlan } from './plan';

/** For each output whose shape the kernel works out: the number of dimensions, and up to eight of them. */
const SHAPE_RECORD_BYTES = 9 * 8;

/** Returns an `aclError`. */
export function launchOperator(machine: Machine, plan: OperatorPlan, workspace: number, streamHandle: number): number {
  const { definition, launch, tensors } = plan;
  if (!launch) return 0;
  const { kernel, blockCount, tilingKey, data, hcclGroups } = launch;
  const stream = streamForWork(machine, streamHandle);
  const isCaptured = stream.capture !== undefined;
  const staging = new Staging(machine, stream);
  const parameters = parametersOf(definition);
  const values = parameters.map((parameter, index) => staging.pass(parameter, tensors[index]));
  const shapeCount = parameters.filter(({ hasComputedShape }) => hasComputedShape).length;
  if (shapeCount > 0) values.push(staging.store(new Uint8Array(shapeCount * SHAPE_RECORD_BYTES)));

  const systemBytes = PLATFORM_QUERIES.__belay_platform_library_workspace_bytes(machine.chip, 0);
  const { workspaceBytes } = plan;
  const lacksSystemPart = workspaceBytes > 0 && workspaceBytes < systemBytes;
  const systemWorkspace = lacksSystemPart
    ? staging.allocate(systemBytes + workspaceBytes)
    : workspaceBytes && workspace;
  const userWorkspace = systemWorkspace && systemWorkspace + systemBytes;
  values.push(userWorkspace, staging.store(data));

  const { name, span, parameterTypes } = kernel.callable;
  if (parameterTypes.length !== values.length) {
    const text = message`'${name}' has ${parameterTypes.length} parameters, but its OpDef gives it ${values.length}: the inputs, the outputs, the workspace and the tiling data.`;
    machine.fail({ id: 'type', severity: 'error' }, text, { span });
  }

  /** The kernel's part then lies past the end of what the caller allocated. Belay lends it the memory, to go on. */
  const watchWorkspace = (): (() => void)[] =>
    [GLOBAL_ACCESS, POINTER_ACCESS].map((kind) =>
      machine.events.on(kind, ({ address }) => {
        if (address < userWorkspace || address >= userWorkspace + workspaceBytes) return;
        const text = message`The kernel uses its workspace, which starts after the library's ${systemBytes} bytes, but the tiling function asks for only ${workspaceBytes} in all. Add GetLibApiWorkSpaceSize() to that size.`;
        machine.report(workspaceSize, text, {
          ...launch.place,
          severity: 'warning',
          related: relatedAt(machine.site, message`It is used here.`),
        });
      }),
    );
  function* execute(_machine: Machine, request: KernelLaunch): Task {
    for (const prepare of staging.preparations) prepare();
    const stopWatching = lacksSystemPart ? watchWorkspace() : [];
    yield* launchKernel(machine, request);
    for (const stop of stopWatching) stop();
    checkOutputs(machine, plan, values, span);
    // A captured launch may run again.
    if (isCaptured) return;
    for (const allocation of staging.allocations) machine.memory.free(allocation);
  }
  const site = machine.site ?? { span: spanOf(undefined), arguments: [] };
  return enqueueKernelLaunch(
    machine,
    { kernel, blockCount, stream: streamHandle, arguments: values, site, tilingKey, systemWorkspace, hcclGroups },
    execute,
  );
}

/** Bytes that the kernel filled from unwritten data are another rule's business. */
function checkOutputs(
  machine: Machine,
  { definition, tensors }: OperatorPlan,
  addresses: readonly number[],
  span: Span,
): void {
  definition.outputs.forEach(({ name, presence, hasComputedShape }, place) => {
    const index = definition.inputs.length + place;
    const tensor = tensors[index].at(0);
    if (!tensor || presence !== 'required' || hasComputedShape) return;
    const [start, sizeBytes] = [addresses[index], tensorBytes(tensor.typeCode, tensor.shape)];
    const allocation = machine.memory.find(start);
    const end = start + Math.min(sizeBytes, allocation ? bytesLeft(allocation, start) : 0);
    const gaps = [...machine.memory.unwritten.within(start, end)].filter(({ value }) => !value.stored);
    if (gaps.length === 0) return;
    const elementBytes = tensorBytes(tensor.typeCode, [1]);
    const count = Math.ceil(gaps.reduce((sum, gap) => sum + gap.end - gap.start, 0) / elementBytes);
    const first = Math.floor((gaps[0].start - start) / elementBytes);
    const text = message`The kernel never writes ${count} of the ${sizeBytes / elementBytes} elements of ${name} ${describeShape(tensor.shape)}, from element ${first} on. On a device they hold stale data.`;
    machine.report(outputUnwritten, text, { span });
  });
}

/** The GM that the framework itself provides for one launch. */
class Staging {
  readonly allocations: Allocation[] = [];
  /** These run on the stream, just before the kernel. */
  readonly preparations: (() => void)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly stream: Stream,
  ) {}

  allocate(sizeBytes: number): number {
    const allocation = this.machine.memory.allocate(sizeBytes, 'global', {
      device: this.stream.device,
      site: this.machine.site,
    });
    this.allocations.push(allocation);
    return allocation.address;
  }

  /** Kernels read small data in whole datablocks, so it is padded to one. */
  store(bytes: Uint8Array): number {
    const sizeBytes = Math.ceil(bytes.length / 32) * 32;
    const address = this.allocate(sizeBytes);
    this.machine.memory.u8.set(bytes, address);
    this.machine.memory.markWritten(address, sizeBytes);
    return address;
  }

  pass(parameter: Parameter, tensors: readonly Tensor[]): number {
    const addresses = tensors.map((tensor) => this.addressOf(parameter, tensor));
    if (parameter.presence !== 'dynamic') return addresses.at(0) ?? 0;
    // The layout that `ListTensorDesc` reads.
    const records = tensors.flatMap(({ shape }, index) => [
      BigInt(shape.length) | (BigInt(index === 0 ? tensors.length : index) << 32n),
      ...(shape.length > 0 ? shape : [1]).map(BigInt),
    ]);
    const words = BigUint64Array.from([BigInt((1 + records.length) * 8), ...records, ...addresses.map(BigInt)]);
    return this.store(new Uint8Array(words.buffer));
  }

  private addressOf({ name, hostForm, initialValue, isMadeContiguous }: Parameter, tensor: Tensor): number {
    const { machine } = this;
    const { memory } = machine;
    const { typeCode, shape, stridesElements } = tensor;
    const sizeBytes = tensorBytes(typeCode, shape);
    const address = tensor.address + tensorBytes(typeCode, [tensor.offsetElements]);
    if (hostForm !== undefined && memory.find(address)?.kind !== 'global')
      return this.store(memory.bytes(address, sizeBytes).slice());
    // Kernels are told of an overrun where they make it, so only the start is checked here.
    requireDeviceBuffer(
      machine,
      ACLNN.invalidParameter,
      { name, address, sizeBytes: Math.min(sizeBytes, 1) },
      this.stream,
    );
    const type = DATA_TYPES.get(typeCode);
    if (!type) return address;
    if (initialValue !== undefined) {
      requireDeviceBuffer(machine, ACLNN.invalidParameter, { name, address, sizeBytes }, this.stream);
      this.preparations.push(() => {
        for (let at = address; at < address + sizeBytes; at += type.part.sizeBytes)
          writeElement(memory, type.part, at, initialValue);
        memory.markWritten(address, sizeBytes);
      });
    }
    const isDense = denseStrides(shape).every((stride, axis) => shape[axis] === 1 || stride === stridesElements[axis]);
    if (isDense || !isMadeContiguous || sizeBytes === 0) return address;
    const copy = this.allocate(sizeBytes);
    const cursor = cursorOf(tensor);
    this.preparations.push(() => {
      let next = copy;
      walk(shape, [cursor], ([element]) => {
        memory.u8.copyWithin(next, element, element + type.sizeBytes);
        next += type.sizeBytes;
      });
      memory.markWritten(copy, sizeBytes);
    });
    return copy;
  }
}
