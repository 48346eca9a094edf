import type { Span } from './compiler/source';
import type { Message } from './message';

export type Severity = 'error' | 'warning' | 'hint';

export interface RelatedLocation {
  readonly span: Span;
  readonly message: Message;
}

export interface Finding {
  /** A rule id, or one of `syntax`, `type`, `include`, `not-emulated`, `limit`. */
  readonly rule: string;
  readonly severity: Severity;
  readonly message: Message;
  /** Always in the user's code, never in Belay's headers. */
  readonly span: Span;
  readonly related?: readonly RelatedLocation[];
}

export type ReportFinding = (finding: Finding) => void;

export interface CountedFinding extends Finding {
  count: number;
}

/** Equal for findings of one rule and severity at one place. */
export function placeOf({ rule, severity, span }: Finding): string {
  return `${rule} ${severity} ${span.start}`;
}

/** Collects findings, folding those of one place into the first. */
export class FindingList {
  private readonly byPlace = new Map<string, CountedFinding>();

  /** Returns true when the finding is new. */
  add(finding: Finding, count = 1): boolean {
    const place = placeOf(finding);
    const earlier = this.byPlace.get(place);
    if (earlier) earlier.count += count;
    else this.byPlace.set(place, { ...finding, count });
    return !earlier;
  }

  get all(): CountedFinding[] {
    return [...this.byPlace.values()];
  }

  get hasErrors(): boolean {
    return this.all.some((finding) => finding.severity === 'error');
  }
}
