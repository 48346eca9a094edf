import { findPython } from '../../server/python/rank-process';

/** `npm test` must pass with nothing but Node. CI installs NumPy, so the tests that need it always run there. */
export function hasNumPy(): boolean {
  try {
    return findPython(process.env) !== '';
  } catch {
    return false;
  }
}
