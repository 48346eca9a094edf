/** Finds the statements that a breakpoint stands for. */
import type { DebugInfo, StatementInfo } from '../../../emulator/compiler/emit/debug-info';
import type { Callable } from '../../../emulator/compiler/model/program';
import type { Locations } from '../locations';

/**
 * The first statement on the line, in each function and instantiation that has one there. A line without code stands
 * for the statement that it continues, or else for the next one in its function.
 */
export function statementsAtLine(info: DebugInfo, locations: Locations, path: string, line: number): StatementInfo[] {
  const { sources } = locations;
  const wanted = locations.canonical(path);
  const lineOf = (position: number): number => sources.locate(position).line;
  const inFile = info.statements.filter(({ span }) => locations.canonical(sources.fileAt(span.start).path) === wanted);

  const candidates = [...groupByFunction(inFile)].flatMap(([owner, statements]) => {
    const firstLine = Math.min(lineOf(owner.span.start), lineOf(statements[0].span.start));
    const next = statements.find(({ span }) => lineOf(span.start) >= line);
    if (line < firstLine || !next) return [];
    const previous = statements[statements.indexOf(next) - 1] as StatementInfo | undefined;
    const continuesPrevious =
      previous &&
      lineOf(next.span.start) > line &&
      previous.span.end <= next.span.start &&
      lineOf(previous.span.end) >= line;
    return [continuesPrevious ? previous : next];
  });
  // A lambda and the function round it may both claim the line.
  const distance = ({ span }: StatementInfo): number => Math.abs(lineOf(span.start) - line);
  const least = Math.min(...candidates.map(distance));
  return candidates.filter((statement) => distance(statement) === least);
}

/** The first statement of each function of that name. Qualifiers and template arguments may be left out. */
export function entriesOfFunction(info: DebugInfo, name: string): StatementInfo[] {
  const wanted = name.replace(/\s|\(.*$/g, '');
  const matches = (spelling: string): boolean => spelling === wanted || spelling.endsWith(`::${wanted}`);
  return [...groupByFunction(info.statements)]
    .filter(([{ qualifiedName }]) => {
      const spelling = qualifiedName.replace(/\s/g, '');
      return matches(spelling) || matches(withoutTemplateArguments(spelling));
    })
    .map(([, statements]) => statements[0]);
}

function withoutTemplateArguments(name: string): string {
  const shorter = name.replace(/<[^<>]*>/g, '');
  return shorter === name ? name : withoutTemplateArguments(shorter);
}

/** Each group is in the order of the source text. */
function groupByFunction(statements: readonly StatementInfo[]): Map<Callable, StatementInfo[]> {
  const groups = new Map<Callable, StatementInfo[]>();
  for (const statement of statements.toSorted((a, b) => a.span.start - b.span.start)) {
    const group = groups.get(statement.function);
    if (group) group.push(statement);
    else groups.set(statement.function, [statement]);
  }
  return groups;
}
