/** Code for the Ascend 950 would draw a finding on nearly every line, so it draws one for the whole unit. */
import type { ReportFinding } from '../finding';
import { message } from '../message';
import type { PreprocessedUnit } from './preprocess/preprocess';
import type { Span } from './source';

const NAMESPACES = new Set(['MicroAPI', 'Reg', 'Simt', 'Te', 'Atvoss', 'Blaze']);
const NAMES = new Set(['RegTensor', 'MaskReg', 'asc_vf_call', 'VF_CALL', '__VEC_SCOPE__']);
const QUALIFIER = /^(__sim[dt]_(vf|callee)__|__VEC_SCOPE__)$/;
const HEADER = /^(simt_api|micro_api|reg_compute|tensor_api|atvoss|blaze)\//;

interface Sign {
  readonly span: Span;
  readonly text: string;
}

/** The first thing in the user's code that only the 950 has. */
function findSign({ stream: { tokens }, record }: PreprocessedUnit): Sign | undefined {
  const isOwn = (name: string): boolean =>
    tokens.some(
      ({ text }, i) =>
        text === name &&
        /^(namespace|struct|class|enum)$/.test(tokens[i - 1]?.text) &&
        /^[{:]$/.test(tokens[i + 1].text),
    );
  const uses = tokens.filter(({ text }, i) => NAMES.has(text) || (NAMESPACES.has(text) && tokens[i + 1].text === '::'));
  const name = [...new Set(uses.map(({ text }) => text))].find((text) => !isOwn(text));
  const token = uses.find(({ text }) => text === name);
  const use = record.macroUses.find(({ macro }) => QUALIFIER.test(macro.name));
  const header = record.missingHeaders.find(({ name }) => HEADER.test(name));
  if (header) return { span: header.span, text: header.name };
  if (use) return { span: use.span, text: use.macro.name };
  return token && { span: { start: token.start, end: token.end }, text: token.text };
}

/** Passes findings on, unless the unit has code for the 950. Such code that nothing trips over stays silent. */
export function foldingAscend950(unit: PreprocessedUnit, report: ReportFinding): ReportFinding {
  const sign = findSign(unit);
  if (!sign) return report;
  let isReported = false;
  return () => {
    if (isReported) return;
    isReported = true;
    report({
      rule: 'not-emulated',
      severity: 'warning',
      span: sign.span,
      message: message`'${sign.text}' belongs to the register, SIMT or tensor API of the Ascend 950, which Belay does not emulate. Other compile errors in this unit are not reported.`,
    });
  };
}
