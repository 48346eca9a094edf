/** Calls whose work lies elsewhere, as far as the rules about single instructions concern them. */
import { BASIC_APIS } from '../basic-apis';
import { INT32 } from '../element-types';
import { BLOCK_BYTES } from '../hardware';
import type { Instruction, Known } from '../instruction';
import { globalOperand, localOperand, type DecodeContext } from './context';
import { bareInstruction } from './settings';

/** A `coreCount` of 0 stands for all cores, and is replaced by the caller where it knows their number. */
function decodeSoftwareSyncAll(
  context: DecodeContext,
  _isVectorOnly: number,
  gm: Known,
  ub: Known,
  coreCount: Known,
): Instruction {
  const operands = [
    globalOperand(context, gm, 'work', 0, INT32, 'update'),
    localOperand(context, ub, 'work', 1, INT32, 'write'),
  ];
  const workBytes = coreCount ? { used: coreCount * BLOCK_BYTES, asked: coreCount * BLOCK_BYTES } : undefined;
  return { api: BASIC_APIS.SyncAll, pipe: 'S', operands, flow: 'other', workBytes };
}

export const BARE_DECODERS = {
  __belay_SyncAll: (): Instruction => bareInstruction(BASIC_APIS['SyncAll()']),
  __belay_software_SyncAll: decodeSoftwareSyncAll,
  __belay_CrossCoreSetFlag: (): Instruction => bareInstruction(BASIC_APIS.CrossCoreSetFlag),
  __belay_CrossCoreWaitFlag: (): Instruction => bareInstruction(BASIC_APIS.CrossCoreWaitFlag),
  __belay_GetAccVal: (): Instruction => bareInstruction(BASIC_APIS.GetAccVal),
  __belay_GetReduceMaxMinCount: (): Instruction => bareInstruction(BASIC_APIS.GetReduceMaxMinCount),
  __belay_SetPadValue: (): Instruction => bareInstruction(BASIC_APIS.SetPadValue),
};
