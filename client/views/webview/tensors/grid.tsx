import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Cell, TensorOverview, TensorRange } from '../../../../server/dap/view-protocol';
import type { SessionState } from '../../messages';
import { useAnswer } from '../common/bridge';
import { useSize } from '../common/controls';
import { CHARACTER_PIXELS, clamp } from '../common/format';
import { translated } from '../common/translate';
import { countOf, DATABLOCK_BYTES, FORMATS, level, MARK_NAMES, REPEAT_BYTES } from './formats';

const ROW_PIXELS = 20;
const REPEAT_LABEL_PIXELS = 76;
/** Browsers cap the height of an element; a taller grid scrolls by more than a pixel for each pixel. */
const MAX_HEIGHT_PIXELS = 8_000_000;
const MAX_COLUMNS = 256;
/** Cells are fetched in whole pages of rows, so that a short scroll needs no request. */
const PAGE_ROWS = 16;

export interface TensorDisplayProps {
  readonly tensor: TensorRange;
  readonly overview: TensorOverview | undefined;
  readonly selectedIndex: number | undefined;
  readonly onSelect: (index: number | undefined) => void;
}

interface GridProps extends TensorDisplayProps {
  readonly name: string;
  readonly columns: number | undefined;
  readonly isHex: boolean;
  readonly session: SessionState;
}

/** Only the rows in sight exist. */
export function Grid(props: GridProps): VNode {
  const { tensor, selectedIndex, isHex } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const [scrollTop, setScrollTop] = useState(0);

  const count = countOf(tensor);
  const { sizeBytes, characters } = FORMATS[tensor.format];
  const indexPixels = String(count).length * CHARACTER_PIXELS + 20;
  const hasRepeatLabels = width > 520;
  const roomPixels = width - indexPixels - (hasRepeatLabels ? REPEAT_LABEL_PIXELS : 4);
  const leastCellPixels = (isHex ? Math.max(4, sizeBytes * 2) : characters) * CHARACTER_PIXELS + 9;
  const fittingColumns = 2 ** Math.floor(Math.log2(Math.max(1, roomPixels / leastCellPixels)));
  const columns = clamp(props.columns ?? fittingColumns, 1, Math.min(count, MAX_COLUMNS));
  const cellPixels = Math.floor(clamp(roomPixels / columns, leastCellPixels, leastCellPixels * 1.6));

  const rowCount = Math.ceil(count / columns);
  const rowsInSight = Math.max(1, Math.floor(height / ROW_PIXELS) - 1);
  const lastTopRow = Math.max(0, rowCount - rowsInSight);
  const scrollPixels = Math.min(lastTopRow * ROW_PIXELS, MAX_HEIGHT_PIXELS);
  const topRow = scrollPixels && clamp(Math.round((scrollTop / scrollPixels) * lastTopRow), 0, lastTopRow);
  const endRow = Math.min(rowCount, topRow + rowsInSight + 1);

  const firstIndex = Math.max(0, Math.floor(topRow / PAGE_ROWS) - 1) * PAGE_ROWS * columns;
  const countElements = (rowsInSight + 3 * PAGE_ROWS) * columns;
  const window = height > 0 ? { tensor, firstIndex, countElements, isHex } : undefined;
  const { result } = useAnswer('belay/tensorCells', window, props.session);

  useEffect(() => {
    if (selectedIndex === undefined || !scroller.current || lastTopRow === 0) return;
    const row = Math.floor(selectedIndex / columns);
    const wantedTopRow = clamp(topRow, row - rowsInSight + 1, row);
    if (wantedTopRow === topRow) return;
    const wanted = (wantedTopRow / lastTopRow) * scrollPixels;
    scroller.current.scrollTop = wanted;
    setScrollTop(wanted);
  }, [selectedIndex, columns, rowsInSight]);

  function renderCell(index: number): VNode {
    const cell = result?.cells[index - result.firstIndex];
    const startsBlock = index % columns > 0 && (index * sizeBytes) % DATABLOCK_BYTES === 0;
    return (
      <div
        key={index}
        id={`cell-${index}`}
        role="gridcell"
        aria-selected={index === selectedIndex}
        class={['cell', ...(cell?.marks ?? []), startsBlock ? 'block-start' : ''].join(' ')}
        title={cell && describeCell(index, cell)}
        style={{ width: `${cellPixels}px`, '--level': tint(cell, props.overview) }}
        onClick={() => props.onSelect(index)}
      >
        {cell && (cell.marks.includes('unwritten') ? '·' : fit(cell, (cellPixels - 8) / CHARACTER_PIXELS, isHex))}
      </div>
    );
  }

  function renderRow(row: number): VNode {
    const first = row * columns;
    const repeat = (first * sizeBytes) / REPEAT_BYTES;
    const startsRepeat = Number.isInteger(repeat);
    return (
      <div key={row} role="row" aria-rowindex={row + 1} class={startsRepeat ? 'row repeat-start' : 'row'}>
        <div role="rowheader" class="index" style={{ width: `${indexPixels}px` }}>
          {first}
        </div>
        {range(first, Math.min(count, first + columns)).map(renderCell)}
        {hasRepeatLabels && startsRepeat && <div class="repeat">{translated`repeat ${repeat}`}</div>}
      </div>
    );
  }

  return (
    <div
      ref={scroller}
      class="grid"
      role="grid"
      aria-label={translated`Elements of ${props.name}`}
      aria-rowcount={rowCount}
      aria-activedescendant={selectedIndex === undefined ? undefined : `cell-${selectedIndex}`}
      tabIndex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      onKeyDown={(event) => moveSelection(event, props, columns, rowsInSight)}
    >
      <div style={{ height: `${scrollPixels + height}px` }}>
        <div class="rows" style={{ height: `${height}px`, minWidth: `${indexPixels + columns * cellPixels}px` }}>
          <div class="row heading" aria-hidden>
            <div class="index" style={{ width: `${indexPixels}px` }} />
            {range(0, columns).map((column) => (
              <div key={column} class="cell" style={{ width: `${cellPixels}px` }}>
                +{column}
              </div>
            ))}
          </div>
          {range(topRow, endRow).map(renderRow)}
        </div>
      </div>
    </div>
  );
}

export function moveSelection(
  event: KeyboardEvent,
  props: TensorDisplayProps,
  columns: number,
  pageRows: number,
): void {
  if (event.key === 'Escape') return props.onSelect(undefined);
  const count = countOf(props.tensor);
  const move = {
    ArrowRight: 1,
    ArrowLeft: -1,
    ArrowDown: columns,
    ArrowUp: -columns,
    PageDown: columns * pageRows,
    PageUp: -columns * pageRows,
    Home: -count,
    End: count,
  }[event.key];
  if (!move) return;
  event.preventDefault();
  const from = props.selectedIndex ?? (event.key === 'End' ? 0 : -move);
  props.onSelect(clamp(from + move, 0, count - 1));
}

function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}

function tint(cell: Cell | undefined, overview: TensorOverview | undefined): number {
  const statistics = overview?.statistics;
  if (cell?.value === undefined || !statistics || cell.marks.includes('unwritten')) return 0;
  return statistics.maximum > statistics.minimum ? clamp(level(cell.value, statistics), 0, 1) : 0;
}

/** Drops digits rather than cutting a number off, which would change its size. */
function fit({ text, value }: Cell, characters: number, isHex: boolean): string {
  if (text.length <= characters || value === undefined || isHex) return text;
  for (let digits = 9; digits > 1; digits--) {
    const candidates = [String(Number(value.toPrecision(digits))), value.toExponential(digits - 1).replace('+', '')];
    const fitting = candidates.find((candidate) => candidate.length <= characters);
    if (fitting) return fitting;
  }
  return value.toExponential(0).replace('+', '');
}

function describeCell(index: number, cell: Cell): string {
  return [`[${index}] = ${cell.text}`, ...cell.marks.map((mark) => MARK_NAMES[mark])].join(', ');
}
