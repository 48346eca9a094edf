/** Reads the list of arguments that basic/routine.h builds. */
import { countRange } from '../../rules/count-range';
import { elementTypeOf, FLOAT, type ElementType } from '../element-types';
import { contiguousFootprint, repeatedFootprint, type Footprint } from '../footprint';
import type { Instruction, Known, Operand } from '../instruction';
import { FULL_MASK, type Runs } from '../mask';
import type { Call, Region, Routine, TensorUse } from '../routines/routine';
import { byNativeName } from '../routines/routines';
import { localOperand, readField, type DecodeContext, type Decoders } from './context';

/** Offsets in bytes within `Argument`, and the values of its `Kind`. */
const ARGUMENT = { tensor: 0, value: 8, type: 16, size: 24 } as const;
const ABSENT = -2;
const NUMBER = -1;

export interface DecodedRoutine extends Instruction {
  readonly call: Call;
  /** Undefined when a number is unknown, or the call has a problem. */
  readonly uses: Partial<Record<string, TensorUse>> | undefined;
}

export function decodeRoutine(routine: Routine, context: DecodeContext, list: Known): DecodedRoutine | undefined {
  if (list === undefined) return undefined;
  const values: Record<string, number> = {};
  const types: Record<string, ElementType> = {};
  const places = new Map<string, [tensor: Known, argumentIndex: number]>();
  let type: ElementType | undefined;
  let isKnown = true;
  let argumentIndex = 0;
  for (const [index, name] of routine.parameters.entries()) {
    const argument = list + index * ARGUMENT.size;
    const kind = readField(context, argument, ARGUMENT.type, 'i32');
    if (kind === undefined) return undefined;
    const value = readField(context, argument, ARGUMENT.value, 'f64');
    isKnown &&= value !== undefined;
    values[name] = value ?? 0;
    types[name] = kind > NUMBER ? elementTypeOf(kind) : (type ?? FLOAT);
    type ??= types[name];
    if (kind > NUMBER) places.set(name, [readField(context, argument, ARGUMENT.tensor, 'pointer'), argumentIndex]);
    if (kind !== ABSENT) argumentIndex++;
  }

  const call: Call = { values, types, tensors: new Set(places.keys()), chip: context.chip };
  const problem = isKnown ? routine.problem?.(call) : undefined;
  if (problem) context.report(countRange, problem);
  const uses = isKnown && !problem ? routine.uses(call) : undefined;
  const operands: Operand[] = [];
  for (const [name, [tensor, position]] of places) {
    const use = uses?.[name];
    if (!use) continue;
    const operand = localOperand(context, tensor, name, position, use.type ?? types[name], use.access);
    operand.alignBytes = use.alignBytes ?? operand.alignBytes;
    if (!use.isUpperBound) operand.footprint = regionFootprint(use, operand.type);
    operands.push(operand);
  }
  if (!routine.keepsMask) context.registers = { ...context.registers, mask: FULL_MASK, isCounterMode: false };
  const sourceType = routine.sourceType === undefined ? undefined : types[routine.sourceType];
  return { api: routine.api, pipe: 'V', operands, type, sourceType, flow: 'other', call, uses };
}

export function regionFootprint({ rows, stride, runs, lastRuns = runs }: Region, { bits }: ElementType): Footprint {
  if (runs.length === 2 && runs[1] <= 0) return contiguousFootprint(0);
  const inBytes = (elements: Runs): Runs => elements.map((count) => Math.ceil((count * bits) / 8));
  return repeatedFootprint(rows, Math.floor((stride * bits) / 8), inBytes(runs), inBytes(lastRuns));
}

export const ROUTINE_DECODERS: Decoders = byNativeName(
  (routine) => (context: DecodeContext, list: Known) => decodeRoutine(routine, context, list),
);
