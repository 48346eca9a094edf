import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Fiber } from '../../emulator/machine/fiber';
import { formatMessage, translated } from '../../emulator/message';
import type { Stop } from './control/runner';
import type { Locations } from './locations';
import { Refusal } from './refusal';
import { Scope } from './values/scope';

export interface Frame {
  readonly scope: Scope;
  /** It stands for the collective whose transfers are being stepped, and not for a call. */
  readonly isCollective: boolean;
}

/** Fibers as threads, and their calls as stack frames. Frame ids last for one stop and are never used again. */
export class Stacks {
  private readonly frames = new Map<number, Frame>();
  private readonly traces = new Map<Fiber, DebugProtocol.StackFrame[]>();
  private nextId = 1;

  constructor(private readonly locations: Locations) {}

  reset(): void {
    this.frames.clear();
    this.traces.clear();
  }

  /** Without an id, the top frame of the thread that stopped. */
  frameAt(stop: Stop, id: number | undefined): Frame {
    const frame = this.frames.get(id ?? this.traceOf(stop, stop.fiber).at(0)?.id ?? 0);
    if (!frame) throw new Refusal(translated`That stack frame belongs to an earlier stop.`);
    return frame;
  }

  /** Innermost first. */
  traceOf(stop: Stop, fiber: Fiber): DebugProtocol.StackFrame[] {
    let trace = this.traces.get(fiber);
    if (!trace) this.traces.set(fiber, (trace = this.buildTrace(stop, fiber)));
    return trace;
  }

  private buildTrace({ execution, point, fiber: stopped }: Stop, fiber: Fiber): DebugProtocol.StackFrame[] {
    const calls = execution.framesOf(fiber).toReversed();
    const create = (
      name: string,
      position: number,
      call: Scope['frame'],
      isCollective = false,
    ): DebugProtocol.StackFrame => {
      this.frames.set(this.nextId, { scope: new Scope(execution, fiber, call), isCollective });
      return { id: this.nextId++, name, ...this.locations.toClient(position) };
    };
    const trace = calls.map((call, depth) => {
      const { span, function: callable } = execution.statementOf(call);
      const fault = depth === 0 && fiber === stopped && point.kind === 'finding' ? point.finding.span : span;
      const isWithin = fault.start >= span.start && fault.start < span.end;
      return create(callable.qualifiedName, (isWithin ? fault : span).start, call);
    });

    const participant = point.kind === 'transfer' && point.collective.participantFor(fiber);
    if (participant && participant.site && (fiber === stopped || fiber === participant.caller)) {
      return [create(point.collective.title, participant.site.span.start, calls.at(0), true), ...trace];
    }
    // A stream has no calls, and a core that has not started has none yet: both show the call that gave them work.
    if (trace.length === 0 && fiber.site)
      return [
        create(
          fiber.kind === 'thread' ? translated`results` : translated`queued on ${fiber.name}`,
          fiber.site.span.start,
          undefined,
        ),
      ];
    return trace;
  }
}

/** A stream only carries work for others, so it is listed only when it is stuck or at fault. */
export function threadsOf(fibers: readonly Fiber[], stop: Stop | undefined): DebugProtocol.Thread[] {
  const all = stop && !fibers.includes(stop.fiber) ? [...fibers, stop.fiber] : fibers;
  const showsStreams = stop?.point.kind === 'finding';
  return all
    .filter((fiber) => fiber.kind !== 'stream' || fiber === stop?.fiber || (showsStreams && waitOf(fiber)))
    .map((fiber) => {
      const wait = stop && waitOf(fiber);
      return { id: fiber.id, name: wait ? translated`${fiber.label} (waits for ${wait})` : fiber.label };
    });
}

/** What a blocked fiber waits for. One that is ready, and only waits for its turn, is not blocked. */
export function waitOf({ wait }: Fiber): string | undefined {
  return wait && !wait.isIdle && !wait.isOver() ? formatMessage(wait.describe()) : undefined;
}
