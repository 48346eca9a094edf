import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { describe, expect, it } from 'vitest';
import { debug, lineOf } from './driver';

describe('breakpoints', () => {
  it('move to real statements, or say why they cannot', async () => {
    const session = await debug('host.cpp');
    expect(session.stop?.reason).toBe('entry');
    const placed = await session.setBreakpoints([
      'comment',
      'continued',
      'between',
      { at: 'add', condition: 'i ==' },
      { at: 'print', hitCondition: 'often' },
    ]);
    expect(placed).toMatchObject([
      { verified: true, line: lineOf('host.cpp', 'for') },
      { verified: true, line: lineOf('host.cpp', 'both') },
      { verified: false, message: expect.stringContaining('no code') },
      { verified: false, message: expect.stringContaining('Expected a name') },
      { verified: false, message: expect.stringContaining('hit count') },
    ]);
  });

  it("stop in every instantiation of a template in the user's header", async () => {
    const session = await debug('host.cpp');
    const [used, unused] = await session.setBreakpoints(['twice-return', 'never'], 'shapes.h');
    expect([used.verified, unused.verified]).toEqual([true, false]);
    const results: string[] = [];
    while ((await session.move('continue')) !== 'the end') {
      expect(session.stop?.hitBreakpointIds).toEqual([used.id]);
      results.push(`${await session.value('result')} ${await session.value('sizeof(T)')}`);
    }
    expect(results.sort()).toEqual(['2.5 8', '8 4']);
  });

  it('obey conditions and hit counts, forwards and backwards', async () => {
    const session = await debug('host.cpp', [
      { at: 'add', condition: 'i == 1 || total > 13' },
      { at: 'print', hitCondition: '% 3' },
    ]);
    const here = async (): Promise<string> => `${await session.where()} ${await session.value('i')}`;
    const stops = [await here()];
    for (const move of ['continue', 'continue', 'reverseContinue', 'reverseContinue', 'continue'] as const) {
      await session.move(move);
      stops.push(await here());
    }
    expect(stops).toEqual(['add 1', 'print 2', 'add 4', 'print 2', 'add 1', 'print 2']);
  });

  it('stop, and say why, when a condition cannot be worked out', async () => {
    const session = await debug('host.cpp', [{ at: 'add', condition: 'absent > 1' }]);
    expect(session.output.console).toContain("'absent' is not in scope");
  });

  it('log without stopping', async () => {
    const session = await debug('host.cpp', [
      { at: 'square-return', logMessage: '{value}² = {value * value}', condition: 'value > 2' },
      'last',
    ]);
    expect(await session.where()).toBe('last');
    expect(session.output.console).toBe('3² = 9\n4² = 16\n');
  });

  it('are set on functions by name', async () => {
    const session = await debug('host.cpp');
    const { breakpoints } = await session.send<Dap.SetFunctionBreakpointsResponse>('setFunctionBreakpoints', {
      breakpoints: [{ name: 'twice' }, { name: 'square', condition: 'value == 3' }, { name: 'quare' }],
    });
    expect(breakpoints.map(({ verified }) => verified)).toEqual([true, true, false]);
    expect(await session.moves('continue', 'continue', 'continue', 'continue')).toEqual([
      'square',
      'twice',
      'twice',
      'the end',
    ]);
  });

  it('are set on data, and stop just after it changes', async () => {
    const session = await debug('host.cpp', ['for']);
    const { dataId } = await session.send<Dap.DataBreakpointInfoResponse>('dataBreakpointInfo', {
      variablesReference: await session.scopeReference('Locals'),
      name: 'total',
    });
    await session.send('setDataBreakpoints', { breakpoints: [{ dataId, condition: 'total > 1' }] });
    expect(await session.move('continue')).toBe('print');
    expect([session.stop?.reason, await session.value('total')]).toEqual(['data breakpoint', '5']);
    expect(await session.send('dataBreakpointInfo', { name: 'total + 1' })).toMatchObject({ dataId: null });
  });
});

describe('stepping in host code', () => {
  it('goes in, over and out by line, and never into a header of ours', async () => {
    const session = await debug('host.cpp');
    expect(
      await session.moves('next', 'next', 'stepIn', 'next', 'next', 'stepIn', 'next', 'next', 'next', 'next', 'stepIn'),
    ).toEqual(['for', 'add', 'square', 'square-return', 'print', 'for', 'add', 'print', 'for', 'add', 'square']);
    expect((await session.frames()).map(({ name }) => name)).toEqual(['square', 'main']);
    expect(await session.move('stepOut')).toBe('print');
    expect(session.output.stdout).toBe('round 0\nround 1\n');
  });

  it('stops at a breakpoint inside a call that it steps over', async () => {
    const session = await debug('host.cpp', ['add', 'square-return']);
    expect(await session.move('next')).toBe('square-return');
  });

  it('goes back line by line, over calls and out to the caller', async () => {
    const session = await debug('host.cpp', [{ at: 'square-return', condition: 'value == 2' }]);
    await session.setBreakpoints([]);
    expect(await session.moves('stepBack', 'stepBack', 'stepBack', 'stepBack', 'stepBack')).toEqual([
      'square',
      'add',
      'for',
      'print',
      'add',
    ]);
    expect(await session.scope('Locals')).toEqual({ total: '0', i: '1' });
    expect(await session.moves('reverseContinue', 'stepBack')).toEqual(['first', 'first']);
  });
});

describe('a loop within one line', () => {
  it('takes a step for each turn, forwards and backwards', async () => {
    const session = await debug('host.cpp', [{ at: 'fill', hitCondition: '1' }]);
    await session.setBreakpoints([]);
    const turns = [];
    for (const move of ['next', 'next', 'next', 'stepBack'] as const) {
      await session.move(move);
      turns.push(`${await session.where()} ${await session.value('i')}`);
    }
    expect(turns).toEqual(['fill 1', 'fill 2', 'fill 3', 'fill 2']);
  });

  it('is entered at its last turn from the line after it', async () => {
    const session = await debug('host.cpp', ['ages']);
    await session.setBreakpoints([]);
    expect([await session.move('stepBack'), await session.value('i')]).toEqual(['fill', '1000']);
    expect([await session.move('stepBack'), await session.value('i')]).toEqual(['fill', '999']);
  });
});
