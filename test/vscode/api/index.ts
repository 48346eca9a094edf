import { readdirSync } from 'node:fs';
import path from 'node:path';
import Mocha from 'mocha';

/** VS Code calls this inside its extension host, with a copy of examples/ as the workspace. */
export function run(): Promise<void> {
  const mocha = new Mocha({ ui: 'bdd', timeout: 150_000, color: false });
  for (const name of readdirSync(__dirname).sort()) {
    if (name.endsWith('.test.js')) mocha.addFile(path.join(__dirname, name));
  }
  return new Promise((resolve, reject) => {
    const runner = mocha.run((failures) => {
      if (failures === 0 && runner.total > 0) resolve();
      else reject(new Error(`${failures} of ${runner.total} tests failed`));
    });
  });
}
