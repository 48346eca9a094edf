/** A sentence kept apart from its values, so that it can be translated at the last step. */
export interface Message {
  /** English text with `{0}`, `{1}`, ... where the values go. */
  readonly template: string;
  readonly values: readonly MessageValue[];
}

export type MessageValue = string | number | bigint | Message;

/** Tag for template literals: message`Copies ${count} bytes.` */
export function message(parts: TemplateStringsArray, ...values: MessageValue[]): Message {
  return { template: parts.reduce((text, part, index) => `${text}{${index - 1}}${part}`), values };
}

export function formatMessage({ template, values }: Message): string {
  return template.replace(/\{(\d+)\}/g, (placeholder, index: string) => {
    const value = values.at(Number(index)) ?? placeholder;
    return typeof value === 'object' ? formatMessage(value) : String(value);
  });
}
