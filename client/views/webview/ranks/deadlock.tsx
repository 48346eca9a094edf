import type { VNode } from 'preact';
import type { Waiter } from '../../../../server/dap/view-protocol';
import { PlaceLink } from '../common/controls';
import { translated } from '../common/translate';

const ROW_PIXELS = 26;
const GUTTER_PIXELS = 72;

/** A row for each party that causes the deadlock, with an arc to whom it waits for. The others follow, without arcs. */
export function Deadlock({ waiters }: { waiters: readonly Waiter[] }): VNode {
  const causes = waiters.filter((_, index) => isCause(waiters, index));
  const bystanders = waiters.filter((waiter) => !causes.includes(waiter));
  const row = ({ name, waitsFor, place }: Waiter): VNode => (
    <li
      key={name}
      class={bystanders.some((other) => other.name === name) ? 'muted' : undefined}
      style={{ height: `${ROW_PIXELS}px` }}
    >
      <strong>{name}</strong>
      <span>{place && <PlaceLink place={place} />}</span>
      <span title={waitsFor}>{waitsFor}</span>
    </li>
  );
  return (
    <div class="page">
      <div class="bar">
        <h1 class="error">{translated`Deadlock`}</h1>
        <span class="muted">{translated`Nothing can go on. An arrow points at whoever is being waited for.`}</span>
      </div>
      <div class="deadlock">
        <svg width={GUTTER_PIXELS} height={causes.length * ROW_PIXELS}>
          {causes.flatMap(({ name, waitsOn }, from) =>
            waitsOn
              .map((index) => causes.indexOf(waiters[index]))
              .filter((to) => to >= 0)
              .map((to) => (
                <g
                  key={`${from} ${to}`}
                  class="arrow"
                  role="img"
                  aria-label={translated`${name} waits for ${causes[to].name}`}
                >
                  {arc(from, to)}
                </g>
              )),
          )}
        </svg>
        <ul aria-label={translated`Who waits for whom`}>
          {causes.map(row)}
          {bystanders.length > 0 && <li class="muted divider">{translated`Held up by those above`}</li>}
          {bystanders.map(row)}
        </ul>
      </div>
    </div>
  );
}

/** It lies on a cycle, or waits for something that no blocked party could give. */
function isCause(waiters: readonly Waiter[], index: number): boolean {
  const reached = new Set(waiters[index].waitsOn);
  for (const other of reached) for (const next of waiters[other].waitsOn) reached.add(next);
  return reached.size === 0 || reached.has(index);
}

function arc(from: number, to: number): VNode {
  // Downward arcs use the inner sides of their rows and upward arcs the outer, so a pair does not overlap.
  const [y1, y2] = [(from + 0.5) * ROW_PIXELS + 4, (to + 0.5) * ROW_PIXELS - 4];
  const right = GUTTER_PIXELS - 4;
  const bulge = right - Math.min(84, (to > from ? 18 : 44) + 10 * Math.abs(to - from));
  return (
    <>
      <path d={`M${right} ${y1}C${bulge} ${y1} ${bulge} ${y2} ${right - 6} ${y2}`} />
      <path class="solid" d={`M${right} ${y2}l-7 -3.5v7z`} />
    </>
  );
}
