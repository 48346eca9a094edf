import { HARD_EVENTS, hardEvent, type Pipe } from '../instructions/hardware';
import type { Machine } from '../machine/machine';
import { message, type Message } from '../message';
import { describeHarmless, describeLater, detailsOf, type Race } from './race';
import type { Rule } from './rule';

export const pipeRace: Rule = {
  id: 'pipe-race',
  severity: 'error',
  documentation: {
    summary: 'Two instructions on one core touch the same bytes, one of them writes, and nothing orders them.',
    explanation:
      'The pipes of a core run at the same time, and neighbours on one pipe may overlap. Queues, flags and barriers ' +
      "order them. The compiler's auto-sync, which is on unless the project turns it off, adds order between two " +
      'vector instructions, and between the scalar unit and V, MTE2 or MTE3. It adds none between a copy and a vector ' +
      'instruction, or between two copies. A VECIN queue orders only MTE2 with V, and a VECOUT queue only V with MTE3. ' +
      'Belay computes in program order, so its results look right where a device gives stale data, often only sometimes. ' +
      'Two writes of the same values draw a warning.',
    faultyExample: 'DataCopy(x, xGm, 64);\nAbs(y, x, 64);',
    correctExample:
      'DataCopy(x, xGm, 64);\nSetFlag<HardEvent::MTE2_V>(id);\nWaitFlag<HardEvent::MTE2_V>(id);\nAbs(y, x, 64);',
    source: 'Ascend C API reference, Synchronisation within a core; BiSheng Compiler guide, Automatic synchronisation',
  },
};

export function reportPipeRace(machine: Machine, race: Race): void {
  const { kind, apiName, pipe } = race.earlier;
  const other =
    kind === 'read'
      ? message`The earlier ${apiName} on pipe ${pipe} may still be reading them.`
      : message`The earlier ${apiName} on pipe ${pipe} may still be writing them.`;
  const fix = wayOut(pipe, race.later.pipe);
  const advice = race.harm === 'likely' ? fix : message`${describeHarmless(race)} ${fix}`;
  machine.report(pipeRace, message`${describeLater(race)} ${other} ${advice}`, detailsOf(race));
}

function wayOut(from: Pipe, to: Pipe): Message {
  if (from === to) return message`Put PipeBarrier<PIPE_${to}>() between the two.`;
  const event = hardEvent(from, to);
  if (!HARD_EVENTS.includes(event)) return message`Put PipeBarrier<PIPE_ALL>() between the two.`;
  return message`Put SetFlag<HardEvent::${event.name}> and WaitFlag<HardEvent::${event.name}> between the two.`;
}
