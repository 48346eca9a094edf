/** The one path that every instruction takes: decode, check, announce, execute. */
import type { DecodeContext, Decoder } from '../instructions/decode/context';
import { isUnbroken } from '../instructions/footprint';
import type { Instruction, Operand } from '../instructions/instruction';
import type { Native } from '../machine/native';
import { checkInstruction } from '../rules/instruction-rules';
import { reservedUb } from '../rules/reserved-ub';
import { usedUbBytes } from './buffers';
import { coreOf, type Core } from './core';
import { RecentCall, Recorder } from './recent-calls';
import { markWritten } from './unwritten';

/** Does an instruction's work, and says which of the bytes that it writes hold data (see unwritten.ts). */
export type Execute<Values extends unknown[] = []> = (core: Core, instruction: Instruction, ...values: Values) => void;

/** Settles once what stays the same when a call is repeated. The work must look up the operands' addresses itself. */
export type Prepare<Values extends unknown[] = []> = (
  core: Core,
  instruction: Instruction,
  ...values: Values
) => () => void;

/** Makes the native of an instruction. `execute` also gets the native's arguments, for its scalars. */
export function instruction<Decode extends Decoder>(decode: Decode, execute?: Execute<ValuesOf<Decode>>): Native {
  return preparedInstruction(
    decode,
    (...call) =>
      () =>
        execute?.(...call),
  );
}

export function preparedInstruction<Decode extends Decoder>(
  decode: Decode,
  prepare: Prepare<ValuesOf<Decode>>,
): Native {
  const issueAnew = (core: Core, values: never[]): void => {
    const recorder = new Recorder(core);
    const decoded = decode(recorder, ...values);
    if (!decoded || !issue(core, decoded)) return;
    const work = (prepare as Prepare<never[]>)(core, decoded, ...values);
    if (recorder.isRepeatable(decoded)) core.recentCalls.add(new RecentCall(prepare, values, recorder, decoded, work));
    work();
  };
  return (machine, ...values) => {
    const core = coreOf(machine);
    const call = core.recentCalls.repeat(prepare, values);
    if (!call) return issueAnew(core, values);
    if (call.instruction.usesScratch) checkScratch(core, call.instruction);
    announce(core, call.instruction);
    call.work();
  };
}

type ValuesOf<Decode> = Decode extends (context: DecodeContext, ...values: infer Values) => unknown ? Values : never;

/** Returns whether the instruction is to be executed: it is this core's, and all that it touches is real memory. */
export function issue(core: Core, decoded: Instruction): boolean {
  if (!isForCore(core, decoded)) return false;
  if (core.isChecked) checkInstruction(decoded, core);
  if (decoded.usesScratch) checkScratch(core, decoded);
  announce(core, decoded);
  if (decoded.operands.every(isSafe)) return true;
  // It has been reported, and its missing results should not be as well.
  for (const operand of decoded.operands) if (operand.access !== 'read' && isSafe(operand)) markWritten(core, operand);
  return false;
}

function checkScratch(core: Core, { api }: Instruction): void {
  reservedUb.check({ apiName: api.name, usedBytes: usedUbBytes(core) }, core);
}

export function announce(core: Core, decoded: Instruction): void {
  const { issued } = core;
  if (issued.isObserved) issued.emit({ core, instruction: decoded });
  for (const operand of decoded.operands) if (operand.space === 'GM') announceGlobalAccess(core, operand);
}

/** Both kinds of core run the whole of a mixed kernel, and each skips the work of the other. */
function isForCore({ kind, grid, isMatmulClient }: Core, { pipe, operands, isDelegated }: Instruction): boolean {
  if (kind === 'cube') return pipe !== 'V' && !operands.some(({ space }) => space === 'UB');
  if (kind === 'unified' || grid.shape?.cubeCount === 0 || isDelegated) return true;
  if (pipe === 'M' || pipe === 'MTE1' || pipe === 'FIX') return false;
  return pipe !== 'MTE2' || isMatmulClient || operands[0].space !== 'L1';
}

function isSafe({ footprint, safeBytes }: Operand): boolean {
  return !footprint || footprint.extentBytes === 0 || footprint.extentBytes <= safeBytes;
}

function announceGlobalAccess({ globalAccesses }: Core, operand: Operand): void {
  const { address, footprint, access } = operand;
  if (!globalAccesses.isObserved || !footprint || !isSafe(operand)) return;
  const isWrite = access !== 'read' && access !== 'reference';
  const sizeBytes = footprint.extentBytes;
  if (sizeBytes > 0)
    globalAccesses.emit({ address, sizeBytes, isWrite, footprint: isUnbroken(footprint) ? undefined : footprint });
}
