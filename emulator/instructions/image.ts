/** The geometry of the 3D forms of LoadData. It follows `Image` in the header cube/matrix.h. */
import { contiguousFootprint, repeatedFootprint, type Footprint } from './footprint';

// prettier-ignore
export const IMAGE_FIELDS = [
  'height', 'width', 'channels', 'padLeft', 'padRight', 'padTop', 'padBottom', 'filterHeight', 'filterWidth',
  'strideHeight', 'strideWidth', 'dilationHeight', 'dilationWidth', 'firstRow', 'firstColumn', 'padding',
] as const;

export type Image = Readonly<Record<(typeof IMAGE_FIELDS)[number], number>>;

/** A place in the feature map, or a distance from one. */
export interface Point {
  readonly y: number;
  readonly x: number;
}

/** What a column of the unrolled matrix takes from each window. */
export interface Tap extends Point {
  /** Where its channel of the first pixel lies, in elements. */
  readonly offset: number;
  readonly pixelStride: number;
}

/** The top left corner of the window that a row of the unrolled matrix covers. */
export function windowOf(image: Image, row: number): Point {
  const { width, padLeft, padRight, padTop, filterWidth, dilationWidth, strideWidth, strideHeight, firstRow } = image;
  const room = width + padLeft + padRight - dilationWidth * (filterWidth - 1) - 1;
  const placesInRow = Math.max(1, Math.floor(room / Math.max(1, strideWidth)) + 1);
  const place = firstRow + row;
  return {
    y: Math.floor(place / placesInRow) * strideHeight - padTop,
    x: (place % placesInRow) * strideWidth - padLeft,
  };
}

/** Undefined beyond the last channel. Channels come in groups of `c0`, of which the last may be smaller. */
export function tapOf(image: Image, c0: number, column: number): Tap | undefined {
  const { height, width, channels, filterHeight, filterWidth, dilationHeight, dilationWidth, firstColumn } = image;
  const tapCount = filterHeight * filterWidth;
  const index = firstColumn + column;
  if (index >= channels * tapCount) return undefined;
  const group = Math.floor(index / (c0 * tapCount));
  const pixelStride = Math.min(c0, channels - group * c0);
  const inGroup = index - group * c0 * tapCount;
  const tap = Math.floor(inGroup / pixelStride);
  return {
    y: Math.floor(tap / filterWidth) * dilationHeight,
    x: (tap % filterWidth) * dilationWidth,
    offset: group * height * width * c0 + (inGroup % pixelStride),
    pixelStride,
  };
}

/** In each group of channels, the pixels from the first window's first to the last window's last. */
export function imageFootprint(image: Image, elementBits: number, rows: number, columns: number): Footprint {
  const { height, width, channels, filterHeight, filterWidth, dilationHeight, dilationWidth, firstColumn } = image;
  const c0 = 256 / elementBits;
  const tapCount = filterHeight * filterWidth;
  const endColumn = Math.min(firstColumn + columns, channels * tapCount);
  const first = windowOf(image, 0);
  const last = windowOf(image, rows - 1);
  const bottom = last.y + dilationHeight * (filterHeight - 1);
  const right = Math.min(width - 1, last.x + dilationWidth * (filterWidth - 1));
  const start = first.y < 0 ? 0 : first.y * width + Math.max(0, first.x);
  const end = Math.min(height * width, bottom * width + right + 1);
  if (rows <= 0 || endColumn <= firstColumn || end <= start) return contiguousFootprint(0);
  const runs: number[] = [];
  for (let group = Math.floor(firstColumn / (c0 * tapCount)); group * c0 * tapCount < endColumn; group++) {
    const pixelBytes = (Math.min(c0, channels - group * c0) * elementBits) / 8;
    runs.push(group * height * width * 32 + start * pixelBytes, (end - start) * pixelBytes);
  }
  return repeatedFootprint(1, 0, runs);
}
