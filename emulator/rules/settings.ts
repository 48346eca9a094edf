/** What the user has said about rules: a severity for each, and `// belay-ignore: rule-id` comments. */
import { lineStarts, type Sources } from '../compiler/source';
import type { Finding, Severity } from '../finding';
import { findRule } from './index';

export type RuleSetting = Severity | 'off';

/** By rule id. */
export type RuleSettings = ReadonlyMap<string, RuleSetting>;

export const RULE_SETTINGS: readonly RuleSetting[] = ['error', 'warning', 'hint', 'off'];

const IGNORE_COMMENT = /(?:\/\/|\/\*)\s*belay-ignore:\s*([\w-]+(?:\s*,\s*[\w-]+)*)/;

/** Drops the findings that are turned off or ignored, and gives the others their severity. */
export function applyRuleSettings<T extends Finding>(
  findings: readonly T[],
  sources: Sources,
  settings: RuleSettings = new Map(),
): T[] {
  return findings.flatMap((finding) => {
    const severity = settings.get(finding.rule) ?? (findRule(finding.rule)?.isOffByDefault ? 'off' : finding.severity);
    return severity === 'off' || isIgnored(finding, sources) ? [] : [{ ...finding, severity }];
  });
}

/** The comment stands on one of the finding's lines, or alone on the line before. */
function isIgnored({ rule, span }: Finding, sources: Sources): boolean {
  if (sources.userFiles.length === 0) return false;
  const { file, line } = sources.locate(span.start);
  if (!file.text.includes('belay-ignore')) return false;
  const end = sources.locate(span.end);
  const starts = lineStarts(file);
  for (let number = Math.max(line - 1, 1); number <= (end.file === file ? end.line : line); number++) {
    const comment = IGNORE_COMMENT.exec(file.text.slice(starts[number - 1], starts.at(number)).trimStart());
    if (comment && (number >= line || comment.index === 0) && comment[1].split(/\s*,\s*/).includes(rule)) return true;
  }
  return false;
}
