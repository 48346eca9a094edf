import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BufferPosition, CollectiveStep, Piece } from '../../../../server/dap/view-protocol';
import type { SessionState } from '../../messages';
import { useAnswer } from '../common/bridge';
import { formatBytes, formatMicroseconds } from '../common/format';
import { translated } from '../common/translate';
import { Board, pieceAt } from './board';
import { describeSources } from './sources';

const VALUES_ON_DEMAND = 32;
const KEY = [
  ['r1', translated`from rank 1`],
  ['Σ', translated`reduced over ranks`],
  ['✓', translated`final`],
  ['→', translated`copy`],
  ['→⊕', translated`reduce`],
];

interface CollectiveProps {
  readonly collective: CollectiveStep;
  /** Where the slider stands. The picture may lag behind it. */
  readonly step: number;
  readonly session: SessionState;
  readonly onStep: (step: number) => void;
  /** Further controls for the toolbar. */
  readonly children?: ComponentChildren;
}

export function CollectiveView({ collective, step, session, onStep, children }: CollectiveProps): VNode {
  const [selected, setSelected] = useState<BufferPosition>();
  const { stepCount, reachedStep, transfers, estimatedMicroseconds } = collective;
  const piece = selected && pieceAt(collective, selected);
  return (
    <>
      <div class="bar" role="toolbar" aria-label={translated`Steps`}>
        <h1>
          {collective.operation} · {collective.algorithm}
        </h1>
        <span class="muted details">{collective.details}</span>
        {children}
        <div class="stepper">
          <button
            class="tool"
            aria-label={translated`Previous step`}
            disabled={step === 0}
            onClick={() => onStep(step - 1)}
          >
            ‹
          </button>
          <input
            type="range"
            aria-label={translated`Step`}
            min={0}
            max={stepCount}
            value={step}
            onInput={(event) => onStep(event.currentTarget.valueAsNumber)}
          />
          <button
            class="tool"
            aria-label={translated`Next step`}
            disabled={step === stepCount}
            onClick={() => onStep(step + 1)}
          >
            ›
          </button>
          <span class="position" role="status">
            {collective.step === 0 ? translated`Before step 1` : translated`Step ${collective.step} of ${stepCount}`}
          </span>
        </div>
      </div>
      <Board collective={collective} selected={selected} onSelect={setSelected} />
      {selected && piece && <PieceDetails collective={collective} at={selected} piece={piece} session={session} />}
      <div class="bar footer">
        {collective.phase && <strong>{collective.phase}</strong>}
        {transfers.length > 0 && (
          <span>
            {transfers.length === 1 ? translated`1 transfer` : translated`${transfers.length} transfers`},{' '}
            {formatBytes(collective.movedBytes)}
            {estimatedMicroseconds !== undefined &&
              ', ' + translated`${formatMicroseconds(estimatedMicroseconds)} (estimate)`}
          </span>
        )}
        {reachedStep !== undefined && step !== reachedStep && (
          <button
            class="link"
            onClick={() => onStep(reachedStep)}
          >{translated`Back to the program's step, ${reachedStep}`}</button>
        )}
        <span class="spacer" />
        {KEY.map(([sign, meaning]) => (
          <span key={sign} class="key">
            {sign} <span class="muted">{meaning}</span>
          </span>
        ))}
      </div>
    </>
  );
}

interface PieceDetailsProps {
  readonly collective: CollectiveStep;
  readonly at: BufferPosition;
  readonly piece: Piece;
  readonly session: SessionState;
}

function PieceDetails({ collective, at, piece, session }: PieceDetailsProps): VNode {
  const { firstIndex } = piece;
  const countElements = Math.min(piece.countElements, VALUES_ON_DEMAND);
  const query = { ...at, firstIndex, countElements, step: collective.step };
  const values = useAnswer('belay/rankValues', query, session).result?.values ?? [];
  return (
    <div class="bar footer" role="status" aria-label={translated`Selected range`}>
      <strong>
        rank {at.rank} · {collective.buffers[at.buffer].name}[{firstIndex}…{firstIndex + piece.countElements - 1}]
      </strong>
      <span class="muted">{describeSources(piece)}</span>
      <span class="mono values">
        {values.join(', ')}
        {values.length > 0 && piece.countElements > values.length && ', …'}
      </span>
    </div>
  );
}
