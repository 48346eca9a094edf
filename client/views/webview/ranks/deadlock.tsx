import type { VNode } from 'preact';
import type { Waiter } from '../../../../server/dap/view-protocol';
import { PlaceLink } from '../common/controls';

const ROW_PIXELS = 30;
const GUTTER_PIXELS = 96;

/** A row for each blocked party, and an arc to each party that it waits for. */
export function Deadlock({ waiters }: { waiters: readonly Waiter[] }): VNode {
  return (
    <div class="page">
      <div class="bar">
        <h1 class="error">Deadlock</h1>
        <span class="muted">Nothing can go on. An arrow points at whoever is being waited for.</span>
      </div>
      <div class="deadlock">
        <svg width={GUTTER_PIXELS} height={waiters.length * ROW_PIXELS}>
          {waiters.flatMap(({ name, waitsOn }, from) =>
            waitsOn.map((to) => (
              <g key={`${from} ${to}`} class="arrow" role="img" aria-label={`${name} waits for ${waiters[to].name}`}>
                {arc(from, to)}
              </g>
            )),
          )}
        </svg>
        <ul aria-label="Who waits for whom">
          {waiters.map(({ name, waitsFor, place }, index) => (
            <li key={index} style={{ height: `${ROW_PIXELS}px` }}>
              <strong>{name}</strong>
              {place && <PlaceLink place={place} />}
              <span title={waitsFor}>{waitsFor}</span>
            </li>
          ))}
        </ul>
      </div>
    </div>
  );
}

function arc(from: number, to: number): VNode {
  // Downward arcs use the inner sides of their rows and upward arcs the outer, so a pair does not overlap.
  const [y1, y2] = [(from + 0.5) * ROW_PIXELS + 4, (to + 0.5) * ROW_PIXELS - 4];
  const right = GUTTER_PIXELS - 4;
  const bulge = right - Math.min(112, (to > from ? 16 : 34) + 12 * Math.abs(to - from));
  return (
    <>
      <path d={`M${right} ${y1}C${bulge} ${y1} ${bulge} ${y2} ${right - 6} ${y2}`} />
      <path class="solid" d={`M${right} ${y2}l-7 -3.5v7z`} />
    </>
  );
}
