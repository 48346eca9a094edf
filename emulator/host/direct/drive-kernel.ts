/** Launches a kernel that has neither a host program nor an OpDef, with its arguments taken by name. */
import { translated } from '../../message';
import { ELEMENT_TYPES, readElement, writeElement, type ElementType } from '../../collectives/elements';
import type { Linker } from '../../compiler/emit/link';
import type { Callable } from '../../compiler/model/program';
import { scalarFormat, sizeOf, type ClassType, type Field, type Type } from '../../compiler/model/types';
import { launchKernel } from '../../device/launch';
import type { KernelLaunch } from '../../machine/compiled';
import type { Task } from '../../machine/fiber';
import type { Machine } from '../../machine/machine';
import type { Value } from '../../machine/values';
import { canonicalInt64 } from '../../numbers/int64';
import { enqueueKernelLaunch } from '../acl/launch';
import type { Tensor } from '../aclnn/tensors';
import { finishWork, onDevice, type Driver } from './driver';
import { InputError, readNumbers, requireKnownNames, type DirectRequest } from './request';
import { createInput, createTensor, finishOutputs } from './tensor-data';

type MakeArgument = (machine: Machine, tensors: Map<string, Tensor>) => KernelLaunch['arguments'][number];

/** A value at its place in a struct. */
interface Setting {
  readonly offsetBytes: number;
  readonly type: ElementType;
  readonly value: Value;
}

/** Sets the block count from a launch configuration, which has only inputs. */
const BLOCK_COUNT_NAME = 'blockDim';
const UINT8 = 4;
/** Twice the library's part. */
const WORKSPACE_BYTES = 32 << 20;

/** Throws an `InputError` if the request does not fit the kernel. */
export function driveKernel(kernel: Callable, linker: Linker, request: DirectRequest): Driver {
  const parameters = kernel.definition()?.parameters ?? [];
  requireKnownNames(request, `'${kernel.name}'`, [
    ...new Set([...parameters.map(({ name }) => name), BLOCK_COUNT_NAME]),
  ]);
  const makers = parameters.map(({ name, type }) => bindParameter(name, type, linker, request));
  const missing = parameters.filter((_, index) => !makers[index]);
  if (missing.length > 0) {
    const examples = missing.map(({ name, type }) =>
      type.kind === 'class' || (/tiling/i.test(name) && type.kind === 'pointer')
        ? `${name}.FIELD=VALUE`
        : type.kind === 'pointer'
          ? `'${name}=half[8,2048]'`
          : `${name}=VALUE`,
    );
    throw new InputError(
      translated`There is no 'main', so '${kernel.name}' needs data. Add, for example: --blocks 8 --input ${examples.join(' --input ')}\nGive each result with --output in place of --input.`,
    );
  }
  const blockCount =
    request.blockCount ?? Number(readNumbers(BLOCK_COUNT_NAME, request.values.get(BLOCK_COUNT_NAME) ?? '1')[0]);
  const tilingKey = canonicalInt64(request.tilingKey ?? 0n);
  return (machine, entry) =>
    onDevice(machine, kernel.span, function* (): Task {
      if (!entry) return;
      const tensors = new Map<string, Tensor>();
      const values = makers.map((make) => make?.(machine, tensors) ?? 0);
      const site = { span: kernel.span, arguments: [] };
      enqueueKernelLaunch(
        machine,
        { kernel: entry, blockCount, stream: 0, arguments: values, site, tilingKey },
        launchKernel,
      );
      yield* finishWork(machine);
      const isResult = (name: string): boolean =>
        [...request.outputs, ...request.expectations].some((item) => item.name === name);
      finishOutputs(
        machine,
        request,
        new Map([...tensors].flatMap(([name, tensor]) => (isResult(name) ? [[name, [tensor]]] : []))),
      );
    });
}

/** Undefined when the request has nothing for it. */
function bindParameter(name: string, type: Type, linker: Linker, request: DirectRequest): MakeArgument | undefined {
  const fields = [...request.values].flatMap(([path, text]) =>
    path.startsWith(`${name}.`) ? [{ path: path.slice(name.length + 1), text }] : [],
  );
  if (fields.length > 0) return bindStruct(name, type, fields, linker);
  const text = request.values.get(name);
  const element = elementTypeOf(type);
  if (type.kind !== 'pointer') {
    if (text === undefined || !element) return undefined;
    const [value] = readNumbers(name, text);
    return ({ memory }) => {
      const { address } = memory.allocate(8, 'static');
      writeElement(memory, element, address, value);
      const converted = readElement(memory, element, address);
      return typeof converted === 'bigint' ? canonicalInt64(converted) : converted;
    };
  }
  if (text === 'null') return () => 0;
  const input = request.inputs.find((each) => each.name === name);
  const layout =
    input ?? [...request.outputs, ...request.expectations].find((each) => each.name === name && each.layout)?.layout;
  if (!layout) {
    return /^work_?space/i.test(name) || name === ''
      ? (machine) => createTensor(machine, { typeCode: UINT8, shape: [WORKSPACE_BYTES] }).address
      : undefined;
  }
  return (machine, tensors) => {
    const tensor = input ? createInput(machine, input, request.seed) : createTensor(machine, layout);
    tensors.set(name, tensor);
    return tensor.address;
  };
}

/** Fields that are not named are zero. */
function bindStruct(
  name: string,
  type: Type,
  fields: readonly { path: string; text: string }[],
  linker: Linker,
): MakeArgument {
  const declared = structOf(type);
  // A `GM_ADDR` does not say what it points to, so any struct that the kernel uses will do if it has those fields.
  const candidates = declared ? [declared] : structsUsedBy(linker);
  const fitting = candidates.filter((candidate) => fields.every(({ path }) => findField(candidate, path)));
  const struct = fitting.find(({ info }) => /tiling/i.test(info.qualifiedName)) ?? fitting.at(0);
  if (!struct)
    throw new InputError(
      translated`The kernel has no struct for '${name}' with the fields ${fields.map(({ path }) => path).join(', ')}.`,
    );
  const settings = fields.flatMap(({ path, text }): Setting[] => {
    const field = findField(struct, path);
    const values = readNumbers(`${name}.${path}`, text);
    if (!field || values.length > field.length)
      throw new InputError(translated`${name}.${path} cannot hold ${values.length} values.`);
    return values.map((value, index) => ({
      type: field.type,
      value,
      offsetBytes: field.offsetBytes + index * field.type.sizeBytes,
    }));
  });
  return (machine) => {
    const { memory } = machine;
    const sizeBytes = Math.ceil(sizeOf(struct) / 32) * 32;
    const { address } = createTensor(machine, { typeCode: UINT8, shape: [sizeBytes] });
    for (const setting of settings) writeElement(memory, setting.type, address + setting.offsetBytes, setting.value);
    memory.markWritten(address, sizeBytes);
    return type.kind === 'class' ? memory.bytes(address, sizeOf(struct)).slice() : address;
  };
}

function findField(
  struct: ClassType,
  path: string,
): { offsetBytes: number; type: ElementType; length: number } | undefined {
  let type: Type = struct;
  let offsetBytes = 0;
  for (const name of path.split('.')) {
    const field: Field | undefined =
      type.kind === 'class' ? type.info.layout()?.fields.find((each) => each.name === name) : undefined;
    if (!field || field.bits) return undefined;
    offsetBytes += field.offsetBytes;
    type = field.type;
  }
  const element = elementTypeOf(type.kind === 'array' ? type.element : type);
  return element && { offsetBytes, type: element, length: sizeOf(type) / element.sizeBytes };
}

function structsUsedBy(linker: Linker): ClassType[] {
  const types = linker.routines.flatMap(({ definition, survey }) =>
    definition.isUserCode
      ? [...definition.parameters, ...survey.escaping, ...survey.flows].map((each) => each.type)
      : [],
  );
  return [...new Set(types.flatMap((type) => structOf(type) ?? []))];
}

function structOf(type: Type): ClassType | undefined {
  const target = type.kind === 'pointer' || type.kind === 'reference' ? type.target : type;
  return target.kind === 'class' ? target : undefined;
}

function elementTypeOf(type: Type): ElementType | undefined {
  return Object.values(ELEMENT_TYPES).find(({ format }) => format === scalarFormat(type));
}
