import type { VNode } from 'preact';
import type { CellMark, TensorRange, Writer } from '../../../../server/dap/view-protocol';
import type { SessionState } from '../../messages';
import { type Answer, useAnswer } from '../common/bridge';
import { PlaceLink } from '../common/controls';
import { formatCount, formatNumber } from '../common/format';
import { translated } from '../common/translate';
import { DATABLOCK_BYTES, FORMATS, MARK_NAMES } from './formats';

const STATE_MARKS: readonly CellMark[] = ['differs', 'changed', 'nonFinite', 'unwritten'];
const LANE_MARKS: readonly CellMark[] = ['willWrite', 'willRead', 'masked'];

interface StatisticsProps {
  readonly overview: Answer<'belay/tensorOverview'>;
  readonly nextInstruction: string | undefined;
  readonly onFind: (mark: CellMark) => void;
}

/** The counts double as the legend, and as links to the next such cell. */
export function Statistics({ overview: { result, error }, nextInstruction, onFind }: StatisticsProps): VNode {
  if (!result) return <div class="bar footer error">{error}</div>;
  const { statistics, counts } = result;
  const legend = (marks: readonly CellMark[]): VNode[] =>
    marks
      .filter((mark) => counts[mark])
      .map((mark) => (
        <button key={mark} class="legend" title={translated`Go to the next one`} onClick={() => onFind(mark)}>
          <span class={`swatch ${mark}`} />
          {formatCount(counts[mark] ?? 0)} {MARK_NAMES[mark]}
        </button>
      ));
  const lanes = legend(LANE_MARKS);
  return (
    <div class="bar footer" role="status" aria-label={translated`Statistics`}>
      {statistics && (
        <>
          <Figure label={translated`min`} value={formatNumber(statistics.minimum)} />
          <Figure label={translated`max`} value={formatNumber(statistics.maximum)} />
          <Figure label={translated`mean`} value={formatNumber(statistics.mean)} />
        </>
      )}
      {counts.differs === 0 && <span>{translated`✓ matches golden`}</span>}
      {legend(STATE_MARKS)}
      <span class="spacer" />
      {lanes.length > 0 && <Figure label={translated`next`} value={nextInstruction ?? ''} />}
      {lanes}
    </div>
  );
}

interface CellDetailsProps {
  readonly tensor: TensorRange;
  readonly index: number;
  readonly session: SessionState;
  readonly onGoBack: (writer: Writer) => void;
}

export function CellDetails({ tensor, index, session, onGoBack }: CellDetailsProps): VNode {
  const window = { tensor, firstIndex: index, countElements: 1, isHex: false };
  const cell = useAnswer('belay/tensorCells', window, session).result?.cells.at(0);
  const { result, isCurrent } = useAnswer('belay/writers', { tensor, index }, session);
  const writers = result?.writers ?? [];
  const offsetBytes = index * FORMATS[tensor.format].sizeBytes;
  return (
    <div class="details" role="status" aria-label={translated`Selected element`}>
      <div class="element">
        <strong
          class="mono"
          title={translated`Byte ${offsetBytes}, datablock ${Math.floor(offsetBytes / DATABLOCK_BYTES)}`}
        >
          [{index}] = {cell?.marks.includes('unwritten') ? MARK_NAMES.unwritten : cell?.text}
        </strong>
        {cell?.before !== undefined && <Figure label={translated`was`} value={cell.before} />}
        {cell?.expected !== undefined && <Figure label={translated`golden`} value={cell.expected} />}
      </div>
      <ol class={isCurrent ? 'writers' : 'writers stale'} aria-label={translated`Where it came from, latest first`}>
        {writers.map((writer) => (
          <li key={writer.moment}>
            <span>
              {writer.isCopy ? translated`copied by ${writer.threadName}` : translated`written by ${writer.threadName}`}
            </span>
            <PlaceLink place={writer} />
            <span class="source mono muted">{writer.sourceText}</span>
            <button
              class="link"
              title={translated`Run back to just before this write`}
              onClick={() => onGoBack(writer)}
            >{translated`Go back`}</button>
          </li>
        ))}
        {result && writers.at(-1)?.isCopy !== false && (
          <li class="muted note">
            {writers.length > 0
              ? translated`The program did not write what was copied.`
              : translated`The program has not written it.`}
          </li>
        )}
      </ol>
    </div>
  );
}

function Figure({ label, value }: { label: string; value: string }): VNode {
  return (
    <span>
      <span class="muted">{label}</span> <span class="mono">{value}</span>
    </span>
  );
}
