/** What tiling functions call, and how a kernel reads their result. */
import type { Chip } from '../../machine/chips';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { message } from '../../message';
import { canonicalInt64, type Int64 } from '../../numbers/int64';
import { tilingInvalid } from '../../rules/tiling-invalid';
import { bytesLeft } from '../acl/buffers';
import { vectorCoreCount } from '../acl/platform';
import { outOfBounds } from '../acl/shared-rules';
import { formatArguments } from '../libc/format';
import { FORMAT_NAMES, GRAPH_TYPES, graphTypeName } from './data-types';
import { encodeKey, readDeclaration } from './template-keys';
import type { CallSite } from '../../compiler/model/ir';

/** What the host function that a fiber is running has done so far. */
export class HostFunctionState {
  errors: { readonly text: string; readonly site: CallSite | undefined }[] = [];
  /** The buffer of each tiling object that was given one with `SetDataPtr`. */
  readonly buffers = new Map<number, number>();
}

class Texts {
  readonly addresses = new Map<string, number>();
}

const SHORT_NAMES: Readonly<Record<Chip['family'], string>> = {
  '910': 'Ascend910',
  '310P': 'Ascend310P',
  A2: 'Ascend910B',
  A3: 'Ascend910_93',
  '310B': 'Ascend310B',
};

export const tilingNatives: NativeTable = {
  __belay_data_type_bits: (_machine: Machine, type: number) => GRAPH_TYPES.get(type)?.bits ?? 0,
  __belay_data_type_name: (machine: Machine, type: number) => addressOfText(machine, graphTypeName(type)),
  __belay_format_name: (machine: Machine, format: number) =>
    addressOfText(machine, FORMAT_NAMES.get(format) ?? 'RESERVED'),
  __belay_platform_resource(machine: Machine, _section: number, key: number): number {
    const value = platformResources(machine.chip).get(machine.memory.readString(key));
    return value === undefined ? 0 : addressOfText(machine, String(value));
  },
  __belay_operator_error(machine: Machine, format: number, values: number): void {
    const text = formatArguments(machine, format, values).trim();
    machine.fiber.state(HostFunctionState).errors.push({ text, site: machine.site });
  },

  __belay_save_tiling(
    machine: Machine,
    tiling: number,
    sizeBytes: number,
    buffer: number,
    capacityBytes: number,
  ): void {
    if (sizeBytes > capacityBytes) {
      const text = message`The tiling data takes ${sizeBytes} bytes, but the buffer's capacity is given as ${capacityBytes}, so nothing is saved.`;
      return machine.report(tilingInvalid, text);
    }
    copyTiling(machine, buffer, tiling, sizeBytes);
  },
  __belay_bind_tiling(machine: Machine, tiling: number, buffer: number): void {
    machine.fiber.state(HostFunctionState).buffers.set(tiling, buffer);
  },
  __belay_flush_tiling(machine: Machine, tiling: number, sizeBytes: number): number {
    const buffer = machine.fiber.state(HostFunctionState).buffers.get(tiling);
    if (buffer) copyTiling(machine, buffer, tiling, sizeBytes);
    return sizeBytes;
  },
  __belay_template_key(machine: Machine, declaration: number, list: number, count: number): Int64 {
    const { memory } = machine;
    const parameters = readDeclaration(memory.readString(declaration));
    const values = Array.from({ length: count }, (_, index) => memory.readPointer(list + index * 8));
    if (values.length !== parameters.length) {
      const text = message`The key is made from ${values.length} values, but ASCENDC_TPL_ARGS_DECL declares ${parameters.length} parameters.`;
      machine.fail(tilingInvalid, text);
    }
    for (const [index, { name, values: allowed }] of parameters.entries()) {
      if (allowed.includes(values[index])) continue;
      machine.fail(tilingInvalid, message`ASCENDC_TPL_ARGS_DECL does not list the value ${values[index]} for ${name}.`);
    }
    return canonicalInt64(encodeKey(parameters, values));
  },

  __belay_tiling_key: ({ fiber }: Machine) => fiber.core?.grid.launch.tilingKey ?? 0,
  /** A kernel may load the struct of one key before it knows that it has another's, so a short buffer is no fault. */
  __belay_load_tiling(machine: Machine, destination: number, tiling: number, sizeBytes: number): void {
    const { memory } = machine;
    const allocation = memory.find(tiling);
    if (!allocation || allocation.sizeBytes === 0) {
      const text = message`The kernel reads ${sizeBytes} bytes of tiling data, but is given none. A tiling function must call SaveToBuffer and SetDataSize, or GetTilingData.`;
      return machine.fail(tilingInvalid, text);
    }
    memory.u8.fill(0, destination, destination + sizeBytes);
    memory.u8.copyWithin(destination, tiling, tiling + Math.min(sizeBytes, bytesLeft(allocation, tiling)));
  },
};

function copyTiling(machine: Machine, buffer: number, tiling: number, sizeBytes: number): void {
  const { memory } = machine;
  const allocation = memory.find(buffer);
  if (!allocation || bytesLeft(allocation, buffer) < sizeBytes) {
    machine.fail(outOfBounds, message`The ${sizeBytes} bytes of tiling data do not fit in the buffer.`);
  }
  memory.u8.copyWithin(buffer, tiling, tiling + sizeBytes);
  memory.markWritten(buffer, sizeBytes);
}

function addressOfText(machine: Machine, text: string): number {
  const { addresses } = machine.state(Texts);
  const address = addresses.get(text) ?? machine.memory.allocateString(text);
  addresses.set(text, address);
  return address;
}

function platformResources(chip: Chip): ReadonlyMap<string, string | number> {
  return new Map<string, string | number>([
    ['SoC_version', chip.socVersion],
    ['Short_SoC_version', SHORT_NAMES[chip.family]],
    ['NpuArch', chip.npuArchitecture],
    ['ai_core_cnt', chip.coreCount],
    ['cube_core_cnt', chip.coreCount],
    ['vector_core_cnt', vectorCoreCount(chip)],
    ['core_type_list', chip.hasSplitCores ? 'CubeCore,VectorCore' : 'AiCore'],
    ['l2_size', chip.l2Bytes],
    ['l1_size', chip.l1Bytes],
    ['l0_a_size', chip.l0aBytes],
    ['l0_b_size', chip.l0bBytes],
    ['l0_c_size', chip.l0cBytes],
    ['ub_size', chip.ubBytes],
    ['cube_freq', chip.megahertz],
  ]);
}
