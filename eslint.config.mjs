import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

const editorApi = { regex: '^vscode$', message: 'Only client/ runs inside VS Code.' };
const protocols = { regex: '^(vscode-|@vscode/)', message: 'Only server/ and client/ know the protocols.' };
const nodeModules = {
  // node:path only computes on strings, in the way of the user's platform.
  regex: `^(node:(?!path$)|(${builtinModules.join('|')})$)`,
  message: 'The emulator does its I/O through the host interface.',
};
const layer = (name) => ({
  regex: `^(\\.\\./)+${name}/`,
  message: 'Imports point one way: client -> (LSP, DAP) -> server -> emulator.',
});
const forbidImports = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default defineConfig(
  globalIgnores(['dist', 'out', '.vscode-test']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'no-warning-comments': ['error', { terms: ['todo', 'fixme'] }],
      // A native that never blocks may still have to be a generator, to match those that do.
      'require-yield': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.{mjs,cjs}'],
    languageOptions: {
      globals: Object.fromEntries(Object.getOwnPropertyNames(globalThis).map((name) => [name, false])),
    },
  },
  {
    files: ['test/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'MemberExpression[object.name=/^(it|test|describe)$/][property.name=/^(skip|only|todo)$/]',
          message: 'Every test runs.',
        },
      ],
    },
  },
  forbidImports(['emulator/**'], [editorApi, protocols, nodeModules, layer('server'), layer('client')]),
  forbidImports(['server/**'], [editorApi, layer('client')]),
  // The client may share the shapes of messages with the server, but none of its code.
  forbidImports(
    ['client/**'],
    [layer('server'), layer('emulator')].map((pattern) => ({ ...pattern, allowTypeImports: true })),
  ),
);
