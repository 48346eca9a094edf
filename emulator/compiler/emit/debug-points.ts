import type { Callable, Variable } from '../model/program';
import type { Sources, Span } from '../source';
import type { Code } from './code';
import type { LocalInfo, StatementInfo } from './debug-info';
import type { Frame, Location } from './frame';
import { addressCode, writeWhole } from './memory-access';

/** What a debug build adds to one user function: its entry on the shadow stack, and a place to stop per statement. */
export class DebugPoints {
  private locals: readonly LocalInfo[] = [];
  private readonly firstId: number;

  constructor(
    private readonly frame: Frame,
    private readonly callable: Callable,
    private readonly sources: Sources,
  ) {
    this.firstId = frame.tables.statements.length;
  }

  enter(): Code {
    const record = `{address:fp,staticsAddress:G,statementId:${this.firstId},line:0,visitStart:0,previousVisitStart:0}`;
    return `const frames=currentFrames(),frame=${record},depth=frames.push(frame);\n`;
  }

  leave(): Code {
    return 'frames.pop();';
  }

  /** An exception leaves its functions without popping them. */
  dropCallees(): Code {
    return 'frames.length=depth;';
  }

  /** Returns the function that closes the scope. */
  openScope(): () => void {
    const { locals } = this;
    return () => void (this.locals = locals);
  }

  declare(variable: Variable, location: Location): void {
    if (variable.name === '' || variable.storage === 'thread' || location.kind !== 'memory') return;
    this.add({ variable, isParameter: false, offsetBytes: location.offsetBytes, isIndirect: false });
  }

  declareParameter(variable: Variable, location: Location, setup: Code[]): void {
    if (variable.name === '' || location.kind !== 'memory') return;
    const isIndirect = location.base !== 'fp';
    const slot = isIndirect ? this.frame.allocateBytes(8, 8) : location;
    if (isIndirect) setup.push(writeWhole(addressCode(slot), 'pointer', location.base));
    this.add({ variable, isParameter: true, offsetBytes: slot.offsetBytes, isIndirect });
  }

  stop(kind: StatementInfo['kind'], span: Span): Code {
    const { statements } = this.frame.tables;
    const id = statements.length;
    statements.push({ id, kind, span, function: this.callable, locals: this.locals });
    const line = this.lineOf(span);
    const startVisit = `frame.line=${line};frame.previousVisitStart=frame.visitStart;frame.visitStart=probe.executedCount+1;`;
    const count = `if(++probe.executedCount>=probe.stopAtCount||armed[${id}])probe.reach(${id});`;
    return `frame.statementId=${id};if(frame.line!==${line}){${startVisit}}${count}\n`;
  }

  /** Returns the function that gives the end of each turn, once the loop's stops have been made. */
  openLoop(): () => Code {
    const { statements } = this.frame.tables;
    const firstId = statements.length;
    return () => {
      const lines = new Set(statements.slice(firstId).map(({ span }) => this.lineOf(span)));
      return lines.size === 1 ? 'frame.line=0;' : '';
    };
  }

  private lineOf({ start }: Span): number {
    return this.sources.locate(start).line;
  }

  private add(local: LocalInfo): void {
    this.locals = [...this.locals, local];
  }
}
