import type { Severity } from '../finding';

/** A rule's file exports this, and beside it the functions that test its condition and word its messages. */
export interface Rule {
  readonly id: string;
  /** The usual severity; a finding may give another. */
  readonly severity: Severity;
  readonly isOffByDefault?: boolean;
  readonly documentation: RuleDocumentation;
}

export interface RuleDocumentation {
  /** One sentence. */
  readonly summary: string;
  /** Markdown: the condition, what hardware does, and the way out. */
  readonly explanation: string;
  /** A few lines of code each. */
  readonly faultyExample: string;
  readonly correctExample: string;
  /** The page of the vendor's manual that the rule rests on. */
  readonly source: string;
}
