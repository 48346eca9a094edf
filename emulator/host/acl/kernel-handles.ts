/** Launches through a binary and a function handle. No binary is read: the program's own kernels stand in for it. */
import { ELEMENT_TYPES, readElement } from '../../collectives/elements';
import { scalarFormat, sizeOf, type Type } from '../../compiler/model/types';
import { launchKernel } from '../../device/launch';
import type { CompiledFunction, KernelLaunch } from '../../machine/compiled';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { spanOf } from '../../machine/sites';
import { message } from '../../message';
import { canonicalInt64 } from '../../numbers/int64';
import { countRange } from '../../rules/count-range';
import { output64, Refusal, refuse, returningStatus } from './api';
import { requireBuffer } from './buffers';
import { streamForWork } from './devices';
import { HandleKind } from './handles';
import { enqueueKernelLaunch } from './launch';
import { ACL } from './status';

/** The copy of one argument. A placeholder's bytes go to GM, and the kernel gets their address. */
interface Argument {
  address: number;
  sizeBytes: number;
  readonly isPlaceholder?: boolean;
}

const BINARY = new HandleKind<true>('binary', ACL.invalidParameter);
const FUNCTION = new HandleKind<CompiledFunction>('function handle', ACL.invalidParameter);
const ARGUMENTS = new HandleKind<Argument[]>('argument list', ACL.invalidParameter);
const PARAMETER = new HandleKind<Argument>('parameter handle', ACL.invalidParameter);

class KernelsByName {
  readonly addresses = new Map<string, number>();
}

export const kernelHandleNatives: NativeTable = returningStatus({
  __belay_register_kernel({ process, memory }, name, address): void {
    process.state(KernelsByName).addresses.set(memory.readString(name), address);
  },
  aclrtBinaryLoadFromFile: (machine, _path, _options, output) =>
    output64(machine, output, BINARY.create(machine, true)),
  aclrtBinaryUnLoad: (machine, binary) => void BINARY.destroy(machine, binary),
  aclrtBinaryGetFunction(machine, binary, nameAddress, output): void {
    BINARY.resolve(machine, binary);
    const name = machine.memory.readString(nameAddress);
    const kernel =
      machine.process.functionAt(machine.process.state(KernelsByName).addresses.get(name) ?? 0) ??
      machine.fail(
        NOT_EMULATED,
        message`Belay reads no binaries, and found no source for the kernel '${name}'. Add its file.`,
      );
    output64(machine, output, FUNCTION.create(machine, kernel));
  },
  aclrtKernelArgsInit(machine, kernel, output): void {
    FUNCTION.resolve(machine, kernel);
    output64(machine, output, ARGUMENTS.create(machine, []));
  },
  aclrtKernelArgsAppend: (machine, list, address, sizeBytes, output) =>
    append(machine, list, copyOf(machine, address, sizeBytes), output),
  aclrtKernelArgsAppendPlaceHolder: (machine, list, output) =>
    append(machine, list, { address: 0, sizeBytes: 0, isPlaceholder: true }, output),
  aclrtKernelArgsGetPlaceHolderBuffer(machine, _list, parameter, sizeBytes, output): void {
    const { address } = machine.memory.allocate(sizeBytes, 'static');
    Object.assign(PARAMETER.resolve(machine, parameter), { address, sizeBytes });
    output64(machine, output, address);
  },
  aclrtKernelArgsParaUpdate: (machine, _list, parameter, address, sizeBytes) =>
    void Object.assign(PARAMETER.resolve(machine, parameter), copyOf(machine, address, sizeBytes)),
  aclrtKernelArgsFinalize: (machine, list) => void ARGUMENTS.resolve(machine, list),
  aclrtLaunchKernelWithConfig(machine, handle, blockCount, stream, _configuration, list): void {
    const kernel = FUNCTION.resolve(machine, handle);
    const given = ARGUMENTS.resolve(machine, list);
    const { name, parameterTypes } = kernel.callable;
    if (given.length !== parameterTypes.length) {
      const text = message`'${name}' takes ${parameterTypes.length} arguments, but ${given.length} were appended.`;
      refuse(machine, ACL.invalidParameter, countRange, text);
    }
    const { device } = streamForWork(machine, stream);
    const values = given.map((argument, index) => valueOf(machine, argument, parameterTypes[index], device));
    const site = machine.site ?? { span: spanOf(undefined), arguments: [] };
    const status = enqueueKernelLaunch(machine, { kernel, blockCount, stream, arguments: values, site }, launchKernel);
    if (status !== 0) throw new Refusal(status, message`The kernel could not be launched.`);
  },
});

function append(machine: Machine, list: number, argument: Argument, output: number): void {
  ARGUMENTS.resolve(machine, list).push(argument);
  output64(machine, output, PARAMETER.create(machine, argument));
}

function copyOf(machine: Machine, source: number, sizeBytes: number): Argument {
  requireBuffer(machine, ACL.invalidParameter, { name: 'param', address: source, sizeBytes });
  const { address } = machine.memory.allocate(Math.max(sizeBytes, 8), 'static');
  machine.memory.u8.copyWithin(address, source, source + sizeBytes);
  return { address, sizeBytes };
}

function valueOf(
  { memory, site }: Machine,
  argument: Argument,
  type: Type,
  device: number,
): KernelLaunch['arguments'][number] {
  const { address, sizeBytes } = argument;
  if (argument.isPlaceholder) {
    const copy = memory.allocate(sizeBytes, 'global', { device, site }).address;
    memory.u8.copyWithin(copy, address, address + sizeBytes);
    memory.markWritten(copy, sizeBytes);
    return copy;
  }
  if (type.kind === 'class') return memory.bytes(address, sizeOf(type)).slice();
  const element = Object.values(ELEMENT_TYPES).find(({ format }) => format === scalarFormat(type));
  const value = element ? readElement(memory, element, address) : memory.readPointer(address);
  return typeof value === 'bigint' ? canonicalInt64(value) : value;
}
