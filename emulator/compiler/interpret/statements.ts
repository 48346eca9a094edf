import type { Block, Expr, Stmt, SwitchSection } from '../model/ir';
import { scalarFormat } from '../model/types';
import { build, discard, valueOf } from './expressions';
import type { Completion, Interpreter } from './interpreter';
import { executeLoop } from './loops';
import { arrive, fork, park, untilEnded } from './paths';
import { allocateLocal } from './variables';

export function execute(run: Interpreter, statement: Stmt): Completion {
  run.steps++;
  switch (statement.kind) {
    case 'block':
      return executeBlock(run, statement);
    case 'evaluate':
      discard(run, statement.expression);
      return 'normal';
    case 'declare': {
      const { variable } = statement;
      if (variable.storage !== 'local') return 'normal';
      const address = allocateLocal(run, variable);
      const initializer = variable.initializer();
      if (initializer) build(run, initializer, address);
      return 'normal';
    }
    case 'if': {
      const { then, otherwise } = statement;
      const condition = valueOf(run, statement.condition);
      if (condition === 0) return otherwise ? executeBlock(run, otherwise) : 'normal';
      if (condition !== undefined) return executeBlock(run, then);
      return fork(
        run,
        () => executeBlock(run, then),
        () => (otherwise ? executeBlock(run, otherwise) : 'normal'),
      );
    }
    case 'loop':
      return executeLoop(run, statement);
    case 'switch':
      return executeSwitch(run, statement.value, statement.sections);
    case 'break':
    case 'continue':
      return statement.kind;
    case 'return':
      if (statement.value) setResult(run, statement.value);
      return 'return';
    case 'try':
      if (!run.world) return executeBlock(run, statement.body);
      // A handler can be entered from anywhere in the body, so nothing is known after it.
      return fork(
        run,
        () => executeBlock(run, statement.body),
        () => abandonOr(run, 'normal'),
      );
    case 'goto':
      return abandonOr(run, 'return');
    case 'trap':
      return abandonOr(run, 'normal');
    case 'label':
    case 'defer':
      return 'normal';
  }
}

/** For code that is not followed: it may have done anything, and may have returned anything. */
function abandonOr(run: Interpreter, completion: Completion): Completion {
  run.loseTrack();
  run.frame.result = undefined;
  run.frame.hasResult = true;
  return completion;
}

function setResult(run: Interpreter, expression: Expr): void {
  const { frame } = run;
  if (!scalarFormat(expression.type)) return build(run, expression, frame.destination);
  const value = valueOf(run, expression);
  frame.result = frame.hasResult ? run.mergeValues(frame.result, value) : value;
  frame.hasResult = true;
}

function executeBlock(run: Interpreter, block: Block): Completion {
  const stackBytes = run.memory.stack.usedBytes;
  const completion = executeFrom(run, block.statements, 0);
  run.memory.release(stackBytes);
  return completion;
}

function executeFrom(run: Interpreter, statements: readonly Stmt[], first: number): Completion {
  for (let index = first; index < statements.length; index++) {
    const statement = statements[index];
    if (statement.kind === 'defer' && !statement.isOnlyOnThrow)
      return executeDeferring(run, statement.action, statements, index + 1);
    const completion = execute(run, statement);
    if (completion !== 'normal') return completion;
  }
  return 'normal';
}

/** Runs the rest of a block, and then `action` on every path that leaves it. */
function executeDeferring(run: Interpreter, action: Expr, statements: readonly Stmt[], first: number): Completion {
  const firstParked = run.parked.length;
  const leave = (completion: Completion): Completion =>
    untilEnded(run, () => {
      if (completion !== 'ended') discard(run, action);
      return completion;
    });
  const completion = leave(untilEnded(run, () => executeFrom(run, statements, first)));
  if (run.parked.length === firstParked) return completion;
  const current = run.save();
  run.openBranches++;
  for (const parked of run.parked.splice(firstParked)) {
    run.restore(parked.path);
    park(run, leave(parked.completion));
  }
  run.openBranches--;
  run.restore(current);
  return completion;
}

function executeSwitch(run: Interpreter, selector: Expr, sections: readonly SwitchSection[]): Completion {
  const value = valueOf(run, selector);
  const firstParked = run.parked.length;
  // A case label can jump over a declaration.
  for (const section of sections) {
    for (const statement of section.statements) {
      if (statement.kind === 'declare' && statement.variable.storage === 'local')
        allocateLocal(run, statement.variable);
    }
  }
  if (value === undefined) return arrive(run, 'break', firstParked, executeEverySection(run, sections));
  let index = sections.findIndex((section) => section.values.includes(BigInt(value)));
  if (index < 0) index = sections.findIndex((section) => section.isDefault);
  let completion: Completion = 'normal';
  for (; index >= 0 && index < sections.length && completion === 'normal'; index++) {
    const { statements } = sections[index];
    completion = untilEnded(run, () => executeFrom(run, statements, 0));
  }
  return arrive(run, 'break', firstParked, completion);
}

function executeEverySection(run: Interpreter, sections: readonly SwitchSection[]): Completion {
  run.requireWorld();
  const start = run.save();
  if (!sections.some((section) => section.isDefault)) park(run, 'break');
  run.openBranches++;
  let completion: Completion = 'ended';
  for (const section of sections) {
    if (completion === 'normal') run.merge(start);
    else {
      park(run, completion);
      run.restore(start);
    }
    completion = untilEnded(run, () => executeFrom(run, section.statements, 0));
  }
  run.openBranches--;
  return completion;
}
