import type { VNode } from 'preact';
import type { RankTransfer } from '../../../../server/dap/view-protocol';
import { clamp } from '../common/format';
import { translated } from '../common/translate';
import type { Layout } from './layout';

export interface Lane {
  readonly index: number;
  /** How many lie side by side in its column. */
  readonly count: number;
}

/** Arrows share a lane where they do not overlap, and where they have one source or one target, as a bus does. */
export function assignLanes(transfers: readonly RankTransfer[]): Lane[] {
  const columns = new Map<string, RankTransfer[][]>();
  const placed = transfers.map((transfer) => {
    const key = `${transfer.to.buffer} ${transfer.to.firstIndex}`;
    const lanes = columns.get(key) ?? [];
    columns.set(key, lanes);
    let index = lanes.findIndex((lane) => canShare(lane, transfer));
    if (index < 0) index = lanes.push([]) - 1;
    lanes[index].push(transfer);
    return { index, lanes };
  });
  return placed.map(({ index, lanes }) => ({ index, count: lanes.length }));
}

function canShare(lane: readonly RankTransfer[], { from, to }: RankTransfer): boolean {
  const [low, high] = [Math.min(from.rank, to.rank), Math.max(from.rank, to.rank)];
  const overlapping = lane.filter(
    (other) => Math.min(other.from.rank, other.to.rank) <= high && low <= Math.max(other.from.rank, other.to.rank),
  );
  return (
    overlapping.every((other) => other.to.rank === to.rank) ||
    overlapping.every((other) => other.from.rank === from.rank)
  );
}

interface ArrowProps {
  readonly transfer: RankTransfer;
  readonly lane: Lane;
  readonly layout: Layout;
  readonly isAside: boolean;
}

export function Arrow({ transfer, lane, layout, isAside }: ArrowProps): VNode {
  const { from, to, countElements, reduces } = transfer;
  const source = layout.box(from, countElements);
  const target = layout.box(to, countElements);
  // Arrows run down the right end of a range, clear of its text.
  const lanePixels = Math.min(13, (target.width * 0.5) / lane.count);
  const inset = Math.min(12, target.width / 2) + lane.index * lanePixels;
  const [x1, y1] = [source.x + source.width - Math.min(inset, source.width), source.y + source.height / 2 - 1];
  const [x2, y2] = [target.x + target.width - inset, target.y + target.height / 2 - 1];
  const size = clamp(Math.min(layout.rowPixels / 5, target.width / 4), 3.5, 5);
  const length = Math.hypot(x2 - x1, y2 - y1);
  const hasPlus = reduces && size >= 4;
  const tip = hasPlus ? length - size : length + size / 2;
  return (
    <g
      class={isAside ? 'arrow aside' : 'arrow'}
      role="img"
      aria-label={
        reduces
          ? translated`rank ${from.rank} to rank ${to.rank}: reduce ${countElements} elements`
          : translated`rank ${from.rank} to rank ${to.rank}: copy ${countElements} elements`
      }
      transform={`translate(${x1} ${y1}) rotate(${(Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI})`}
    >
      <path d={`M0 0H${tip - size}`} />
      <circle class="solid" r={size / 2.5} />
      <path class="solid" d={`M${tip} 0l${-size * 1.3} ${-size * 0.7}v${size * 1.4}z`} />
      {hasPlus && (
        <g class="plus" transform={`translate(${length} 0)`}>
          <circle r={size} />
          <path d={`M${-size} 0H${size}M0 ${-size}V${size}`} />
        </g>
      )}
    </g>
  );
}
