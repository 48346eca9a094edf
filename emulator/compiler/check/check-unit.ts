import type { ReportFinding } from '../../finding';
import type { CheckedUnit } from '../model/program';
import type { Declaration } from '../syntax/ast';

export interface CheckOptions {
  readonly report: ReportFinding;
  readonly hasNative: (name: string) => boolean;
  /** A header could not be read, so an unknown name is probably not a further mistake. */
  readonly isHeaderMissing?: boolean;
}

export function checkUnit(declarations: readonly Declaration[], options: CheckOptions): CheckedUnit {
  throw new Error(`Cannot check ${declarations.length} declarations yet (${Object.keys(options).join(', ')}).`);
}
