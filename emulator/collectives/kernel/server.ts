/** The AI CPU's side of one context during one launch: a fiber that runs the posted rounds in order. */
import type { CallSite } from '../../compiler/model/ir';
import type { Core } from '../../device/core';
import type { Signal } from '../../device/events';
import type { Grid } from '../../device/grid';
import { onKernelAccess } from '../../host/acl/launch';
import { operandsOf, toByteRanges } from '../../host/hccl/operands';
import type { GlobalAccess } from '../../machine/compiled';
import type { Fiber, Task } from '../../machine/fiber';
import { relatedAt } from '../../machine/sites';
import { message } from '../../message';
import { hcclCoreRace } from '../../rules/hccl-core-race';
import { hcclRepeatMismatch } from '../../rules/hccl-repeat-mismatch';
import { movesNothing, type CollectiveCall } from '../call';
import type { KernelContext } from './contexts';
import { someRange } from '../../instructions/footprint';

export interface Round {
  readonly call: CollectiveCall;
  readonly site: CallSite | undefined;
  /** Rounds of another communicator that must be done first. */
  readonly after: readonly Round[];
  commit?: { readonly core: Core; readonly site: CallSite | undefined; readonly signal: Signal };
  isDone?: boolean;
}

/** Memory that a committed round uses, until some core has seen that round end. */
interface Claim extends GlobalAccess {
  readonly round: Round;
}

export class Server {
  /** By handle. */
  readonly tasks: Round[][] = [];
  /** What the next task must wait for. */
  dependencies: readonly Round[] = [];
  private claims: Claim[] = [];
  private running: { readonly fiber: Fiber; readonly stopListening: () => void } | undefined;

  constructor(
    private readonly grid: Grid,
    readonly context: KernelContext,
  ) {}

  get fibers(): Fiber[] {
    return this.running ? [this.running.fiber] : [];
  }

  post(calls: readonly CollectiveCall[], site: CallSite | undefined): void {
    const { machine } = this.grid;
    this.tasks.push(calls.map((call) => ({ call, site, after: this.dependencies })));
    this.running ??= {
      fiber: machine.scheduler.spawn({ kind: 'stream', name: 'HCCL server', site }, (fiber) => this.serve(fiber)),
      stopListening: onKernelAccess(machine, (access) => this.checkAccess(access)),
    };
  }

  release(core: Core, round: Round): void {
    const { rank } = this.context;
    const claims = operandsOf(round.call, rank).flatMap((operand) => {
      const ranges = toByteRanges(operand);
      // In place, a rank's own block of an AllGather stays as it is.
      const isKept = round.call.name === 'AllGather' && operand.kind === 'writes';
      return ranges
        .filter(({ address }) => !isKept || address !== round.call.send)
        .map((range) => ({ ...range, isWrite: operand.kind === 'writes', round }));
    });
    // The stream layer must hear of these too, but tasks of one server cannot race with each other.
    const earlier = this.claims.splice(0);
    for (const claim of claims) core.globalAccesses.emit(claim);
    this.claims = [...earlier, ...claims];
    round.commit = { core, site: core.site, signal: core.send('ALL') };
  }

  /** A core has seen the round end, and with it all earlier ones. */
  observe(core: Core, round: Round): void {
    if (round.commit) core.receive('S', round.commit.signal);
    const rounds = this.tasks.flat();
    this.claims = this.claims.filter((claim) => rounds.indexOf(claim.round) > rounds.indexOf(round));
  }

  stop(): void {
    this.running?.stopListening();
    for (const fiber of this.fibers) this.grid.machine.scheduler.cancel(fiber);
    this.running = undefined;
  }

  private *serve(fiber: Fiber): Task {
    const { communicator, rank } = this.context;
    fiber.rank = rank;
    for (let index = 0; ; index++) {
      const isReady = (): boolean => {
        const round = this.tasks.flat().at(index);
        return round?.commit !== undefined && round.after.every(({ isDone }) => isDone);
      };
      if (!isReady()) yield { isOver: isReady, describe: () => message`a Commit`, isIdle: true };
      const round = this.tasks.flat()[index];
      fiber.site = round.site;
      if (!movesNothing(round.call)) yield* communicator.issue(rank, round.call, fiber);
      round.isDone = true;
    }
  }

  private checkAccess(access: GlobalAccess): void {
    const { isWrite } = access;
    const { core } = this.grid.machine.fiber;
    if (core?.grid !== this.grid) return;
    const claim = this.claims.find((each) => (isWrite || each.isWrite) && touches(access, each));
    const commit = claim?.round.commit;
    if (!commit) return;
    const { name } = claim.round.call;
    const details = { related: relatedAt(commit.site, message`The round is committed here.`) };
    if (isWrite && core !== commit.core) {
      const text = message`This writes a buffer of ${name} after ${commit.core.name} has committed it, so part of the data may be missed. Put a barrier between all cores before Commit.`;
      core.report(hcclCoreRace, text, details);
    } else {
      const text = isWrite
        ? message`This writes a buffer of a round of ${name} that may still be running. Call Wait for that round first.`
        : message`This reads the result of a round of ${name} that may still be running. Call Wait for that round first.`;
      core.report(hcclRepeatMismatch, text, details);
    }
  }
}

function touches({ address, sizeBytes, footprint }: GlobalAccess, claim: Claim): boolean {
  const overlaps = (offset: number, length: number): boolean =>
    address + offset < claim.address + claim.sizeBytes && claim.address < address + offset + length;
  return overlaps(0, sizeBytes) && (!footprint || someRange(footprint, overlaps));
}
