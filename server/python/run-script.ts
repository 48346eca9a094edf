// Runs a script once for each rank. The processes run side by side, but Belay listens to one at a time, until it
// blocks, so that output and findings come in the same order on every run.
import { argumentsOfRank } from '../../emulator/host/rank-variables';
import { lineStarts, Sources, type Span } from '../../emulator/compiler/source';
import { type CountedFinding, type Finding, FindingList } from '../../emulator/finding';
import { NOT_EMULATED } from '../../emulator/machine/machine';
import { message, translated } from '../../emulator/message';
import { EagerWorld, type RankWait } from '../../emulator/python/eager-world';
import { type CollectiveObserver, DataMover } from '../../emulator/python/move-data';
import { applyRuleSettings } from '../../emulator/rules/settings';
import { openProject, requireAlgorithm, requireChip, type LaunchRequest } from '../launch';
import { writeStandardStream } from '../node-host';
import { ProjectError } from '../project/project';
import { readSource } from '../project/source-text';
import { findPython, type Place, type ProcessOptions, RankProcess, type RankRequest } from './rank-process';
import { findTarget } from './target';

export interface ScriptRun {
  readonly sources: Sources;
  readonly findings: readonly CountedFinding[];
  /** Undefined when a finding ended the run. */
  readonly exitCode: number | undefined;
  /** The calls that had not returned at the end. */
  readonly waits: readonly RankWait[];
}

/** For a debugger. */
export interface ScriptOptions extends Partial<ProcessOptions> {
  readonly sources?: Sources;
  /** Called when the request has proved sound, before any rank starts. */
  readonly onReady?: (rankCount: number) => void;
  readonly onCollective?: CollectiveObserver;
}

/** Each is a process with NumPy loaded. */
const MAX_RANKS = 64;

export async function runScript(request: LaunchRequest, options: ScriptOptions = {}): Promise<ScriptRun> {
  const { sources = new Sources(), writeOutput = writeStandardStream } = options;
  const [script] = request.paths;
  if (request.paths.length > 1)
    throw new ProjectError(translated`Run one Python script at a time. Its arguments go after --.`);
  requireAlgorithm(request.algorithm);
  const project = openProject(request);
  const target = findTarget(requireChip(project.chip), options.env?.RANK_TABLE_FILE);
  const size = request.ranks ?? target.places?.length ?? 1;
  if (size > MAX_RANKS) throw new ProjectError(translated`A Python script can run on at most ${MAX_RANKS} ranks.`);
  if (target.places && target.places.length !== size) {
    throw new ProjectError(translated`RANK_TABLE_FILE has ${target.places.length} ranks, but --ranks is ${size}.`);
  }

  const mover = new DataMover(size, target, request, options.onCollective);
  const python = findPython({ ...process.env, ...options.env });
  options.onReady?.(size);
  const ranks = Array.from({ length: size }, (_, rank) => {
    const server = mover.servers.find((members) => members.includes(rank)) ?? [];
    const device = String(target.places?.[rank].deviceId ?? server.indexOf(rank));
    const env = {
      ...options.env,
      RANK_ID: String(rank),
      RANK_SIZE: String(size),
      DEVICE_ID: device,
      ASCEND_DEVICE_ID: device,
      BELAY_SERVER_RANKS: JSON.stringify(server),
    };
    return new RankProcess(python, [script, ...argumentsOfRank(request.args ?? [], rank)], {
      ...options,
      env,
      writeOutput,
    });
  });

  const findings = new FindingList();
  const world = new EagerWorld(size, target, mover, {
    report: (finding) => findings.add(finding),
    answer: (rank, data) => ranks[rank].answer(data),
  });
  try {
    const exitCode = await serve(ranks, world, sources, findings, writeOutput);
    const shown = exitCode === undefined ? findings.all : applyRuleSettings(findings.all, sources, project.severities);
    return { sources, findings: shown, exitCode, waits: world.waits };
  } finally {
    for (const rank of ranks) rank.stop();
  }
}

async function serve(
  ranks: readonly RankProcess[],
  world: EagerWorld,
  sources: Sources,
  findings: FindingList,
  writeOutput: ProcessOptions['writeOutput'],
): Promise<number | undefined> {
  const live = new Set(ranks.keys());
  for (;;) {
    const rank = [...live].find((candidate) => !world.isBlocked(candidate));
    if (rank === undefined) break;
    const request = await ranks[rank].nextRequest();
    if (request) {
      const finding = handle(request, rank, world, sources, writeOutput);
      if (finding) findings.add(finding);
      if (findings.hasErrors) return undefined;
      continue;
    }
    live.delete(rank);
    // The others would only wait for a rank that has failed.
    const exitCode = await ranks[rank].exitCode;
    if (exitCode !== 0) return exitCode;
  }
  const finding = world.diagnose();
  if (finding) findings.add(finding);
  return finding ? undefined : 0;
}

function handle(
  request: RankRequest,
  rank: number,
  world: EagerWorld,
  sources: Sources,
  writeOutput: ProcessOptions['writeOutput'],
): Finding | undefined {
  switch (request.kind) {
    case 'output':
      return void writeOutput('stdout', Buffer.from(request.bytes, 'latin1'));
    case 'call':
      return void world.submit({
        call: { ...request.call, rank, span: spanOfLine(request.place, sources) },
        data: Buffer.from(request.data ?? '', 'base64'),
        exchange: request.exchange ?? undefined,
      });
    case 'missing':
      return {
        rule: NOT_EMULATED.id,
        severity: 'error',
        message: message`Belay does not emulate ${request.name}. It runs hccl_ops and hccl.manage on NumPy arrays; TensorFlow graphs can be checked, but not run.`,
        span: spanOfLine(request.place, sources),
      };
  }
}

function spanOfLine({ file: path, line }: Place, sources: Sources): Span {
  const file =
    sources.userFiles.find((known) => known.path === path) ?? sources.addUserFile(path, readSource(path) ?? '');
  const starts = lineStarts(file);
  const offset = starts.at(line - 1) ?? 0;
  const text = file.text.slice(offset, starts.at(line));
  const start = file.start + offset + text.length - text.trimStart().length;
  return { start, end: start + text.trim().length };
}
