import { translated } from '../../emulator/message';
import { ALGORITHM_NAMES } from '../../emulator/collectives/algorithms/catalogue';
import { ELEMENT_TYPES, type ElementType } from '../../emulator/collectives/elements';
import type { Operation } from '../../emulator/collectives/schedule';
import { spreadOverServers } from '../../emulator/collectives/select';
import { runTrial, type Trial, type TrialResult } from '../../emulator/collectives/trial';
import { Verifier } from '../../emulator/collectives/verify';
import { OutOfMemory } from '../../emulator/machine/memory';
import { requireChip } from '../launch';
import { ProjectError } from '../project/project';
import { formatResults, toJsonResult, type Cell } from './collective-format';
import type { CollectiveOptions } from './collective-options';
import { EXIT_CLEAN, EXIT_FAULTY } from './report';
import { print } from './terminal';

const DEFAULT_RANK_COUNT = 8;
const DEFAULT_SIZE_BYTES = 1 << 20;
const MAX_SIZE_COUNT = 1000;

/** Returns the exit status. */
export function collectiveCommand(operation: Operation, options: CollectiveOptions): number {
  const setting = describeSetting(operation, options);
  const { algorithm: chosen = ['auto'] } = options;
  const rows = listCounts(options, setting.type).map((countElements) =>
    (chosen === 'all' ? (['auto', ...ALGORITHM_NAMES] as const) : chosen).flatMap((algorithm): Cell[] => {
      const trial = { ...setting, algorithm, countElements };
      const result = runWithinLimit(trial);
      if (!result && chosen !== 'all') throw new ProjectError(explainRefusal(trial));
      return result ? [{ trial, result }] : [];
    }),
  );
  const cells = rows.flat();
  const showsSteps = options.showSteps ?? false;
  if (options.format === 'json') {
    const results = cells.map((cell) => toJsonResult(cell, showsSteps));
    print('stdout', `${JSON.stringify(results.length === 1 ? results[0] : { results }, undefined, 2)}\n`);
  } else print('stdout', formatResults(rows, showsSteps));
  return setting.verifier && cells.some(({ result }) => !result.verified) ? EXIT_FAULTY : EXIT_CLEAN;
}

function describeSetting(operation: Operation, options: CollectiveOptions): Omit<Trial, 'algorithm' | 'countElements'> {
  const { npus, root, topology, oversubscription, pxn, hdrm } = options;
  const rankCount = options.ranks ?? npus ?? DEFAULT_RANK_COUNT;
  const serverCount = npus ? rankCount / npus : options.servers;
  if (npus && rankCount % npus !== 0)
    throw new ProjectError(translated`${rankCount} ranks do not fill servers of ${npus}.`);
  if (serverCount && serverCount > rankCount)
    throw new ProjectError(translated`${rankCount} ranks cannot fill ${serverCount} servers.`);
  if (root >= rankCount)
    throw new ProjectError(translated`The root is ${root}, but the ranks are 0 to ${rankCount - 1}.`);
  if (pxn && topology !== 'fat-tree') throw new ProjectError(translated`--pxn needs the rails of --topology fat-tree.`);
  if (hdrm && topology !== 'biggraph') throw new ProjectError(translated`--hdrm needs --topology biggraph.`);
  return {
    operation,
    root,
    type: options.dtype ?? options.datatype ?? ELEMENT_TYPES.fp32,
    reduction: options.op,
    cluster: { chip: requireChip(options.chip), servers: spreadOverServers(rankCount, serverCount) },
    topology: { name: topology, oversubscription, usesPxn: pxn, usesHdrm: hdrm },
    cost: {
      model: options.model,
      protocol: options.protocol,
      latencyMicroseconds: options.latency,
      overheadMicroseconds: options.overhead,
      gapMicroseconds: options.gap,
      reduceGigabytesPerSecond: options.reduceBandwidth,
    },
    verifier: options.costOnly || options.check === '0' ? undefined : new Verifier(),
  };
}

function listCounts(
  { count, minbytes, maxbytes, stepbytes, stepfactor }: CollectiveOptions,
  type: ElementType,
): number[] {
  if (count !== undefined) return [count];
  const first = minbytes ?? Math.min(maxbytes ?? Infinity, DEFAULT_SIZE_BYTES);
  const last = maxbytes ?? first;
  if (last < first) throw new ProjectError(translated`The last size, ${last} bytes, is below the first, ${first}.`);
  const stepBytes = stepbytes ?? Math.floor((last - first) / 10);
  const counts = new Set<number>();
  for (let sizeBytes = first, turn = 0; sizeBytes <= last; turn++) {
    if (turn === MAX_SIZE_COUNT)
      throw new ProjectError(translated`That is more than ${MAX_SIZE_COUNT} sizes. Take larger steps.`);
    counts.add(Math.ceil(sizeBytes / type.sizeBytes));
    if (!stepfactor && stepBytes === 0) break;
    sizeBytes = stepfactor ? Math.max(sizeBytes * stepfactor, 1) : sizeBytes + stepBytes;
  }
  return [...counts];
}

function runWithinLimit(trial: Trial): TrialResult | undefined {
  try {
    return runTrial(trial);
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
    throw new ProjectError(
      translated`The ranks' buffers for ${trial.countElements} elements do not fit in 4 GiB. Use --cost-only.`,
    );
  }
}

function explainRefusal(trial: Trial): string {
  const { algorithm, operation, cluster } = trial;
  const fitting = ALGORITHM_NAMES.filter((other) =>
    runTrial({ ...trial, algorithm: other, countElements: 0, verifier: undefined }),
  );
  const cardCounts = [...new Set(cluster.servers.map((ranks) => ranks.length))];
  const reason =
    cardCounts.length > 1 && (algorithm === 'hierarchical' || algorithm === 'pipeline')
      ? `needs servers of equal size, and these have ${cardCounts.join(' or ')} ranks`
      : `cannot do ${operation}`;
  return `The ${algorithm} algorithm ${reason}. Use one of ${fitting.join(', ')}.`;
}
