// Lists the English text that l10n/bundle.l10n.zh-cn.json lacks. With --prune, also drops what is no longer used.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { isMainScript, root } from './process.mjs';

export const bundlePath = path.join(root, 'l10n/bundle.l10n.zh-cn.json');

const TAGS = ['message', 'translated'];

/** Every template that is shown to users, in the order of the sources. */
export async function englishTemplates() {
  const files = ['client', 'server', 'emulator'].flatMap((folder) =>
    readdirSync(path.join(root, folder), { recursive: true })
      .filter((name) => /\.tsx?$/.test(name))
      .map((name) => path.join(root, folder, name))
      .sort(),
  );
  const templates = [...files.flatMap(templatesIn), ...(await tableSentences())];
  return [...new Set(templates)].filter((template) => /[a-z]{2}/i.test(template));
}

function templatesIn(file) {
  const text = readFileSync(file, 'utf8');
  const found = [];
  const visit = (node) => {
    if (ts.isTaggedTemplateExpression(node) && TAGS.includes(node.tag.text)) {
      const { head, templateSpans = [], text: whole } = node.template;
      found.push(whole ?? head.text + templateSpans.map(({ literal }, index) => `{${index}}${literal.text}`).join(''));
    } else if (ts.isCallExpression(node) && node.expression.name?.text === 't' && node.arguments[0]?.text) {
      found.push(node.arguments[0].text);
    }
    ts.forEachChild(node, visit);
  };
  if (/(message|translated)`|l10n\.t\(/.test(text)) visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return found;
}

async function tableSentences() {
  const contents = `export { RULES } from './emulator/rules'; export { API_TABLE } from './emulator/instructions/api-table';`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: root },
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
  });
  const { RULES, API_TABLE } = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
  );
  return [
    ...RULES.map(({ documentation }) => documentation.summary),
    ...[...API_TABLE.values()].map(({ summary }) => summary),
  ];
}

if (isMainScript(import.meta.url)) {
  const bundle = JSON.parse(readFileSync(bundlePath, 'utf8'));
  const templates = await englishTemplates();
  const missing = templates.filter((template) => !Object.hasOwn(bundle, template));
  if (process.argv.includes('--prune')) {
    const used = templates.filter((template) => !missing.includes(template)).sort();
    writeFileSync(
      bundlePath,
      `${JSON.stringify(Object.fromEntries(used.map((key) => [key, bundle[key]])), null, 2)}\n`,
    );
  }
  for (const template of missing) console.log(`  ${JSON.stringify(template)}: "",`);
  if (missing.length > 0)
    console.error(`Add Chinese for these ${missing.length} to ${path.relative(root, bundlePath)}.`);
  process.exitCode = missing.length > 0 ? 1 : 0;
}
