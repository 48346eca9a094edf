import type { Piece } from '../../../../server/dap/view-protocol';
import { runsOf } from '../common/format';
import { translated } from '../common/translate';

/** Hues go once round the wheel, so that neighbours in a ring look like neighbours. */
export function rankColour(rank: number, rankCount: number): string {
  return `oklch(var(--rank-lightness) 0.15 ${(250 + (360 * rank) / rankCount) % 360})`;
}

/** `r3` for one rank's data, `Σ 0–2,7` for a reduction over several. */
export function sourcesLabel({ sources }: Piece, rankCount: number): string {
  if (sources.length <= 1) return sources.length === 1 ? `r${sources[0]}` : '';
  return sources.length === rankCount ? 'Σ all' : `Σ ${listRanks(sources)}`;
}

export function describeSources({ sources }: Piece): string {
  if (sources.length === 0) return translated`nothing has arrived yet`;
  return sources.length === 1
    ? translated`data of rank ${sources[0]}`
    : translated`reduced over ranks ${listRanks(sources)}`;
}

function listRanks(ranks: readonly number[]): string {
  return runsOf(ranks)
    .map(([first, last]) => (first === last ? first : `${first}${last === first + 1 ? ',' : '–'}${last}`))
    .join(',');
}
