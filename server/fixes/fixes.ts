/** Chooses the quick fixes for a finding. */
import type { Finding } from '../../emulator/finding';
import { message } from '../../emulator/message';
import { findRule } from '../../emulator/rules/index';
import { wordsIn } from '../navigation/words';
import { cure, type Fix, type FixContext, type Fixer, lineBreakAt, lineStartOf } from './fix';
import { fixMissingFinalize, fixMissingSynchronize, fixTensorLeak, fixUnpairedFlag } from './missing-call-fixes';
import { fixMask, fixRepeats, fixUnalignedCopy } from './vector-fixes';

const FIXERS: Readonly<Partial<Record<string, Fixer>>> = {
  'mask-range': fixMask,
  'repeat-range': fixRepeats,
  'copy-size-alignment': fixUnalignedCopy,
  'flag-unpaired': fixUnpairedFlag,
  'tensor-leak': fixTensorLeak,
  'missing-synchronize': fixMissingSynchronize,
  'hccl-missing-finalize': fixMissingFinalize,
  type: fixSpelling,
};

/** The likeliest first. */
export function fixesOf(finding: Finding, context: FixContext): Fix[] {
  return [...(FIXERS[finding.rule]?.(finding, context) ?? []), ...ignoreRule(finding, context)];
}

function fixSpelling({ span, message: { template, values } }: Finding, { index }: FixContext): Fix[] {
  const suggestion = values[Number(/Did you mean '\{(\d+)\}'\?/.exec(template)?.[1])];
  const word = wordsIn(index.sources, span).at(0);
  const isMacro = index.unit.preprocessing.macroUses.some((use) => use.span.start === span.start);
  if (typeof suggestion !== 'string' || !word || isMacro) return [];
  return [cure(message`Change to '${suggestion}'`, { span: word, text: suggestion })];
}

function ignoreRule({ rule, span }: Finding, { index }: FixContext): Fix[] {
  if (!findRule(rule) && rule !== 'not-emulated') return [];
  const start = lineStartOf(span, index);
  const { text, start: fileStart } = index.sources.fileAt(start);
  const before = text.slice(0, start - fileStart);
  // A comment would cut a macro's definition short.
  if (/\\[ \t]*\r?\n$/.test(before)) return [];
  const earlier = /^[ \t]*\/\/\s*belay-ignore:\s*[\w-]+(?=.*\r?\n(?![^]))/m.exec(before);
  const [, lineEnd, indentation] = /(\r?\n)(.*)/.exec(lineBreakAt(span, index)) ?? [];
  const position = earlier ? fileStart + earlier.index + earlier[0].length : start;
  const edit = {
    span: { start: position, end: position },
    text: earlier ? `, ${rule}` : `${indentation}// belay-ignore: ${rule}${lineEnd}`,
  };
  return [{ title: message`Ignore ${rule} here`, edits: [edit], isCure: false }];
}
