import { rmSync } from 'node:fs';
import path from 'node:path';
import { build } from '../../scripts/build.mjs';
import { root } from '../../scripts/process.mjs';

/** A failed build leaves no stale bundle: the tests that start one fail, and the others still run. */
export async function setup() {
  await build().catch(() => rmSync(path.join(root, 'dist'), { recursive: true, force: true }));
}
