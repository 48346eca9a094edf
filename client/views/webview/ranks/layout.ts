import type { BufferPosition, CollectiveStep } from '../../../../server/dap/view-protocol';
import { clamp } from '../common/format';

export const LABEL_PIXELS = 64;
export const HEADING_PIXELS = 16;
const BUFFER_GAP_PIXELS = 14;
/** Below this row height there is no room for text in a piece. */
export const TEXT_ROW_PIXELS = 17;

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly rowPixels: number;
  box(position: BufferPosition, countElements: number): Box;
}

export function layOut({ buffers, rankCount }: CollectiveStep, room: { width: number; height: number }): Layout {
  const leastRowPixels = rankCount <= 16 ? 20 : 3;
  const rowPixels = clamp(Math.floor((room.height - HEADING_PIXELS) / rankCount), leastRowPixels, 56);
  const gapPixels = rowPixels < TEXT_ROW_PIXELS ? 1 : Math.round(rowPixels / 6);
  const usablePixels = room.width - LABEL_PIXELS - 10 - BUFFER_GAP_PIXELS * (buffers.length - 1);
  // A buffer that is a small share of the whole still needs room for a label.
  const longest = Math.max(1, ...buffers.map(({ countElements }) => countElements));
  const weights = buffers.map(({ countElements }) => Math.max(countElements / longest, 0.14));
  const totalWeight = weights.reduce((sum, weight) => sum + weight, 0);
  const widths = weights.map((weight) => (usablePixels * weight) / totalWeight);
  const starts = widths.map((_, buffer) =>
    widths.slice(0, buffer).reduce((x, width) => x + width + BUFFER_GAP_PIXELS, LABEL_PIXELS),
  );
  return {
    rowPixels,
    box({ rank, buffer, firstIndex }, countElements) {
      const elementPixels = widths[buffer] / Math.max(1, buffers[buffer].countElements);
      const width = countElements * elementPixels;
      return {
        x: starts[buffer] + firstIndex * elementPixels,
        y: HEADING_PIXELS + rank * rowPixels,
        width: Math.max(1, width - (width > 30 ? 3 : 1)),
        height: rowPixels - gapPixels,
      };
    },
  };
}
