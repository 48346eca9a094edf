// Finds mistakes in a script's HCCL calls without running it.
//
// A script does not say how many ranks will run it. So it is walked in worlds of several sizes, and a call is
// reported only if it is wrong in every world that reaches it. A rank table settles the size.
import type { SourceFile } from '../compiler/source';
import type { Finding } from '../finding';
import { checkArguments, checkRanks, type Target } from './check-call';
import { WORLD_GROUP } from './calls';
import { checkWorld } from './check-world';
import { findUnusedTransfers } from './dependency';
import { RankTrace } from './rank-trace';
import { ScriptWalk } from './script-walk';
import { parseScript, type Script } from './syntax';

const USUAL_WORLD_SIZES = [8, 4, 2];
const MAX_WORLD_SIZE = 64;
const MAX_WORLDS = 16;

export function checkScript(file: SourceFile, target: Target): Finding[] {
  const script = parseScript(file.text);
  const sizes = target.places ? [target.places.length] : plausibleWorldSizes(script);
  const firstWorld = walkWorld(file, script, sizes[0]);
  const calls = firstWorld.flatMap((trace) => trace.calls);
  const findings = [
    ...calls.flatMap((call) => checkArguments(call, target) ?? []),
    ...findUnusedTransfers(file, script, calls),
  ];

  let suspects: Finding[] | undefined;
  for (const size of sizes) {
    const world = size === sizes[0] ? firstWorld : walkWorld(file, script, size);
    if (!target.places && !fitsScript(world)) continue;
    const found = checkWorld(world, (call) => checkRanks(call, world.length, target));
    const faulty = new Set(found.map(({ span }) => span.start));
    const reached = new Set(
      world.flatMap((trace) =>
        trace.calls.filter((call) => call.isCertain && call.members).map(({ span }) => span.start),
      ),
    );
    suspects = (suspects ?? found).filter(({ span }) => faulty.has(span.start) || !reached.has(span.start));
    if (suspects.length === 0) break;
  }
  // One finding for each call, however many ranks make it.
  const byPlace = new Map([...findings, ...(suspects ?? [])].reverse().map((finding) => [finding.span.start, finding]));
  return [...byPlace.values()].sort((first, second) => first.span.start - second.span.start);
}

/** Any small number in the script may be the size of the world, or its last rank. */
function plausibleWorldSizes({ numbers }: Script): number[] {
  const named = [...numbers].flatMap((number) => [number, number + 1]);
  const sizes = named.filter((size) => Number.isInteger(size) && size >= 2 && size <= MAX_WORLD_SIZE);
  return [...new Set([...USUAL_WORLD_SIZES, ...sizes.sort((a, b) => a - b)])].slice(0, MAX_WORLDS);
}

function walkWorld(file: SourceFile, script: Script, size: number): RankTrace[] {
  const walks = Array.from({ length: size }, (_, rank) => new ScriptWalk(file, script, new RankTrace(rank, size)));
  for (const walk of walks) walk.walkModule();
  const called = new Set(walks.flatMap((walk) => [...walk.calledFunctions]));
  for (const walk of walks) walk.walkOtherFunctions(called);
  return walks.map((walk) => walk.trace);
}

/** A script that names ranks beyond this world is meant for a larger one, unless it adapts itself to the size. */
function fitsScript(world: readonly RankTrace[]): boolean {
  const adapts = world.some((trace) => trace.asksForWorldSize);
  const highestRank = adapts ? 2 * world.length : world.length - 1;
  return world.every((trace) =>
    trace.calls.every(({ group, peer = 0, rankIds = [], rankCount = world.length }) => {
      if (group !== WORLD_GROUP) return rankIds.every((rank) => rank < world.length);
      return peer <= highestRank && rankCount === world.length;
    }),
  );
}
