/** The extension puts the translations for VS Code's display language into the page. */
const bundle = new Map(
  Object.entries<string>(JSON.parse(document.getElementById('translations')?.textContent ?? '{}')),
);

/** Tag for template literals: translated`Step ${index} of ${count}`. */
export function translated(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  const template = parts.reduce((text, part, index) => `${text}{${index - 1}}${part}`);
  return (bundle.get(template) ?? template).replace(/\{(\d+)\}/g, (_, index: string) => String(values[Number(index)]));
}
