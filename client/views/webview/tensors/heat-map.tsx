import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { CellMark, TensorOverview } from '../../../../server/dap/view-protocol';
import { useSize } from '../common/controls';
import { clamp, formatCount, formatNumber } from '../common/format';
import { translated } from '../common/translate';
import { countOf, level } from './formats';
import { moveSelection, type TensorDisplayProps } from './grid';

const MAX_BINS = 32_768;

/** From dark to light, so that it reads without colour too. */
const RAMP = [
  [38, 30, 96],
  [44, 92, 160],
  [32, 152, 146],
  [122, 204, 92],
  [250, 232, 70],
];

const MARK_COLOURS: Partial<Record<CellMark, string>> = {
  nonFinite: '#ff3df0',
  differs: '#ff3b30',
  changed: '#ff9f1a',
};

export interface HeatMapShape {
  readonly elementsPerBin: number;
  readonly binsPerRow: number;
}

/** Rows of `columns` elements where they fit; otherwise a wide picture whose squares each stand for several. */
export function heatMapShape(count: number, columns: number | undefined): HeatMapShape {
  const elementsPerBin = 2 ** Math.ceil(Math.log2(Math.max(1, count / MAX_BINS)));
  if (columns && columns % elementsPerBin === 0) return { elementsPerBin, binsPerRow: columns / elementsPerBin };
  const binCount = Math.ceil(count / elementsPerBin);
  return { elementsPerBin, binsPerRow: Math.min(binCount, 2 ** Math.ceil(Math.log2(Math.sqrt(binCount * 4)))) };
}

export function HeatMap(props: TensorDisplayProps & { shape: HeatMapShape; onOpen: () => void }): VNode {
  const { overview, selectedIndex } = props;
  const { elementsPerBin, binsPerRow } = props.shape;
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const room = useSize(frame);
  const [hoveredBin, setHoveredBin] = useState<number>();

  const count = countOf(props.tensor);
  const binCount = Math.ceil(count / elementsPerBin);
  const rowCount = Math.ceil(binCount / binsPerRow);
  const binWidth = Math.min(48, room.width / binsPerRow);
  const binHeight = Math.min(48, room.height / rowCount);

  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || !overview) return;
    const scale = devicePixelRatio;
    context.canvas.width = binWidth * binsPerRow * scale;
    context.canvas.height = binHeight * rowCount * scale;
    paint(context, overview, binsPerRow, binWidth * scale, binHeight * scale);
  }, [overview, binsPerRow, binWidth, binHeight]);

  function binAt({ offsetX, offsetY }: MouseEvent): number {
    return clamp(Math.floor(offsetY / binHeight) * binsPerRow + Math.floor(offsetX / binWidth), 0, binCount - 1);
  }

  function describeBin(bin: number): string {
    const first = bin * elementsPerBin;
    const mean = overview?.means[bin];
    const value = typeof mean === 'number' ? formatNumber(mean) : translated`no value`;
    if (elementsPerBin === 1) return `[${first}] = ${value}`;
    return `[${first}…${Math.min(count, first + elementsPerBin) - 1}] mean ${value}`;
  }

  const selectedBin = selectedIndex === undefined ? undefined : Math.floor(selectedIndex / elementsPerBin);
  const statistics = overview?.statistics;
  return (
    <div class="heat-map">
      <div class="picture" ref={frame}>
        <canvas
          ref={canvas}
          role="img"
          aria-label={translated`Heat map. Arrow keys select an element; Enter shows it in the grid.`}
          tabIndex={0}
          style={{ width: `${binWidth * binsPerRow}px`, height: `${binHeight * rowCount}px` }}
          onMouseMove={(event) => setHoveredBin(binAt(event))}
          onMouseLeave={() => setHoveredBin(undefined)}
          onClick={(event) => props.onSelect(binAt(event) * elementsPerBin)}
          onDblClick={props.onOpen}
          onKeyDown={(event) =>
            event.key === 'Enter' ? props.onOpen() : moveSelection(event, props, binsPerRow * elementsPerBin, 8)
          }
        />
        {selectedBin !== undefined && (
          <div
            class="cursor"
            style={{
              left: `${(selectedBin % binsPerRow) * binWidth}px`,
              top: `${Math.floor(selectedBin / binsPerRow) * binHeight}px`,
              width: `${binWidth}px`,
              height: `${binHeight}px`,
            }}
          />
        )}
      </div>
      <div class="bar muted">
        {statistics && (
          <>
            {formatNumber(statistics.minimum)}
            <span class="ramp" style={{ background: `linear-gradient(90deg, ${RAMP.map(rgb).join()})` }} />
            {formatNumber(statistics.maximum)}
          </>
        )}
        <span class="spacer" />
        {hoveredBin === undefined ? (
          elementsPerBin > 1 ? (
            translated`${formatCount(binsPerRow * elementsPerBin)} elements a row, ${formatCount(elementsPerBin)} a square`
          ) : (
            translated`${formatCount(binsPerRow)} elements a row`
          )
        ) : (
          <span class="mono">{describeBin(hoveredBin)}</span>
        )}
      </div>
    </div>
  );
}

function paint(
  context: CanvasRenderingContext2D,
  { means, marks, statistics }: TensorOverview,
  binsPerRow: number,
  width: number,
  height: number,
): void {
  const gap = Math.min(width, height) >= 10 ? 1 : 0;
  means.forEach((mean, bin) => {
    const [column, row] = [bin % binsPerRow, Math.floor(bin / binsPerRow)];
    const [x, y] = [Math.round(column * width), Math.round(row * height)];
    const w = Math.max(1, Math.round((column + 1) * width) - x - gap);
    const h = Math.max(1, Math.round((row + 1) * height) - y - gap);
    context.fillStyle = mean === null || !statistics ? '#8882' : rampColour(level(mean, statistics));
    context.fillRect(x, y, w, h);
    const mark = marks[bin];
    const colour = mark && MARK_COLOURS[mark];
    if (!colour) return;
    context.fillStyle = colour;
    // A fault covers its square. A change only flags the corner, and only where that leaves the value visible.
    if (mark !== 'changed') context.fillRect(x, y, w, h);
    else if (gap) context.fillRect(x, y, 4, 4);
  });
}

function rampColour(position: number): string {
  const scaled = clamp(position, 0, 1) * (RAMP.length - 1);
  const low = Math.min(RAMP.length - 2, Math.floor(scaled));
  return rgb(RAMP[low].map((channel, index) => channel + (RAMP[low + 1][index] - channel) * (scaled - low)));
}

function rgb(channels: readonly number[]): string {
  return `rgb(${channels.map(Math.round).join(' ')})`;
}
