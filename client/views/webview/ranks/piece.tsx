import type { VNode } from 'preact';
import type { Piece } from '../../../../server/dap/view-protocol';
import { CHARACTER_PIXELS, runsOf } from '../common/format';
import { type Box, TEXT_ROW_PIXELS } from './layout';
import { rankColour, sourcesLabel } from './sources';

export function PieceShape({ piece, box, rankCount }: { piece: Piece; box: Box; rankCount: number }): VNode {
  const { sources } = piece;
  const { x, y, width, height } = box;
  const isSingle = sources.length === 1;
  const kind = sources.length === 0 ? 'vacant' : isSingle ? 'single' : piece.isFinal ? 'final' : 'partial';
  const style = { '--colour': isSingle ? rankColour(sources[0], rankCount) : undefined };
  const shape = <rect {...box} rx={2} class={kind} style={{ ...style, '--share': sources.length / rankCount }} />;
  if (height < TEXT_ROW_PIXELS - 3 || sources.length === 0) return shape;

  // The strip along the bottom has one slot for each rank, so position tells what colour does.
  const slotPixels = width / rankCount;
  const slots = rankCount <= 16 ? sources.map((rank) => [rank, rank]) : runsOf(sources);
  // Arrows run down the right end. Only the narrowest ranges let their label reach under them.
  const reservedPixels = width > 70 ? 26 : width > 42 ? 21 : 4;
  const characters = Math.floor((width - reservedPixels) / CHARACTER_PIXELS);
  const fullLabel =
    piece.isFinal && !isSingle ? '✓ Σ' : `${piece.isFinal ? '✓ ' : ''}${sourcesLabel(piece, rankCount)}`;
  const shortLabel = isSingle ? `r${sources[0]}` : piece.isFinal ? '✓' : `Σ×${sources.length}`;
  const label = [fullLabel, shortLabel].find((text) => text.length <= characters) ?? '';
  const hasTwoLines = height >= 32;
  const values = fitValues(piece, hasTwoLines ? characters : characters - label.length - 1.5);
  const middle = y + (height - 3) / 2;
  return (
    <>
      {shape}
      {slots.map(([first, last]) => (
        <rect
          key={first}
          x={x + first * slotPixels}
          y={y + height - 3}
          width={(last - first + 1) * slotPixels}
          height={3}
          style={{ fill: rankColour(first, rankCount) }}
        />
      ))}
      <text class="sources" x={x + 4} y={hasTwoLines && values ? middle - 7 : middle}>
        {label}
      </text>
      <text
        class="value"
        x={hasTwoLines ? x + 4 : x + 4 + (label.length + 1.5) * CHARACTER_PIXELS}
        y={hasTwoLines ? middle + 7 : middle}
      >
        {values}
      </text>
    </>
  );
}

function fitValues({ values, countElements }: Piece, characters: number): string {
  for (let shown = values.length; shown > 0; shown--) {
    const text = values.slice(0, shown).join(', ') + (shown < countElements ? '…' : '');
    if (text.length <= characters) return text;
  }
  return '';
}
