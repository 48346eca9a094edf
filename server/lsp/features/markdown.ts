/** Users' text stays text: it reaches Markdown only through these. */
import { type MarkupContent, MarkupKind } from 'vscode-languageserver/node';

export function codeBlock(code: string, language = 'cpp'): string {
  const longestRun = Math.max(2, ...[...code.matchAll(/`+/g)].map(([run]) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

export function plainText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

export function paragraphs(parts: readonly (string | undefined)[]): MarkupContent {
  return { kind: MarkupKind.Markdown, value: parts.filter(Boolean).join('\n\n') };
}
