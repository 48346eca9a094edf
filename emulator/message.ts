/** A sentence kept apart from its values, so that it can be translated at the last step. */
export interface Message {
  /** English text with `{0}`, `{1}`, ... where the values go. */
  readonly template: string;
  readonly values: readonly MessageValue[];
}

export type MessageValue = string | number | bigint | Message;

/** Words that can be verbs are left out, as in "rank 1 calls". */
const COUNTED_NOUN =
  /\{(\d+)\} (argument|block|buffer|byte|core|dimension|element|lane|parameter|part|rank|repeat|round|server|time|value)s\b( are\b| were\b)?/g;
const SINGULAR_VERBS = new Map([
  [' are', ' is'],
  [' were', ' was'],
]);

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
  return withSingulars(translate(template), values).replace(/\{(\d+)\}/g, (placeholder, index: string) => {
    const value = values.at(Number(index)) ?? placeholder;
    return typeof value === 'object' ? formatMessage(value) : String(value);
  });
}

/** Templates are written in the plural. Only their own words change, never the text of a value. */
function withSingulars(template: string, values: readonly MessageValue[]): string {
  return template.replace(COUNTED_NOUN, (plural, index: string, noun: string, verb = '') => {
    const count = values.at(Number(index));
    return count === 1 || count === 1n ? `{${index}} ${noun}${SINGULAR_VERBS.get(verb) ?? ''}` : plural;
  });
}
