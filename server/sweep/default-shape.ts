/** How many dimensions a sweep gives to the inputs that the user leaves out. */
import { BASE_LENGTH } from './cases';

export type Verdict = 'passed' | 'failed' | 'refused';

const SHAPES = ['n', 'm,n', '2,m,n', '2,2,m,n'];

/** `verdictOn` runs one shape, with each letter at its base length. */
export function chooseShape(verdictOn: (shape: string) => Verdict): string {
  const taken = SHAPES.findIndex((shape) => verdictOn(shape) !== 'refused');
  if (taken < 0) return SHAPES[0];
  const fewest = SHAPES[taken];
  if (verdictOn(fewest) === 'passed') return fewest;
  // Many tiling functions assume a number of dimensions without testing it. Equal numbers of
  // elements are compared, so that a fault that depends on the length alone is not stepped over.
  const needsMore = (shape: string): boolean =>
    verdictOn(shape) === 'passed' && verdictOn(withElementsOf(shape, fewest)) === 'failed';
  return SHAPES.slice(taken + 1).find(needsMore) ?? fewest;
}

/** `shape`, with its last axis stretched to hold as many elements as `model`. */
function withElementsOf(model: string, shape: string): string {
  return shape.replace('n', String((BASE_LENGTH * elementCount(model)) / elementCount(shape)));
}

function elementCount(shape: string): number {
  return shape.split(',').reduce((count, axis) => count * (Number(axis) || BASE_LENGTH), 1);
}
