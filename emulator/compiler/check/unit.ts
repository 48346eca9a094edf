import type { Finding, ReportFinding } from '../../finding';
import { message } from '../../message';
import { EvaluationLimitError } from '../interpret/interpreter';
import { isUserCode, Sources, type Span } from '../source';
import type { ClassDeclaration, FunctionDeclaration, VariableDeclaration } from '../syntax/ast';
import type { Scoped } from './entities';
import { CheckError } from './errors';
import type { FunctionSymbol } from './function-symbol';
import { Scope } from './scope';
import type { VariableSymbol } from './variable-symbol';

export interface CheckOptions {
  readonly report: ReportFinding;
  readonly hasNative: (name: string) => boolean;
  /** A header could not be read, so an unknown name is probably not a further mistake. */
  readonly isHeaderMissing?: boolean;
  /** The unit's second build, whose functions must not be linked to those of its first. */
  readonly isCubeBuild?: boolean;
}

export const MAX_TEMPLATE_DEPTH = 256;

export type MemberDefinition = Scoped<FunctionDeclaration | VariableDeclaration | ClassDeclaration>;

/** The state of checking one translation unit. */
export class Unit {
  readonly global: Scope = new Scope(this, undefined, 'namespace');
  readonly functions: FunctionSymbol[] = [];
  readonly globals: VariableSymbol[] = [];
  readonly kernels: FunctionSymbol[] = [];
  /** Members defined outside their class, by name. They are matched to a class when it needs them. */
  readonly memberDefinitions = new Map<string, MemberDefinition[]>();
  /** Work that must wait until every declaration has been seen. */
  readonly postponed: (() => void)[] = [];
  isFinished = false;
  /** Above zero inside `sizeof`, `decltype` and the like. */
  unevaluatedDepth = 0;
  /** Counts temporaries that need a destructor, which tells whether an expression made any. */
  cleanupCount = 0;
  /** The user code on whose behalf one of Belay's headers is being checked. */
  userSpan: Span | undefined;
  private templateDepth = 0;

  constructor(readonly options: CheckOptions) {}

  whenFinished(work: () => void): void {
    if (this.isFinished) work();
    else this.postponed.push(work);
  }

  /** Runs `check`; on a mistake, reports it and returns what `fallback` makes of the finding. */
  recover<Result>(span: Span, check: () => Result, fallback: (finding: Finding) => Result): Result {
    const { userSpan, unevaluatedDepth } = this;
    if (isUserCode(span)) this.userSpan = span;
    try {
      return check();
    } catch (error) {
      return fallback(this.report(asCheckError(error, span)));
    } finally {
      this.userSpan = userSpan;
      this.unevaluatedDepth = unevaluatedDepth;
    }
  }

  guard(span: Span, check: () => unknown): void {
    this.recover(span, check, () => undefined);
  }

  report(error: CheckError): Finding {
    const finding = this.findingFor(error);
    if (!error.isReported && isUserCode(finding.span)) {
      this.options.report(finding);
      error.isReported = true;
    }
    return finding;
  }

  unevaluated<Result>(check: () => Result): Result {
    this.unevaluatedDepth++;
    try {
      return check();
    } finally {
      this.unevaluatedDepth--;
    }
  }

  /** Checks a declaration on demand, apart from whatever expression asked for it. */
  nested<Result>(span: Span, check: () => Result): Result {
    if (this.templateDepth >= MAX_TEMPLATE_DEPTH) {
      throw new CheckError('limit', span, message`Templates are nested more than ${MAX_TEMPLATE_DEPTH} deep.`);
    }
    const { unevaluatedDepth } = this;
    this.templateDepth++;
    this.unevaluatedDepth = 0;
    try {
      return check();
    } finally {
      this.templateDepth--;
      this.unevaluatedDepth = unevaluatedDepth;
    }
  }

  private findingFor(error: CheckError): Finding {
    let { rule, text, span } = error;
    if (!isUserCode(span)) {
      if (rule === 'type' && !error.isUserFault) {
        const { file, line } = new Sources().locate(span.start);
        const header = file.path.replace(/^.*[\\/]/, '');
        rule = 'not-emulated';
        text = message`Belay's <${header}> does not support this use (line ${line}): ${text}`;
      }
      span = this.userSpan ?? span;
    }
    const related = error.related.filter((location) => isUserCode(location.span));
    return { rule, severity: rule === 'not-emulated' ? 'warning' : 'error', message: text, span, related };
  }
}

function asCheckError(error: unknown, span: Span): CheckError {
  if (error instanceof CheckError) return error;
  if (error instanceof EvaluationLimitError) {
    return new CheckError('limit', span, message`This constant takes too long to evaluate.`);
  }
  if (error instanceof RangeError && error.message.includes('call stack')) {
    return new CheckError('limit', span, message`This code is nested too deeply.`);
  }
  throw error;
}
