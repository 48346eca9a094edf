import type { DebugProtocol } from '@vscode/debugprotocol';
import { valuesInBuffer } from '../views/ranks';
import type { TransferStop } from './stepper';

const SHOWN_ELEMENTS = 32;

/** The start of each of a rank's buffers. The Ranks view has the rest. */
export function bufferVariables({ record, step }: TransferStop, rank: number | undefined): DebugProtocol.Variable[] {
  if (rank === undefined) return [];
  const { schedule, type } = record.run;
  return (['send', 'work', 'receive'] as const).flatMap((name) => {
    const count = schedule.lengthElements(rank, name);
    const values = valuesInBuffer(record, step, rank, name, 0, Math.min(count, SHOWN_ELEMENTS));
    const value = `${type.name}[${count}] {${[...values, ...(count > values.length ? ['…'] : [])].join(', ')}}`;
    return count > 0 ? [{ name, value, variablesReference: 0 }] : [];
  });
}
