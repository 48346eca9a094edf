/** Algorithms for several servers with equally many cards. `servers[s][c]` is the rank on card c of server s. */
import { indexesBelow, splitEvenly, type Range, type Step } from '../schedule';
import { inParallel, modulo, type Algorithm, type CompleteAlgorithm, type Group } from './algorithm';
import { mesh, meshPattern, pairwise } from './direct';
import { backwards, fromPattern, type Move, type Pattern, type Round } from './pattern';

export type Servers = readonly (readonly number[])[];

/** How cards with the same index in their servers talk to each other. */
export interface AcrossServers {
  readonly algorithm: CompleteAlgorithm;
  readonly pattern: Pattern;
}

/** A mesh inside each server, and `across` between them. */
export function hierarchical(servers: Servers, across: AcrossServers): Algorithm {
  const cards = indexesBelow(servers[0].length);
  const pattern: Pattern = () => [
    ...across.pattern(servers.length).map(
      (round): Round =>
        () =>
          [...round()].flatMap((move) => {
            const blocks = move.blocks.flatMap((server) => servers[server]);
            return cards.map((card) => ({
              ...move,
              from: servers[move.from][card],
              to: servers[move.to][card],
              blocks,
            }));
          }),
    ),
    ...meshPattern(cards.length).map(
      (round): Round =>
        () =>
          servers.flatMap((ranks) =>
            [...round()].map(({ from, to }) => ({ from: ranks[from], to: ranks[to], blocks: [ranks[to]] })),
          ),
    ),
  ];

  type Inside = 'reducescatter' | 'allgather' | 'scatter' | 'gather';
  const inThreePhases =
    (first: Inside, middle: 'allreduce' | 'broadcast' | 'reduce', last: Inside) =>
    (group: Group, vector: Range): Step[] => {
      const slices = splitEvenly(vector, cards.length);
      const rootServer = servers.findIndex((ranks) => ranks.includes(group.root));
      const root = servers[rootServer].indexOf(group.root);
      const inside = (operation: Inside): Step[] => {
        const involved = operation === 'scatter' || operation === 'gather' ? [servers[rootServer]] : servers;
        return named(
          'inside servers',
          involved.map((ranks) => mesh[operation]({ ...group, ranks, root }, slices)),
        );
      };
      const rails = cards.map((card) =>
        across.algorithm[middle](
          { ...group, ranks: servers.map((ranks) => ranks[card]), root: rootServer },
          slices[card],
        ),
      );
      return [...inside(first), ...named('across servers', rails), ...inside(last)];
    };

  return {
    ...fromPattern(pattern),
    allreduce: inThreePhases('reducescatter', 'allreduce', 'allgather'),
    broadcast: inThreePhases('scatter', 'broadcast', 'allgather'),
    reduce: inThreePhases('reducescatter', 'reduce', 'gather'),
    alltoall: pairwise.alltoall,
  };
}

/** While a ring between the servers moves one block, the mesh inside each spreads the block before it. */
export function pipeline(servers: Servers): Algorithm {
  const serverCount = servers.length;
  const spread = (step: number): Move[] =>
    servers.flatMap((ranks, server) =>
      ranks.flatMap((from, card) => {
        const blocks = [servers[modulo(server - step, serverCount)][card]];
        const targets = ranks.filter((rank) => rank !== from);
        if (step < serverCount - 1) targets.push(servers[(server + 1) % serverCount][card]);
        return targets.map((to) => ({ from, to, blocks }));
      }),
    );
  const stepCount = servers[0].length > 1 ? serverCount : serverCount - 1;
  const gatherRounds = indexesBelow(stepCount).map(
    (step): Round =>
      () =>
        spread(step),
  );
  return fromPattern(
    () => backwards(gatherRounds),
    () => gatherRounds,
  );
}

function named(place: string, schedules: readonly Step[][]): Step[] {
  return inParallel(schedules).map((step) => ({ ...step, phase: `${step.phase} ${place}` }));
}
