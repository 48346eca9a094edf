import path from 'node:path';
import { LIBRARY_ROOT } from '../library-root';

/** Found from the package's root, so that it is the same for bundled code and for the sources under test. */
export function bundlePath(name: 'job-worker' | 'simd-worker'): string {
  return path.join(LIBRARY_ROOT, '..', '..', 'dist', `${name}.js`);
}
