/** Chooses the language of findings and other text, for this process. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { useTranslations } from '../emulator/message';

/** The extension's own text is in the same file, where VS Code looks for it. */
const CHINESE_BUNDLE = path.join(__dirname, '..', 'l10n', 'bundle.l10n.zh-cn.json');

/** `locale` is the editor's display language. Without it the environment decides. */
export function useLanguage(locale = localeOfEnvironment()): void {
  if (!/^zh(?![a-z])/i.test(locale)) return;
  useTranslations(new Map(Object.entries(JSON.parse(readFileSync(CHINESE_BUNDLE, 'utf8')))));
}

function localeOfEnvironment(): string {
  const { BELAY_LANG, LC_ALL, LC_MESSAGES, LANG } = process.env;
  // Windows keeps its locale elsewhere. Asking for it loads ICU, which other systems are spared.
  const ofSystem = (): string => (process.platform === 'win32' ? Intl.DateTimeFormat().resolvedOptions().locale : 'en');
  return BELAY_LANG || LC_ALL || LC_MESSAGES || LANG || ofSystem();
}
