/** A sentence kept apart from its values, so that it can be translated at the last step. */
export interface Message {
  /** English text with `{0}`, `{1}`, ... where the values go. */
  readonly template: string;
  readonly values: readonly MessageValue[];
}

export type MessageValue = string | number | bigint | Message;

let translations: ReadonlyMap<string, string> = new Map();

/** Sets the language of this process: the translation of each English template. */
export function useTranslations(byEnglish: ReadonlyMap<string, string>): void {
  translations = byEnglish;
}

/** Tag for template literals: message`Copies ${count} bytes.` */
export function message(parts: TemplateStringsArray, ...values: MessageValue[]): Message {
  return { template: parts.reduce((text, part, index) => `${text}{${index - 1}}${part}`), values };
}

/** Tag for text that is shown at once. */
export function translated(parts: TemplateStringsArray, ...values: MessageValue[]): string {
  return formatMessage(message(parts, ...values));
}

/** For the fixed sentences of the rule and API tables. */
export function translate(english: string): string {
  return translations.get(english) ?? english;
}

export function formatMessage({ template, values }: Message): string {
  return translate(template).replace(/\{(\d+)\}/g, (placeholder, index: string) => {
    const value = values.at(Number(index)) ?? placeholder;
    return typeof value === 'object' ? formatMessage(value) : String(value);
  });
}
