import { isDone, Streams, type Work, WORK_QUEUED } from '../../../emulator/host/acl/stream';
import type { Fiber } from '../../../emulator/machine/fiber';
import type { StackFrame } from '../../../emulator/runtime/debug-probe';
import type { CollectiveRecord } from './collective-record';
import type { Execution, Point } from './execution';

export type StepKind = 'in' | 'over' | 'out';

/** Decides where one press of a step key ends. It stays on its fiber, and leaves it only to follow that fiber's work. */
export class Step {
  private fiber: Fiber;
  private frames: readonly StackFrame[];
  /** The collective whose transfers are being stepped. */
  private readonly collective: CollectiveRecord | undefined;
  /** The launch or collective that Step Into has seen queued. It runs later, so nothing else stops until it does. */
  private followed: Work | undefined;
  readonly dispose: () => void;

  constructor(
    private readonly execution: Execution,
    private kind: StepKind,
    fiber: Fiber,
    from: Point,
  ) {
    this.fiber = fiber.kind === 'stream' ? (hostThreadOf(fiber) ?? fiber) : fiber;
    this.frames = [...execution.framesOf(this.fiber)];
    if (from.kind === 'transfer' && from.collective.participantFor(this.fiber)) {
      this.collective = kind === 'out' ? undefined : from.collective;
      if (kind === 'out') this.kind = 'over';
    }
    const { machine, probe } = execution;
    this.dispose = machine.events.on(WORK_QUEUED, ({ stream, name }) => {
      if (this.kind !== 'in' || machine.fiber !== this.fiber) return;
      const isKernel = probe.info.statements.some(
        ({ function: owner }) => owner.side === 'kernel' && owner.name === name,
      );
      if (isKernel || name.startsWith('Hccl'))
        this.followed ??= machine.state(Streams).all.find(({ fiber }) => fiber === stream)?.latest;
    });
  }

  /** The fiber to show, if the step ends here. */
  endsAt(point: Point): Fiber | undefined {
    if (this.fiber.isFinished && !this.returnToHost()) return point.fiber;
    if (point.kind === 'transfer') return this.endsAtTransfer(point.collective) ? this.fiber : undefined;
    if (point.kind !== 'statement') return undefined;
    if (point.fiber !== this.fiber) return this.entersKernel(point.fiber) ? point.fiber : undefined;
    if (this.followed && !isDone(this.followed)) return undefined;

    const frames = this.execution.framesOf(this.fiber);
    const frame = frames[frames.length - 1];
    const depth = frames.length - 1;
    if (frames[0] !== this.frames[0]) return this.fiber;
    if (frame !== this.frames[depth]) return this.kind === 'in' ? this.fiber : undefined;
    if (this.kind === 'out') return depth < this.frames.length - 1 ? this.fiber : undefined;
    return frame.visitStart === point.moment ? this.fiber : undefined;
  }

  /** Peers run the same code, so their breakpoints would take the user away from the chosen core or rank. */
  allowsBreakpointOn(other: Fiber): boolean {
    if (this.followed) return false;
    return descendsFrom(other, this.fiber) || this.isOwnCore(other);
  }

  private endsAtTransfer(collective: CollectiveRecord): boolean {
    if (collective === this.collective) return true;
    const participant = this.kind === 'in' ? collective.participantFor(this.fiber) : undefined;
    return participant !== undefined && (!this.followed || this.followed.stream.current === this.followed);
  }

  private entersKernel(other: Fiber): boolean {
    if (this.kind !== 'in' || !this.isOwnCore(other)) return false;
    return (
      !this.followed ||
      (this.followed.stream.current === this.followed && descendsFrom(other, this.followed.stream.fiber))
    );
  }

  private isOwnCore(other: Fiber): boolean {
    const { fiber } = this;
    return fiber.kind === 'thread' && other.kind === 'core' && other.device === (fiber.device ?? other.device);
  }

  /** A step off the end of a kernel or thread goes on in the thread that started it. */
  private returnToHost(): boolean {
    const host = hostThreadOf(this.fiber);
    if (!host) return false;
    this.fiber = host;
    this.kind = 'over';
    this.frames = [...this.execution.framesOf(host)];
    return true;
  }
}

/** The nearest living host thread from which a fiber descends. The loader, which starts `main`, has no parent. */
export function hostThreadOf({ parent }: Fiber): Fiber | undefined {
  if (!parent?.parent) return undefined;
  return parent.kind === 'thread' && !parent.isFinished ? parent : hostThreadOf(parent);
}

function descendsFrom(fiber: Fiber | undefined, ancestor: Fiber): boolean {
  return fiber !== undefined && (fiber === ancestor || descendsFrom(fiber.parent, ancestor));
}
