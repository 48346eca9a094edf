/** Networks as numbered one-way links. Transfers of one step that share a link share its bandwidth. */
import type { Chip, ChipFamily } from '../machine/chips';
import { ceilLog2, modulo } from './algorithms/algorithm';
import type { Servers } from './algorithms/two-level';

export const TOPOLOGY_NAMES = ['clos', 'fat-tree', 'torus', 'biggraph'] as const;

export interface TopologyOptions {
  /** `clos` gives each server a leaf switch; `fat-tree` has rails, where cards of the same index share a leaf. */
  readonly name?: (typeof TOPOLOGY_NAMES)[number];
  /** How many times slower a leaf's uplinks are than its ports. */
  readonly oversubscription?: number;
  /** On rails: hop inside the server to the destination's rail, and so avoid the spine. */
  readonly usesPxn?: boolean;
  /** On BigGraph: place the ranks so that no step of halving-doubling shares a link. */
  readonly usesHdrm?: boolean;
}

export interface Topology {
  readonly linkCount: number;
  /** Calls `use` for each link on the way. 1 GB/s is 1,000 bytes per microsecond. */
  route(from: number, to: number, use: UseLink): void;
}

export type UseLink = (link: number, gigabytesPerSecond: number) => void;

/** HCCL's planning figures, in GB/s. 310P cards talk over PCIe 4, at 85% of its 32. */
const LINK_SPEEDS: Readonly<Record<ChipFamily, { inside: number; across: number }>> = {
  A2: { inside: 18.3, across: 20 },
  A3: { inside: 18.3, across: 20 },
  '910': { inside: 10, across: 10 },
  '310P': { inside: 27.2, across: 10 },
  '310B': { inside: 27.2, across: 10 },
};

export function createTopology(chip: Chip, servers: Servers, options: TopologyOptions = {}): Topology {
  const rankCount = servers.flat().length;
  const speeds = LINK_SPEEDS[chip.family];
  if (options.name === 'torus') return torus(rankCount, speeds.inside);
  if (options.name === 'biggraph') return bigGraph(rankCount, speeds.across, options.usesHdrm ?? false);
  return switchedServers(servers, speeds, options);
}

/** A full mesh inside each server, and a port on each card into two layers of switches. */
function switchedServers(
  servers: Servers,
  speeds: { inside: number; across: number },
  options: TopologyOptions,
): Topology {
  const serverOf: number[] = [];
  const cardOf: number[] = [];
  servers.forEach((ranks, server) => ranks.forEach((rank, card) => ([serverOf[rank], cardOf[rank]] = [server, card])));
  const rankCount = serverOf.length;
  const cardCount = Math.max(...cardOf) + 1;
  const hasRails = options.name === 'fat-tree';
  const leafOf = hasRails ? cardOf : serverOf;
  const uplinkSpeed = ((hasRails ? servers.length : cardCount) * speeds.across) / (options.oversubscription ?? 1);
  const [portOut, portIn, leafUp, leafDown, meshLinks] = [0, 1, 2, 3, 4].map((index) => index * rankCount);
  const route = (from: number, to: number, use: UseLink): void => {
    if (serverOf[from] === serverOf[to]) return use(meshLinks + from * cardCount + cardOf[to], speeds.inside);
    const relay = hasRails && options.usesPxn ? (servers[serverOf[from]].at(cardOf[to]) ?? from) : from;
    if (relay !== from) route(from, relay, use);
    use(portOut + relay, speeds.across);
    if (leafOf[relay] !== leafOf[to]) {
      use(leafUp + leafOf[relay], uplinkSpeed);
      use(leafDown + leafOf[to], uplinkSpeed);
    }
    use(portIn + to, speeds.across);
  };
  return { linkCount: meshLinks + rankCount * cardCount, route };
}

/** The squarest wrap-around grid. Traffic goes along its row and then its column, the shorter way round. */
function torus(rankCount: number, speed: number): Topology {
  let height = Math.floor(Math.sqrt(rankCount));
  while (rankCount % height !== 0) height--;
  const width = rankCount / height;
  const walk = (
    start: number,
    end: number,
    length: number,
    hop: (position: number, direction: number) => void,
  ): void => {
    const isForward = modulo(end - start, length) <= length / 2;
    for (let position = start; position !== end; position = modulo(position + (isForward ? 1 : -1), length)) {
      hop(position, isForward ? 0 : 1);
    }
  };
  return {
    linkCount: 4 * rankCount,
    route: (from, to, use) => {
      const row = Math.floor(from / width);
      walk(from % width, to % width, width, (x, direction) => use(4 * (row * width + x) + direction, speed));
      walk(row, Math.floor(to / width), height, (y, direction) =>
        use(4 * (y * width + (to % width)) + 2 + direction, speed),
      );
    },
  };
}

/** Two sides of switches with one link between each left switch and each right one. */
function bigGraph(rankCount: number, speed: number, usesHdrm: boolean): Topology {
  const seatBits = Math.max(ceilLog2(rankCount) - 1, 0);
  const leftBits = seatBits >> 1;
  const switchCounts = [2 ** leftBits, 2 ** (seatBits - leftBits)];
  // Partners in halving-doubling differ in one bit, so sides by parity put them opposite each other. The left
  // switch is then the low bits of a seat and the right one its high bits, which no two pairs have in common.
  const sideOf = (rank: number): number => (usesHdrm ? parity(rank) : rank >> seatBits);
  const switchOf = (rank: number): number => {
    const seat = rank % 2 ** seatBits;
    if (sideOf(rank) === 1) return seat >> leftBits;
    return usesHdrm ? seat % switchCounts[0] : seat >> (seatBits - leftBits);
  };
  const crossings = 2 ** seatBits;
  const cross = (side: number, from: number, to: number, use: UseLink): void =>
    use(2 * rankCount + side * crossings + from * switchCounts[1 - side] + to, speed);
  return {
    linkCount: 2 * rankCount + 2 * crossings,
    route: (from, to, use) => {
      const side = sideOf(from);
      use(from, speed);
      if (side !== sideOf(to)) cross(side, switchOf(from), switchOf(to), use);
      else if (switchOf(from) !== switchOf(to)) {
        const relay = to % switchCounts[1 - side];
        cross(side, switchOf(from), relay, use);
        cross(1 - side, relay, switchOf(to), use);
      }
      use(rankCount + to, speed);
    },
  };
}

function parity(value: number): number {
  return value === 0 ? 0 : (value & 1) ^ parity(value >> 1);
}
