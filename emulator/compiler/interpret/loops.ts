/**
 * A loop is unrolled while its condition is known and a budget lasts. The rest of it is settled: the body runs again
 * and again, with whatever it changed unknown, until nothing more is lost. Only that last pass may report.
 */
import type { Expr, Stmt } from '../model/ir';
import { sizeOf } from '../model/types';
import { discard, placeOf, valueOf } from './expressions';
import type { Completion, Interpreter } from './interpreter';
import { arrive, park, untilEnded } from './paths';
import { execute } from './statements';

type Loop = Extract<Stmt, { kind: 'loop' }>;

const MAX_UNROLLED_ITERATIONS = 128;
/** One loop may unroll into this share of the steps that are left. */
const UNROLLED_SHARE = 1 / 8;
const ITERATIONS_AHEAD = 2;
const PASSES_BEFORE_WIDENING = 8;
const PASSES_BEFORE_GIVING_UP = 24;

export function executeLoop(run: Interpreter, loop: Loop): Completion {
  const firstParked = run.parked.length;
  const completion = untilEnded(run, () => {
    const entry = loop.testsFirst ? test(run, loop) : 'normal';
    if (entry !== 'normal') return entry;
    if (!run.world) return repeat(run, loop);
    return run.parked.length > firstParked ? settle(run, loop) : unroll(run, loop);
  });
  return arrive(run, 'break', firstParked, completion);
}

function repeat(run: Interpreter, loop: Loop): Completion {
  for (;;) {
    const completion = iterate(run, loop);
    if (completion !== 'normal') return completion;
  }
}

function unroll(run: Interpreter, loop: Loop): Completion {
  const start = run.save();
  const { doubt, firstUnsettled } = run;
  const firstParked = run.parked.length;
  const lastStep = run.steps + (run.stepLimit - run.steps) * UNROLLED_SHARE;
  let hasWithdrawn = false;
  let completion: Completion = 'normal';
  for (let count = 0; completion === 'normal' && count < MAX_UNROLLED_ITERATIONS && run.steps < lastStep; count++) {
    const firstConclusion = run.conclusions.length;
    run.firstUnsettled = Math.min(firstUnsettled, firstConclusion);
    completion = iterate(run, loop);
    // In `for (i = 0; i < 8; i++) if (i < used) ...`, the larger values of `i` may never pass the guard.
    for (const made of run.conclusions.splice(firstConclusion)) {
      if (made.doubt <= doubt) run.conclusions.push(made);
      else hasWithdrawn = true;
    }
    run.firstUnsettled = firstUnsettled;
    if (run.parked.length > firstParked) break;
  }
  if (completion === 'normal') completion = settle(run, loop);
  if (hasWithdrawn) {
    // What is wrong whichever the iteration is shows again when the loop is settled from its start.
    const end = run.save();
    const parkedCount = run.parked.length;
    run.restore(start);
    settle(run, loop);
    run.parked.length = parkedCount;
    run.restore(end);
  }
  return completion;
}

function settle(run: Interpreter, loop: Loop): Completion {
  const { firstUnsettled } = run;
  const firstConclusion = run.conclusions.length;
  const firstParked = run.parked.length;
  run.firstUnsettled = Math.min(firstUnsettled, firstConclusion);
  run.openBranches++;
  run.openLoops++;
  if (loop.step) forgetCounters(run, loop.step);
  let completion: Completion;
  for (let pass = 0; ; pass++) {
    const head = run.save();
    const { escapedCount } = run.memory;
    completion = iterate(run, loop);
    if (completion !== 'normal') break;
    if (pass === 0 && !run.isLookingAhead && run.hasDriftedSince(head)) lookAhead(run, loop);
    if (!run.merge(head, pass >= PASSES_BEFORE_WIDENING) && run.memory.escapedCount === escapedCount) {
      completion = 'ended';
      break;
    }
    run.conclusions.length = firstConclusion;
    run.parked.length = firstParked;
    if (pass === PASSES_BEFORE_GIVING_UP) run.loseTrack();
  }
  run.openBranches--;
  run.openLoops--;
  run.firstUnsettled = firstUnsettled;
  return completion;
}

/** Shows the twins where a drift leads, which merging would hide. It leaves no other trace. */
function lookAhead(run: Interpreter, loop: Loop): void {
  const start = run.save();
  const [conclusionCount, parkedCount] = [run.conclusions.length, run.parked.length];
  run.isLookingAhead = true;
  for (let count = 0; count < ITERATIONS_AHEAD && iterate(run, loop) === 'normal';) count++;
  run.isLookingAhead = false;
  run.conclusions.length = conclusionCount;
  run.parked.length = parkedCount;
  run.restore(start);
}

/** Spares a pass: the variables that the step updates are sure to change. */
function forgetCounters(run: Interpreter, step: Expr): void {
  if (step.kind === 'convert') forgetCounters(run, step.operand);
  else if (step.kind === 'comma') for (const part of [step.left, step.right]) forgetCounters(run, part);
  else if (step.kind === 'update' && step.target.kind === 'variable') {
    run.memory.forget(placeOf(run, step.target), sizeOf(step.target.type));
  }
}

/** The body, the step and the test. Completes normally when the body is to run again. */
function iterate(run: Interpreter, loop: Loop): Completion {
  run.checkStepLimit();
  const firstParked = run.parked.length;
  const stackBytes = run.memory.stack.usedBytes;
  const afterBody = untilEnded(run, () => execute(run, loop.body));
  let completion = arrive(run, 'continue', firstParked, afterBody);
  if (completion === 'normal') {
    completion = untilEnded(run, () => {
      if (loop.step) discard(run, loop.step);
      return test(run, loop);
    });
  }
  run.memory.release(stackBytes);
  return completion;
}

function test(run: Interpreter, loop: Loop): Completion {
  const condition = loop.condition ? valueOf(run, loop.condition) : 1;
  if (condition === undefined) {
    run.requireWorld();
    park(run, 'break');
  }
  return condition === 0 ? 'break' : 'normal';
}
