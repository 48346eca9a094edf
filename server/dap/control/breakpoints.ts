import type { DebugProtocol } from '@vscode/debugprotocol';
import type { DebugInfo, StatementInfo } from '../../../emulator/compiler/emit/debug-info';
import { translated } from '../../../emulator/message';
import type { Locations } from '../locations';
import { Refusal } from '../refusal';
import { isTrue } from '../values/arithmetic';
import { summarize } from '../values/describe';
import { compileExpression } from '../values/expression';
import { Scope } from '../values/scope';
import type { Execution, Point } from './execution';
import { entriesOfFunction, statementsAtLine } from './placement';
import { type ByteRange, RangeWatch } from './range-watch';

interface Options {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

interface Breakpoint {
  readonly id: number;
  readonly reason: 'breakpoint' | 'function breakpoint' | 'data breakpoint';
  readonly statements: readonly StatementInfo[];
  readonly range?: ByteRange;
  readonly condition?: (scope: Scope) => boolean;
  readonly acceptsHit?: (count: number) => boolean;
  readonly log?: (scope: Scope) => string;
  /** Kept only for a hit count. Going back in time forgets the later ones. */
  readonly hitMoments: number[];
  /** What the client said, by which an unchanged breakpoint is known again and keeps its count. */
  readonly key: string;
}

type Target = Pick<Breakpoint, 'reason' | 'statements' | 'range'>;

export interface Hit {
  readonly reason: string;
  readonly hitBreakpointIds: number[];
  readonly text?: string;
}

export class Breakpoints {
  stopSeverities: readonly string[] = ['error'];
  /** By the path of a source file, or else `functions` or `data`. */
  private readonly groups = new Map<string, Breakpoint[]>();
  private byStatement = new Map<number, Breakpoint[]>();
  private readonly watches = new WeakMap<Execution, Map<Breakpoint, RangeWatch>>();
  private nextId = 1;

  constructor(
    private readonly info: DebugInfo,
    private readonly locations: Locations,
  ) {}

  /** A data breakpoint needs a look at every statement. */
  get watchesData(): boolean {
    return (this.groups.get('data')?.length ?? 0) > 0;
  }

  setForSource(path: string, wanted: readonly DebugProtocol.SourceBreakpoint[]): DebugProtocol.Breakpoint[] {
    this.locations.rememberSpelling(path);
    return this.replace(this.locations.canonical(path), wanted, ({ line }) => {
      const statements = statementsAtLine(this.info, this.locations, path, this.locations.lineFromClient(line));
      if (statements.length === 0) throw new Refusal(translated`This program has no code on this line.`);
      return { reason: 'breakpoint', statements };
    });
  }

  setForFunctions(wanted: readonly DebugProtocol.FunctionBreakpoint[]): DebugProtocol.Breakpoint[] {
    return this.replace('functions', wanted, ({ name }) => {
      const statements = entriesOfFunction(this.info, name);
      if (statements.length === 0)
        throw new Refusal(translated`This program has no function of its own named '${name}'.`);
      return { reason: 'function breakpoint', statements };
    });
  }

  setForData(wanted: readonly DebugProtocol.DataBreakpoint[]): DebugProtocol.Breakpoint[] {
    return this.replace('data', wanted, ({ dataId }) => {
      const match = /^(\d+)\+(\d+)$/.exec(dataId);
      if (!match) throw new Refusal(translated`'${dataId}' does not come from a dataBreakpointInfo request.`);
      const range = { address: Number(match[1]), sizeBytes: Number(match[2]) };
      return { reason: 'data breakpoint', statements: [], range };
    });
  }

  /** Makes a run notice the breakpoints as they are now. */
  arm(execution: Execution): void {
    execution.probe.armed.fill(0);
    for (const id of this.byStatement.keys()) execution.probe.armed[id] = 1;
    for (const watch of this.watches.get(execution)?.values() ?? []) watch.dispose();
    const watches = new Map<Breakpoint, RangeWatch>();
    for (const breakpoint of this.groups.get('data') ?? []) {
      if (breakpoint.range) watches.set(breakpoint, new RangeWatch(execution.machine, breakpoint.range));
    }
    this.watches.set(execution, watches);
  }

  forgetHitsAfter(moment: number): void {
    for (const { hitMoments } of [...this.groups.values()].flat()) {
      hitMoments.length = hitMoments.findLastIndex((hit) => hit <= moment) + 1;
    }
  }

  /** Counts hits that are not counted yet. Logpoints go to `print`, and never stop. */
  hitAt(execution: Execution, point: Point, print?: (text: string) => void): Hit | undefined {
    let reached = (point.kind === 'statement' && this.byStatement.get(point.statement.id)) || [];
    for (const [breakpoint, watch] of this.watches.get(execution) ?? []) {
      if (watch.takeWrite()) reached = [...reached, breakpoint];
    }
    if (reached.length === 0) return undefined;

    const scope = new Scope(execution, point.fiber, execution.framesOf(point.fiber).at(-1));
    let text: string | undefined;
    const stopping = reached.filter(({ condition, acceptsHit, hitMoments, log }) => {
      try {
        if (condition && !condition(scope)) return false;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        text = translated`The breakpoint's condition failed: ${error.message}`;
        return true;
      }
      if (acceptsHit && point.moment > (hitMoments.at(-1) ?? 0)) hitMoments.push(point.moment);
      if (acceptsHit && !acceptsHit(hitMoments.lastIndexOf(point.moment) + 1)) return false;
      if (log) print?.(`${log(scope)}\n`);
      return !log;
    });
    if (stopping.length === 0) return undefined;
    return { reason: stopping[0].reason, hitBreakpointIds: stopping.map(({ id }) => id), text };
  }

  private replace<Wanted extends Options>(
    group: string,
    wanted: readonly Wanted[],
    resolve: (item: Wanted) => Target,
  ): DebugProtocol.Breakpoint[] {
    const earlier = this.groups.get(group) ?? [];
    const placed: Breakpoint[] = [];
    const answers = wanted.map((item): DebugProtocol.Breakpoint => {
      try {
        const key = JSON.stringify(item);
        const breakpoint = earlier.find((other) => other.key === key) ?? this.create(key, item, resolve(item));
        placed.push(breakpoint);
        const first = breakpoint.statements.at(0);
        const { source, line } = first
          ? this.locations.toClient(first.span.start)
          : ({} as Partial<DebugProtocol.Breakpoint>);
        return { id: breakpoint.id, verified: true, source, line };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { id: this.nextId++, verified: false, reason: 'failed', message: error.message };
      }
    });
    this.groups.set(group, placed);
    this.byStatement = new Map();
    for (const breakpoint of [...this.groups.values()].flat()) {
      for (const { id } of breakpoint.statements)
        this.byStatement.set(id, [...(this.byStatement.get(id) ?? []), breakpoint]);
    }
    return answers;
  }

  private create(key: string, { condition, hitCondition, logMessage }: Options, target: Target): Breakpoint {
    return {
      ...target,
      key,
      id: this.nextId++,
      condition: condition?.trim() ? compileCondition(condition) : undefined,
      acceptsHit: hitCondition?.trim() ? compileHitCondition(hitCondition) : undefined,
      log: logMessage ? compileLogMessage(logMessage) : undefined,
      hitMoments: [],
    };
  }
}

export function dataIdOf({ address, sizeBytes }: ByteRange): string {
  return `${address}+${sizeBytes}`;
}

function compileCondition(text: string): (scope: Scope) => boolean {
  const expression = compileExpression(text);
  return (scope) => isTrue(scope.compute(expression(scope)));
}

function compileHitCondition(text: string): (count: number) => boolean {
  const match = /^(==?|>=?|<=?|%)?\s*([1-9]\d*)$/.exec(text.trim());
  if (!match) throw new Refusal(translated`A hit count looks like 5, >= 5, < 5 or % 5.`);
  const [, operator = '=', digits] = match;
  const limit = Number(digits);
  return (count) => {
    // A scout asks about hits from before the breakpoint was set, which have no number.
    if (count === 0) return false;
    if (operator === '%') return count % limit === 0;
    return operator.includes(count === limit ? '=' : count > limit ? '>' : '<');
  };
}

/** Text with `{expression}` in it. */
function compileLogMessage(template: string): (scope: Scope) => string {
  const parts = template.split(/\{([^{}]+)\}/).map((text, index) => (index % 2 === 1 ? compileExpression(text) : text));
  const render = (part: (typeof parts)[number], scope: Scope): string => {
    try {
      return typeof part === 'string' ? part : summarize(scope, part(scope));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return `<${error.message}>`;
    }
  };
  return (scope) => parts.map((part) => render(part, scope)).join('');
}
