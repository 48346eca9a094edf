/** Keeps what an operator's host code says for as long as its files are unchanged, since the editor asks at each keystroke. */
import { summariseOperator, type OperatorSummary } from '../../emulator/host/operator/summary';
import type { BuildContext, UnitOptions } from '../../emulator/module';
import { isInside } from './disk';
import { withTimeLimit } from './time-limit';

interface Kept {
  readonly summary: OperatorSummary;
  readonly texts: ReadonlyMap<string, string | undefined>;
}

const MAX_KEPT = 64;

const kept = new Map<string, Kept>();

export function summaryOf(context: BuildContext, units: readonly UnitOptions[]): OperatorSummary {
  const key = JSON.stringify([context.chip.socVersion, units], (_name, value: unknown) =>
    value instanceof Map ? [...value] : value,
  );
  const known = kept.get(key);
  if (known && [...known.texts].every(([path, text]) => context.readFile(path) === text)) return known.summary;
  const texts = new Map<string, string | undefined>();
  const readFile = (path: string): string | undefined => {
    const text = context.readFile(path);
    if (!isInside(path, context.libraryRoot)) texts.set(path, text);
    return text;
  };
  const summary = summariseOperator({ ...context, readFile }, units, withTimeLimit);
  if (kept.size >= MAX_KEPT) kept.clear();
  kept.set(key, { summary, texts });
  return summary;
}
