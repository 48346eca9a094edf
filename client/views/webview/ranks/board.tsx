import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { BufferPosition, CollectiveStep, Piece, RankTransfer } from '../../../../server/dap/view-protocol';
import { useSize } from '../common/controls';
import { clamp } from '../common/format';
import { translated } from '../common/translate';
import { Arrow, assignLanes } from './arrow';
import { HEADING_PIXELS, LABEL_PIXELS, layOut, TEXT_ROW_PIXELS } from './layout';
import { PieceShape } from './piece';
import { describeSources, rankColour } from './sources';

/** Beyond these, only one rank's arrows stand out, or are drawn at all. */
const MAX_CLEAR_LANES = 8;
const MAX_CLEAR_SLANTED_ARROWS = 8;
const MAX_ARROWS = 256;

interface BoardProps {
  readonly collective: CollectiveStep;
  readonly selected: BufferPosition | undefined;
  readonly onSelect: (position: BufferPosition | undefined) => void;
}

/** One row for each rank, with its buffers side by side, and this step's transfers on top. */
export function Board({ collective, selected, onSelect }: BoardProps): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const room = useSize(frame);
  const { rankCount, buffers, transfers } = collective;
  const layout = layOut(collective, room);
  const selectedPiece = selected && pieceAt(collective, selected);
  const labelEvery = 2 ** Math.ceil(Math.log2(Math.max(1, 13 / layout.rowPixels)));
  const arrivals = Array.from({ length: rankCount }, (_, rank) => transfers.filter(({ to }) => to.rank === rank));
  const slantedCount = transfers.filter(
    ({ from, to }) => from.buffer !== to.buffer || from.firstIndex !== to.firstIndex,
  ).length;
  const isCrowded =
    transfers.length > MAX_ARROWS ||
    slantedCount > Math.max(rankCount, MAX_CLEAR_SLANTED_ARROWS) ||
    assignLanes(transfers).some(({ count }) => count > MAX_CLEAR_LANES);
  const chosenRank = selected?.rank ?? (isCrowded ? (collective.focusedRank ?? 0) : undefined);
  const standsOut = ({ from, to }: RankTransfer): boolean => [undefined, from.rank, to.rank].includes(chosenRank);
  const drawn = transfers.length > MAX_ARROWS ? transfers.filter(standsOut) : transfers;
  const lanes = assignLanes(drawn);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') return onSelect(undefined);
    if (!event.key.startsWith('Arrow')) return;
    event.preventDefault();
    onSelect(selected ? neighbour(collective, selected, event.key) : { rank: 0, buffer: 0, firstIndex: 0 });
  }

  function renderPiece(rank: number, buffer: number, piece: Piece): VNode {
    const position = { rank, buffer, firstIndex: piece.firstIndex };
    const hasArrived = arrivals[rank].some(
      ({ to, countElements }) =>
        to.buffer === buffer && to.firstIndex <= piece.firstIndex && piece.firstIndex < to.firstIndex + countElements,
    );
    return (
      <g
        key={`${buffer} ${piece.firstIndex}`}
        role="gridcell"
        aria-selected={piece === selectedPiece}
        class={hasArrived ? 'piece arrived' : 'piece'}
        onClick={() => onSelect(position)}
      >
        <title>
          {`${buffers[buffer].name}[${piece.firstIndex}…${piece.firstIndex + piece.countElements - 1}]: ${describeSources(piece)}`}
        </title>
        <PieceShape piece={piece} box={layout.box(position, piece.countElements)} rankCount={rankCount} />
      </g>
    );
  }

  function renderRow(rank: number): VNode {
    const { y, height } = layout.box({ rank, buffer: 0, firstIndex: 0 }, 0);
    const isFocused = rank === collective.focusedRank;
    return (
      <g key={rank} role="row" aria-label={translated`rank ${rank}`}>
        {rank % labelEvery === 0 && (
          <text role="rowheader" class={isFocused ? 'rank focused' : 'rank'} x={LABEL_PIXELS - 12} y={y + height / 2}>
            rank {rank}
          </text>
        )}
        <rect x={LABEL_PIXELS - 8} y={y} width={3} height={height} style={{ fill: rankColour(rank, rankCount) }} />
        {buffers.map(({ piecesByRank }, buffer) => piecesByRank[rank].map((piece) => renderPiece(rank, buffer, piece)))}
      </g>
    );
  }

  return (
    <div class="board" ref={frame}>
      {room.width > 0 && (
        <svg
          role="grid"
          class={layout.rowPixels < TEXT_ROW_PIXELS ? 'dense' : undefined}
          aria-label={translated`Buffers of the ranks`}
          tabIndex={0}
          width={room.width}
          height={HEADING_PIXELS + rankCount * layout.rowPixels}
          onKeyDown={onKeyDown}
        >
          {buffers.map(({ name, countElements }, buffer) => (
            <text key={name} class="heading" x={layout.box({ rank: 0, buffer, firstIndex: 0 }, 0).x} y={7}>
              {name}[{countElements}]
            </text>
          ))}
          {arrivals.map((_, rank) => renderRow(rank))}
          {drawn.map((transfer, index) => (
            <Arrow key={index} transfer={transfer} lane={lanes[index]} layout={layout} isAside={!standsOut(transfer)} />
          ))}
        </svg>
      )}
    </div>
  );
}

export function pieceAt({ buffers }: CollectiveStep, { rank, buffer, firstIndex }: BufferPosition): Piece | undefined {
  const pieces = buffers.at(buffer)?.piecesByRank.at(rank);
  return pieces?.findLast((piece) => piece.firstIndex <= firstIndex);
}

function neighbour(collective: CollectiveStep, from: BufferPosition, key: string): BufferPosition {
  const direction = key === 'ArrowDown' || key === 'ArrowRight' ? 1 : -1;
  const { rank } = from;
  if (key === 'ArrowDown' || key === 'ArrowUp') {
    return { ...from, rank: clamp(rank + direction, 0, collective.rankCount - 1) };
  }
  const row = collective.buffers.flatMap(({ piecesByRank }, buffer) =>
    (piecesByRank.at(rank) ?? []).map((piece) => ({ piece, buffer })),
  );
  const current = pieceAt(collective, from);
  const next = row[row.findIndex(({ piece }) => piece === current) + direction];
  return next ? { rank, buffer: next.buffer, firstIndex: next.piece.firstIndex } : from;
}
