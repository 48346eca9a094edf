/** The natives that only change registers. */
import type { Int64 } from '../../numbers/int64';
import type { Api } from '../api';
import { BASIC_APIS } from '../basic-apis';
import { elementTypeOf, type ElementType } from '../element-types';
import type { Instruction, Known } from '../instruction';
import { bitMask, leadingMask } from '../mask';
import { ATOMIC_OPERATIONS, type Registers } from '../registers';
import type { DecodeContext } from './context';
import { setMask } from './walk';

const ATOMIC_APIS = [undefined, BASIC_APIS.SetAtomicAdd, BASIC_APIS.SetAtomicMax, BASIC_APIS.SetAtomicMin];

/** For a call of which rules need to know only the API and its type. */
export function bareInstruction(api: Api, type?: ElementType): Instruction {
  return { api, pipe: 'S', operands: [], type, flow: 'other' };
}

function update(context: DecodeContext, changes: Partial<Registers>): undefined {
  context.registers = { ...context.registers, ...changes };
  return undefined;
}

function setAtomicOperation(context: DecodeContext, operation: number): undefined {
  return update(context, { atomicOperation: ATOMIC_OPERATIONS[operation], atomicSite: context.site });
}

export const SETTING_DECODERS = {
  __belay_SetVectorMask(context: DecodeContext, high: Known<Int64>, low: Known<Int64>): undefined {
    setMask(context, high === undefined || low === undefined ? undefined : bitMask(low, high));
    return undefined;
  },

  __belay_set_mask_length(context: DecodeContext, _code: number, length: Known): undefined {
    setMask(context, length === undefined ? undefined : leadingMask(length));
    return undefined;
  },

  __belay_SetMaskCount(context: DecodeContext): Instruction {
    update(context, { isCounterMode: true, counterModeSite: context.site });
    return bareInstruction(BASIC_APIS.SetMaskCount);
  },

  __belay_SetMaskNorm: (context: DecodeContext): undefined => update(context, { isCounterMode: false }),

  __belay_SetDeqScale(context: DecodeContext, deqScale: Known): Instruction {
    update(context, { hasDeqScale: true, deqScale });
    return bareInstruction(BASIC_APIS.SetDeqScale);
  },

  __belay_set_quantization: (context: DecodeContext): undefined => update(context, { hasDeqScale: true }),

  __belay_set_atomic_operation: setAtomicOperation,

  __belay_set_atomic_type: (context: DecodeContext, code: number): undefined =>
    update(context, { atomicType: elementTypeOf(code) }),

  __belay_SetAtomic(context: DecodeContext, operation: number, code: number): Instruction | undefined {
    const api = ATOMIC_APIS[operation];
    setAtomicOperation(context, operation);
    update(context, { atomicType: elementTypeOf(code) });
    return api && bareInstruction(api, elementTypeOf(code));
  },
};
