/** The calls that one pass through an entry point makes on its first communicator, for as long as they are certain. */
import { movesNothing, type CollectiveCall, type PeerCall } from '../../collectives/call';
import type { CallSite } from '../../compiler/model/ir';
import type { PathVariable } from '../twin';
import type { RankListener, Seat } from './hccl-twins';
import type { HostCall } from './host-call';

export interface TracedCall {
  readonly call: CollectiveCall | PeerCall;
  readonly site: CallSite;
}

/** Becomes false in code that is not followed, which may make calls of its own. */
const SEES_EVERY_CALL: PathVariable<boolean> = { initial: false, unknown: false };

export class RankTrace implements RankListener {
  readonly calls: TracedCall[] = [];
  seat: Seat | undefined;
  /** The calls are all that the communicator gets, from its making to its end. */
  isComplete = false;
  private isCutShort = false;
  private stream: string | undefined;

  constructor(
    readonly rank: number,
    readonly rankCount: number,
  ) {}

  joins({ twin }: HostCall, seat: Seat): void {
    if (this.seat || Number.isNaN(seat.communicator)) return;
    this.seat = seat;
    twin.set(SEES_EVERY_CALL, true);
  }

  seatIn(communicator: number): Seat | undefined {
    return communicator === this.seat?.communicator ? this.seat : undefined;
  }

  issues(host: HostCall, communicator: number, call?: CollectiveCall | PeerCall): void {
    if (this.seat && !Number.isNaN(communicator) && !this.seatIn(communicator)) return;
    const stream = String(host.values.at(-1));
    this.stream ??= stream;
    if (!call || !this.isFollowed(host, communicator) || stream !== this.stream) this.isCutShort = true;
    else if (!movesNothing(call)) this.calls.push({ call, site: host.twin.site });
  }

  leaves(host: HostCall, communicator: number): void {
    this.isComplete ||= this.isFollowed(host, communicator) && this.seat?.madeAt !== undefined;
  }

  private isFollowed({ twin }: HostCall, communicator: number): boolean {
    return !this.isCutShort && this.seatIn(communicator) !== undefined && twin.isCertain && twin.get(SEES_EVERY_CALL);
  }
}
