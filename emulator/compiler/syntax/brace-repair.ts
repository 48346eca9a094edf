/** One missing or extra brace would make nonsense of all that follows it, so indentation is used to find and mend it. */
import { message } from '../../message';
import { STARTS_LINE, type Token, tokenAt } from '../preprocess/token';
import type { Sources } from '../source';
import type { Mistake } from './parser';

export interface Repair {
  readonly tokens: readonly Token[];
  readonly mistake: Mistake;
}

/** Undefined when there are as many `{` as `}`. */
export function repairBraces(tokens: readonly Token[], sources: Sources): Repair | undefined {
  let surplus = 0;
  for (const { text } of tokens) {
    if (text === '{') surplus++;
    else if (text === '}') surplus--;
  }
  if (surplus === 0) return undefined;
  const indentation = (index: number): number => sources.locate(tokens[index].start).column;
  const open: { index: number; indentation: number }[] = [];
  let statementIndentation = 1;
  let parenthesisDepth = 0;
  let startsStatement = true;
  for (const [index, { text, flags }] of tokens.entries()) {
    if (flags & STARTS_LINE && (startsStatement || text === '{')) statementIndentation = indentation(index);
    if (text === '(') parenthesisDepth++;
    else if (text === ')') parenthesisDepth--;
    startsStatement = text === '{' || text === '}' || text === ':' || (text === ';' && parenthesisDepth <= 0);
    if (text === '{') open.push({ index, indentation: statementIndentation });
    if (text !== '}') continue;
    const opener = open.pop();
    if (!opener) return removeCloser(tokens, index);
    if (!(flags & STARTS_LINE)) continue;
    if (surplus < 0 && indentation(index) > opener.indentation) return removeCloser(tokens, index);
    if (surplus > 0 && indentation(index) < opener.indentation) return insertCloser(tokens, opener, indentation);
  }
  return insertCloser(tokens, open[open.length - 1], indentation);
}

function removeCloser(tokens: readonly Token[], tokenIndex: number): Repair {
  const { start, end } = tokens[tokenIndex];
  return {
    tokens: tokens.toSpliced(tokenIndex, 1),
    mistake: { span: { start, end }, message: message`This '}' has no matching '{'.`, tokenIndex },
  };
}

function insertCloser(
  tokens: readonly Token[],
  opener: { readonly index: number; readonly indentation: number },
  indentation: (index: number) => number,
): Repair {
  const { start, end } = tokens[opener.index];
  const isOutside = ({ kind, text, flags }: Token, index: number): boolean => {
    if (kind === 'end') return true;
    if (index <= opener.index || !(flags & STARTS_LINE)) return false;
    return indentation(index) <= opener.indentation && !/^(case|default|public|protected|private)$/.test(text);
  };
  const isNamespace = tokens
    .slice(Math.max(opener.index - 2, 0), opener.index)
    .some(({ text }) => /^(namespace|extern)$/.test(text));
  const place = isNamespace ? tokens.length - 1 : tokens.findIndex(isOutside);
  return {
    tokens: tokens.toSpliced(place, 0, tokenAt(tokens[place - 1], 'punctuator', '}', 0)),
    mistake: { span: { start, end }, message: message`This '{' has no matching '}'.`, tokenIndex: opener.index },
  };
}
