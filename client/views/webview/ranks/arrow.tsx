import type { VNode } from 'preact';
import type { RankTransfer } from '../../../../server/dap/view-protocol';
import { clamp } from '../common/format';
import type { Layout } from './layout';

interface ArrowProps {
  readonly transfer: RankTransfer;
  readonly all: readonly RankTransfer[];
  readonly layout: Layout;
  readonly isAside: boolean;
}

export function Arrow({ transfer, all, layout, isAside }: ArrowProps): VNode {
  const { from, to, countElements, reduces } = transfer;
  const source = layout.box(from, countElements);
  const target = layout.box(to, countElements);
  // Arrows run down the right end of a range, clear of its text. Those that share a column each get a lane.
  const column = all.filter((other) => other.to.buffer === to.buffer && other.to.firstIndex === to.firstIndex);
  const lanePixels = Math.min(13, (target.width * 0.6) / column.length);
  const inset = Math.min(12, target.width / 2) + column.indexOf(transfer) * lanePixels;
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
      aria-label={`rank ${from.rank} to rank ${to.rank}: ${reduces ? 'reduce' : 'copy'} ${countElements} elements`}
      transform={`translate(${x1} ${y1}) rotate(${(Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI})`}
    >
      <path class="halo" d={`M0 0H${tip - size}`} />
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
