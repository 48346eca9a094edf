/** The static twins of the kernel API. Every instruction that has a decoder gets one from it. */
import type { Decoder } from '../../instructions/decode/context';
import { DECODERS } from '../../instructions/decode/decoders';
import type { Instruction } from '../../instructions/instruction';
import { atomicLeftOn } from '../../rules/atomic-left-on';
import { initOrder } from '../../rules/init-order';
import { checkInstruction } from '../../rules/instruction-rules';
import { checkMaskStateAtEnd } from '../../rules/mask-state-left';
import { checkInline } from '../../rules/non-inline-function';
import { reservedUb } from '../../rules/reserved-ub';
import { sizeUnset } from '../../rules/size-unset';
import { KERNEL_END, LAUNCHED_BLOCK_COUNT, type StaticCall, type StaticTwins } from '../twin';
import { type KernelTwin, kernelTwins, type StaticContext } from './context';
import { checkFlagsLeftSet, FLAG_TWINS } from './flag-twins';
import { checkHcclAtEnd, HCCL_TWINS } from './hccl-twins';
import { CURRENT_PIPE, leastUsedBytes, PIPE_TWINS } from './pipe-twins';
import { checkLeaks, QUEUE_TWINS } from './queue-twins';

/** Stands for any element of a tensor: a store through an unknown pointer would forget much more. */
const ELEMENT_ADDRESS = 2 ** 20;
const BORROWS_UB = new Set(['InitGlobalMemory', 'InitOutput']);

function instructionTwin(decode: Decoder): KernelTwin {
  return (context, ...values) => {
    const instruction = decode(context, ...values);
    context.call.forgetOutputs();
    if (!instruction) return undefined;
    if (isMeantForOtherTypes(instruction, context)) return undefined;
    context.call.observe(instruction);
    checkInstruction(instruction, context);
    checkUseOfFreeUb(instruction, context);
    if (instruction.pipe === 'V' && context.call.hasAutoSync) checkInlined(context.call);
    return instruction.operands.at(0)?.argumentIndex === -1 ? ELEMENT_ADDRESS : undefined;
  };
}

/** Generic code widens every type with one Cast, and lets its tiling skip that for the type that is wide already. */
function isMeantForOtherTypes({ api, type, sourceType }: Instruction, { call }: StaticContext): boolean {
  return api.name === 'Cast' && type === sourceType && call.branchDepth > 0;
}

function checkInlined(call: StaticCall): void {
  const functions = call.activeFunctions();
  if (functions.at(-1)?.side !== 'kernel') return;
  for (const finding of functions.map(checkInline)) if (finding) call.report(finding);
}

function checkUseOfFreeUb({ api, usesScratch }: Instruction, context: StaticContext): void {
  if ((!usesScratch && !BORROWS_UB.has(api.name)) || !api.chips.includes(context.chip.architecture)) return;
  const pipe = context.call.get(CURRENT_PIPE);
  const use = { apiName: api.name, usedBytes: leastUsedBytes(context, pipe, 'UB') };
  if (usesScratch) reservedUb.check(use, context);
  else initOrder.check({ ...use, hasPipe: pipe === undefined ? undefined : pipe !== 0 }, context);
}

export const KERNEL_TWINS: StaticTwins = {
  ...kernelTwins(Object.fromEntries(Object.entries(DECODERS).map(([name, decode]) => [name, instructionTwin(decode)]))),
  ...FLAG_TWINS,
  ...HCCL_TWINS,
  ...PIPE_TWINS,
  ...QUEUE_TWINS,
  ...kernelTwins({
    __belay_block_count: ({ call }) => call.get(LAUNCHED_BLOCK_COUNT),
    __belay_size_unset: (context) => sizeUnset.check(false, context),
    [KERNEL_END](context) {
      checkLeaks(context);
      checkFlagsLeftSet(context);
      checkMaskStateAtEnd(context);
      checkHcclAtEnd(context.call);
      atomicLeftOn.check(context.registers, context);
    },
  }),
};
