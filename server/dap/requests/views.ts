/** The custom requests of the Tensors, Memory and Ranks views. */
import { scalarFormat } from '../../../emulator/compiler/model/types';
import { translated } from '../../../emulator/message';
import type { Context } from '../context';
import type { Stop } from '../control/runner';
import { traceWrites } from '../control/writes';
import { Refusal } from '../refusal';
import { summarize } from '../values/describe';
import { CODECS } from '../values/scalars';
import type { TensorRange, ViewCommand, ViewRequests, Writer } from '../view-protocol';
import { describeDeadlock } from '../views/deadlock';
import { type Lanes, lanesOfNextLine } from '../views/lanes';
import { mapOnChipMemory } from '../views/memory-map';
import { describeRanks, valuesOfRange } from '../views/ranks';
import { TensorCells } from '../views/tensor-cells';
import { exportTensor } from '../views/tensor-files';
import { tensorsInScope } from '../views/tensor-list';

type ViewHandlers = {
  [Name in ViewCommand]: (wanted: ViewRequests[Name]['arguments']) => ViewRequests[Name]['result'];
};

/** Looking ahead costs a replay at each stop, so it is left out once that would make stepping slow. */
const MAX_LOOK_AHEAD_MILLISECONDS = 750;
const MOVING_COMMANDS = ['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue'];

export function viewHandlers({ runner, stacks, baseline, locations, mailbox, client }: Context): ViewHandlers {
  const lanesByStop = new WeakMap<Stop, Lanes | undefined>();
  /** The user has moved on, so what is being looked for no longer matters. */
  const isCancelled = (): boolean => mailbox.peek().some(({ command }) => MOVING_COMMANDS.includes(command));

  function currentLanes(): Lanes | undefined {
    const stop = runner.currentStop();
    if (!lanesByStop.has(stop) && runner.runMilliseconds < MAX_LOOK_AHEAD_MILLISECONDS) {
      lanesByStop.set(stop, lanesOfNextLine(stop, isCancelled));
    }
    return lanesByStop.get(stop);
  }

  function cellsOf(tensor: TensorRange): TensorCells {
    return new TensorCells(runner.currentStop().execution.machine.memory, tensor, baseline, currentLanes());
  }

  function writersOf(tensor: TensorRange, index: number): Writer[] {
    const { sizeBytes } = CODECS[tensor.format];
    const range = { address: tensor.address + index * sizeBytes, sizeBytes };
    return traceWrites(runner.currentStop().execution, range, isCancelled).map(({ position, source, ...write }) => {
      const { file } = locations.sources.locate(position);
      const [sourceText] = file.text.slice(position - file.start).split(/\r|\n/, 1);
      return { ...write, ...locations.placeOf(position), sourceText, isCopy: source !== undefined };
    });
  }

  return {
    'belay/tensors'({ frameId }) {
      const { scope } = stacks.frameAt(runner.currentStop(), frameId);
      const lanes = currentLanes();
      const tensors = tensorsInScope(scope).map((tensor) => ({
        ...tensor,
        hasChanged: baseline.hasChanged(scope.memory, tensor),
        nextAccess: lanes?.accessTo(tensor),
      }));
      return { threadName: scope.fiber.label, tensors, nextInstruction: lanes?.name };
    },
    'belay/tensorCells': (window) => cellsOf(window.tensor).window(window),
    'belay/tensorOverview': ({ tensor, elementsPerBin }) => cellsOf(tensor).overview(elementsPerBin),
    'belay/findCell': ({ tensor, mark, index }) => ({ index: cellsOf(tensor).findNext(mark, index) }),
    'belay/writers': ({ tensor, index }) => ({ writers: writersOf(tensor, index) }),
    'belay/goToMoment'({ moment }) {
      const { execution, fiber } = runner.currentStop();
      if (!(moment >= 1 && moment <= execution.moment)) throw new Refusal(translated`That moment is not in the past.`);
      runner.goTo({ moment, reason: 'goto' });
      client.sendEvent('continued', { threadId: fiber.id, allThreadsContinued: true });
      return {};
    },
    'belay/exportTensor'({ tensor, path }) {
      exportTensor(runner.currentStop().execution.machine.memory, tensor, path);
      return {};
    },
    'belay/onChipMemory': ({ frameId }) => mapOnChipMemory(stacks.frameAt(runner.currentStop(), frameId).scope),
    'belay/ranks'({ step }) {
      const { execution, point, fiber } = runner.currentStop();
      const { collective } = execution;
      const deadlock = point.kind === 'finding' ? describeDeadlock(execution, locations) : undefined;
      return deadlock ? { deadlock } : describeRanks(collective, step, collective?.participantFor(fiber)?.rank);
    },
    'belay/inlineValues'({ frameId, names }) {
      const { scope } = stacks.frameAt(runner.currentStop(), frameId);
      const values = names.flatMap((name) => {
        const value = scope.find(name);
        const isShort = value && value.type.kind !== 'pointer' && scalarFormat(value.type);
        const text = isShort ? summarize(scope, value, false, 1) : name;
        // An enumerator's value is its own name.
        return text === name ? [] : [{ name, text }];
      });
      return { values };
    },
    'belay/rankValues'(query) {
      const { collective } = runner.currentStop().execution;
      return { values: collective ? valuesOfRange(collective, query) : [] };
    },
  };
}
