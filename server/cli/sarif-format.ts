import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { findRule } from '../../emulator/rules';
import type { Report, ReportedPlace } from './report';

const LEVELS = { error: 'error', warning: 'warning', hint: 'note' } as const;

/** SARIF 2.1.0. */
export function toSarif({ findings }: Report, version: string): object {
  const ids = [...new Set(findings.map(({ rule }) => rule))];
  const rules = ids.map((id) => {
    const documentation = findRule(id)?.documentation;
    if (!documentation) return { id };
    const { summary, explanation } = documentation;
    return { id, shortDescription: { text: summary }, help: { text: explanation, markdown: explanation } };
  });
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: ids.indexOf(finding.rule),
    level: LEVELS[finding.severity],
    message: plainMessage(finding.message),
    locations: [{ physicalLocation: physicalLocation(finding) }],
    relatedLocations: finding.related.map((place, id) => ({
      id,
      physicalLocation: physicalLocation(place),
      message: plainMessage(place.message),
    })),
    occurrenceCount: finding.count,
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'Belay', version, rules } }, columnKind: 'utf16CodeUnits', results }],
  };
}

/** In a SARIF message, brackets before a parenthesis make a link, and braces a placeholder. */
function plainMessage(text: string): object {
  return { text: text.replace(/\[([^[\]]*)\]\(/g, '\\[$1\\](').replace(/[{}]/g, '$&$&') };
}

function physicalLocation({ file, line, column, endLine, endColumn }: ReportedPlace): object {
  const uri = path.isAbsolute(file) ? pathToFileURL(file).href : file.split(path.sep).map(encodeURIComponent).join('/');
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
}
