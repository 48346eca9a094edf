/**
 * Finds mistakes between ranks by following the code once for each of them. That needs to know where the rank comes
 * from: MPI, HcclGetRankId, or an argument of the entry point that reaches the making of a communicator.
 */
import type { Callable } from '../../compiler/model/program';
import { scalarFormat, sizeOf } from '../../compiler/model/types';
import type { Finding, ReportFinding } from '../../finding';
import { analyseEntry, type AnalysisContext } from '../entry';
import type { Launch } from '../launch';
import type { StaticTwins } from '../twin';
import { aclnnTwins } from './aclnn-twins';
import { compareRanks } from './compare-ranks';
import { createHcclTwins } from './hccl-twins';
import { RankTrace } from './rank-trace';
import { runtimeTwins } from './runtime-twins';

const RANK_STEPS = 100_000;
const MAX_RANKS = 16;
/** Where the code does not say how many ranks there are, a finding must hold for each of these that it accepts. */
const LIKELY_RANK_COUNTS = [2, 4, 8];
/** How much of what a pointer argument points to may hold the rank: a closure, or a thread's context. */
const CONTEXT_WORDS = 16;
/** Enough for a context that holds a root info. */
const UNTYPED_CONTEXT_BYTES = 8192;
/** Other pointers get an address at which nothing is known, so that a communicator among them can be recognised. */
const FIRST_OPAQUE_ADDRESS = 2 ** 30;

/** Gives each integer argument, and each word behind a pointer argument, a value by its number. */
type Filling = (slot: number) => number | undefined;

export class RankAnalysis {
  readonly twins: StaticTwins;
  private readonly entries = new Set<Callable>();
  private hasCalls = false;

  constructor() {
    const hcclTwins = createHcclTwins({
      rank: NaN,
      rankCount: NaN,
      joins: ({ twin }) => void this.entries.add(twin.entry),
      issues: ({ twin }) => {
        this.entries.add(twin.entry);
        this.hasCalls = true;
      },
      leaves: () => undefined,
      seatIn: () => undefined,
    });
    this.twins = { ...runtimeTwins, ...aclnnTwins, ...hcclTwins };
  }

  /** Call it after the unit's entry points have been analysed with `twins`. */
  compare(context: AnalysisContext, report: ReportFinding): void {
    // With several entry points, ranks may run different code.
    if (this.entries.size !== 1 || !this.hasCalls) return;
    const [target] = this.entries;
    const follow = (rank: number, rankCount: number, fill: Filling, found: Finding[] = []): RankTrace => {
      const trace = new RankTrace(rank, rankCount);
      const twins = { ...context.twins, ...createHcclTwins(trace) };
      analyseEntry(
        { ...context, twins, launches: [], observe: undefined },
        { target, arguments: argumentsOf(target, fill), stepLimit: RANK_STEPS, report: (each) => found.push(each) },
      );
      return trace;
    };

    const plainSeat = follow(NaN, NaN, () => undefined).seat;
    if (!plainSeat || !Number.isNaN(plainSeat.rank)) return;
    const probedSeat = follow(NaN, NaN, (slot) => slot).seat;
    const isCountFixed = !Number.isNaN(plainSeat.rankCount);
    const rankCounts = isCountFixed ? [plainSeat.rankCount] : LIKELY_RANK_COUNTS;
    const worlds: Finding[][] = [];
    for (const rankCount of rankCounts.filter((count) => count <= MAX_RANKS)) {
      const found: Finding[] = [];
      const traces = Array.from({ length: rankCount }, (_, rank) => {
        const fill: Filling = (slot) => {
          if (slot === probedSeat?.rank) return rank;
          return !isCountFixed && slot === probedSeat?.rankCount ? rankCount : undefined;
        };
        return follow(rank, rankCount, fill, found);
      });
      if (traces.every(({ seat }) => !seat)) continue;
      if (!traces.every(({ seat, rank }) => seat?.rank === rank && seat.rankCount === rankCount)) return;
      const conflict = compareRanks(traces);
      if (conflict) found.push(conflict);
      if (found.length === 0) return;
      worlds.push(found);
    }
    for (const finding of worlds.at(0) ?? []) {
      const isSame = ({ rule, span }: Finding): boolean => rule === finding.rule && span.start === finding.span.start;
      if (worlds.every((found) => found.some(isSame))) report(finding);
    }
  }
}

function argumentsOf(target: Callable, fill: Filling): Launch['arguments'] {
  if (target.linkName === 'main') return [];
  let slotCount = 0;
  const formats = target.parameterTypes.map((type) => scalarFormat(type));
  // Integers get the lowest numbers, which are the likeliest to pass a test of the rank's range.
  const integers = formats.map((format) => (format && /^[iu]\d/.test(format) ? fill(slotCount++) : undefined));
  return target.parameterTypes.map((type, index) => {
    if (formats[index] && formats[index] !== 'pointer') return integers[index];
    const words = Array.from({ length: CONTEXT_WORDS }, () => fill(slotCount++));
    if (words.every((word) => word === undefined)) return FIRST_OPAQUE_ADDRESS * (index + 1);
    const object = type.kind === 'pointer' || type.kind === 'reference' ? type.target : type;
    const sizeBytes = object.kind === 'class' ? sizeOf(object) : UNTYPED_CONTEXT_BYTES;
    return Array.from({ length: sizeBytes }, (_, offset) => {
      const word = words.at(offset >> 2);
      return word === undefined || offset % 4 === 0 ? word : 0;
    });
  });
}
