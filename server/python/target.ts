import { parseRankTable } from '../../emulator/collectives/rank-table';
import type { Chip } from '../../emulator/machine/chips';
import { formatMessage, translated } from '../../emulator/message';
import type { Target } from '../../emulator/python/check-call';
import { ProjectError } from '../project/project';
import { readSource } from '../project/source-text';

/** Adds the ranks' places when `RANK_TABLE_FILE` names a rank table, as it does for a script on hardware. */
export function findTarget(chip: Chip, path = process.env.RANK_TABLE_FILE): Target {
  if (!path) return { chip };
  const text = readSource(path);
  if (text === undefined) throw new ProjectError(translated`Cannot read ${path}, which RANK_TABLE_FILE names.`);
  const table = parseRankTable(text);
  if ('places' in table) return { chip, places: table.places };
  throw new ProjectError(
    translated`The rank table ${path}, which RANK_TABLE_FILE names, is invalid. ${formatMessage(table.problem)}`,
  );
}
