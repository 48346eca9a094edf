/** Runs the routines of instructions/routines/: loads what they read as doubles, and stores what they compute. */
import { decodeRoutine, regionFootprint, type DecodedRoutine } from '../instructions/decode/routine';
import type { Operand } from '../instructions/instruction';
import type { Region, Routine } from '../instructions/routines/routine';
import { matrix } from '../instructions/routines/routine';
import { byNativeName } from '../instructions/routines/routines';
import type { Machine } from '../machine/machine';
import type { Unwritten } from '../machine/memory';
import type { NativeTable } from '../machine/native';
import { lowWord } from '../numbers/int64';
import { coreOf, type Core } from './core';
import { loadLanes, storeLanes } from './elements';
import { issue } from './issue';
import { isSaturating, largestOf, saturate } from './overflow';
import { findUnwritten, markWritten, readBy } from './unwritten';

const NO_ELEMENTS = new Float64Array(0);
/** Only strides of 0 let a call that stays within UB touch more. */
const MAX_ELEMENTS = 2 ** 24;

class ResultRegister {
  results: readonly number[] = [];
}

type Elements = Record<string, Float64Array>;

function forEachRun(
  { address, type }: Operand,
  { rows, stride, runs, lastRuns = runs }: Region,
  elements: Float64Array,
  visit: (address: number, run: Float64Array) => void,
): void {
  for (let row = 0, done = 0; row < rows && done < elements.length; row++) {
    const ranges = row === rows - 1 ? lastRuns : runs;
    for (let i = 0; i < ranges.length; i += 2) {
      visit(address + ((row * stride + ranges[i]) * type.bits) / 8, elements.subarray(done, (done += ranges[i + 1])));
    }
  }
}

function countOf({ rows, runs, lastRuns = runs }: Region): number {
  const [each, last] = [runs, lastRuns].map((ranges) => ranges.reduce((sum, value, i) => sum + (i % 2) * value, 0));
  return rows > 0 ? Math.max(0, (rows - 1) * each + last) : 0;
}

/** `filler` stands for the elements that hold no data, if there are any. */
function load(core: Core, routine: Routine, { operands, uses = {} }: DecodedRoutine, filler?: number): Elements {
  const { memory } = core;
  const elements: Elements = {};
  for (const name of routine.parameters) elements[name] = NO_ELEMENTS;
  for (const operand of operands) {
    const { role, type, access } = operand;
    const use = uses[role];
    if (!use) continue;
    elements[role] = new Float64Array(countOf(use));
    if (access === 'write') continue;
    const size = type.bits / 8;
    forEachRun(operand, use, elements[role], (address, run) => {
      loadLanes(memory, type, address, run.length, run);
      if (filler === undefined) return;
      for (const { start, end } of memory.unwritten.within(
        Math.floor(address),
        Math.ceil(address + run.length * size),
      )) {
        run.fill(filler, Math.max(0, Math.floor((start - address) / size)), Math.ceil((end - address) / size));
      }
    });
  }
  return elements;
}

function store(core: Core, operand: Operand, region: Region, elements: Float64Array): void {
  const { type } = operand;
  if (isSaturating(core, type)) elements.forEach((value, i) => (elements[i] = saturate(value, largestOf(type))));
  forEachRun(operand, region, elements, (address, run) => storeLanes(core.memory, type, address, run.length, run));
  markWritten(core, operand);
}

/** A result holds no data if it is NaN only because the missing elements of the sources were taken as NaN. */
function markGaps(core: Core, operand: Operand, region: Region, results: Float64Array[], origin: Unwritten): void {
  const [tainted, clean] = results;
  const size = operand.type.bits / 8;
  const isGap = tainted.map((value, i) => Number(Number.isNaN(value) && !Number.isNaN(clean[i])));
  forEachRun(operand, region, isGap, (address, run) => {
    for (let start = run.indexOf(1); start >= 0;) {
      const next = run.indexOf(0, start);
      const end = next < 0 ? run.length : next;
      core.memory.unwritten.set(Math.ceil(address + start * size), Math.floor(address + end * size), origin);
      start = run.indexOf(1, end);
    }
  });
}

function canCompute({ operands, uses }: DecodedRoutine): boolean {
  const counts = operands.map(({ role }) => countOf(uses?.[role] ?? matrix(0, 0)));
  const isInside = ({ footprint, safeBytes }: Operand): boolean => (footprint?.extentBytes ?? 0) <= safeBytes;
  return counts[0] > 0 && Math.max(...counts) <= MAX_ELEMENTS && operands.every(isInside);
}

function run(core: Core, routine: Routine, list: number): void {
  const decoded = core.kind === 'cube' ? undefined : decodeRoutine(routine, core, list);
  if (!decoded) return;
  const { operands, uses = {}, call } = decoded;
  if (!canCompute(decoded)) {
    if (operands[0] && uses[operands[0].role]?.isUpperBound) core.state(ResultRegister).results = [];
    issue(core, decoded);
    return;
  }

  // How much is written may depend on the data, so the results come before the checks.
  const origin = operands.map((operand) => operand.access !== 'write' && findUnwritten(core, operand)).find(Boolean);
  const elements = load(core, routine, decoded, origin ? NaN : undefined);
  const { writtenCount = 0, results } = routine.compute(elements, call) ?? {};
  const clean = origin ? load(core, routine, decoded, 1) : undefined;
  if (clean) routine.compute(clean, call);
  if (results) core.state(ResultRegister).results = results;
  const outputs = operands.flatMap((operand) => {
    const use = uses[operand.role];
    if (!use || use.access === 'read') return [];
    const region = use.isUpperBound ? matrix(1, writtenCount) : use;
    operand.footprint ??= regionFootprint(region, operand.type);
    return [{ operand, region }];
  });
  if (!issue(core, decoded)) return;
  for (const { operand, region } of outputs) {
    const { role } = operand;
    store(core, operand, region, elements[role]);
    if (origin && clean) markGaps(core, operand, region, [elements[role], clean[role]], readBy(core)(origin));
  }
}

export const routineNatives: NativeTable = {
  ...byNativeName((routine) => (machine: Machine, list: number) => run(coreOf(machine), routine, list)),

  __belay_mask_counter(machine: Machine): number {
    const { isCounterMode, mask } = coreOf(machine).registers;
    return isCounterMode && mask ? lowWord(mask.low) : -1;
  },

  /** The scalar unit waits for the vector unit to fill the register. */
  __belay_routine_result(machine: Machine, index: number): number {
    const core = coreOf(machine);
    core.order('V', 'S');
    return core.state(ResultRegister).results[index] ?? 0;
  },
};
