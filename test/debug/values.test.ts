import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { describe, expect, it } from 'vitest';
import { debug } from './driver';

describe('values', () => {
  it('are shown readably, and open into their parts', async () => {
    const session = await debug('host.cpp', ['values', 'lambda']);
    const point = '{id=7, x=0.1, flags=5, colour=green}';
    expect(await session.scope('Locals')).toMatchObject({
      total: '30',
      wide: '10.5',
      point,
      pointer: expect.stringContaining(point),
      alias: '30',
      big: '18446744073709551615',
      word: expect.stringContaining('"he said \\"{hi}\\""'),
      text: '"belay"',
      numbers: 'size=1000 {0, 1, 4, 9, 16, 25, 36, 49, …}',
      ages: 'size=2 {{first="a", second=1}, {first="b", second=2}}',
      owned: expect.stringContaining(point),
      grid: '{{1, 2, 3}, {4, 5, -6}}',
    });
    expect(await session.scope('Globals')).toMatchObject({ calls: '5' });
    expect(await session.parts((await session.evaluate('pointer')).variablesReference)).toEqual({
      id: '7',
      x: '0.1',
      flags: '5',
      colour: 'green',
    });

    const numbers = await session.evaluate('numbers');
    expect(numbers).toMatchObject({ indexedVariables: 1000, type: 'std::vector<int>' });
    const lastPage = { filter: 'indexed', start: 998, count: 100 } as const;
    expect(await session.parts(numbers.variablesReference, lastPage)).toEqual({ '[998]': '996004', '[999]': '998001' });
    expect(await session.parts(numbers.variablesReference, { start: 16, count: 1, format: { hex: true } })).toEqual({
      '[16]': '0x00000100',
    });

    const { data } =
      (await session.send<Dap.ReadMemoryResponse>('readMemory', {
        memoryReference: numbers.memoryReference,
        offset: 12,
        count: 8,
      })) ?? {};
    expect([...Buffer.from(data ?? '', 'base64')]).toEqual([9, 0, 0, 0, 16, 0, 0, 0]);
    expect(await session.send('readMemory', { memoryReference: '0x10', count: 8 })).toMatchObject({
      unreadableBytes: 8,
    });
    const inline = await session.view('belay/inlineValues', {
      frameId: await session.frameId(),
      names: ['total', 'point', 'int'],
    });
    expect(inline.values).toEqual([{ name: 'total', text: '30' }]);

    expect(await session.move('continue')).toBe('lambda');
    expect(await session.scope('Locals')).toEqual({ total: '30', by: '1' });
    await expect(session.parts(numbers.variablesReference + 500)).rejects.toThrow('earlier stop');
  });

  it('are worked out from expressions by the rules of C++', async () => {
    const session = await debug('host.cpp', ['values']);
    const expected = {
      '1 + 2 * 3 - 7 / 2': '4',
      '-7 % 3': '-1',
      '7 / 2.0': '3.5',
      '-1 < 1u': 'false',
      '2147483647u + 2': '2147483649',
      'big + 1': '0',
      '1 << 4 >> 2 >= 4': 'true',
      '(unsigned char)300': '44',
      'static_cast<int>(-2.9)': '-2',
      'half(0.1) == 0.1': 'false',
      'total > 1 ? alias : absent': '30',
      'false && absent': 'false',
      'pointer->x * 10': '1',
      '(*pointer).flags': '5',
      'owned->id': '7',
      'point.colour == Colour::green': 'true',
      'grid[1][2]': '-6',
      '*(&numbers[2] + 1)': '9',
      '&numbers[7] - numbers.data()': '7',
      'numbers.size() + text.size()': '1005',
      'numbers[3], 3': '{9, 16, 25}',
      "text[0] == 'b'": 'true',
      'sizeof(point) + sizeof(short)': '18',
      'LIMIT * SCALE': '15',
      '((Base*)pointer)->id + (total) - (LIMIT) * 2': '27',
      '(Colour)0': 'red',
      'sizeof(Point) + sizeof(SCALE)': '20',
    };
    const actual: Record<string, string> = {};
    for (const expression of Object.keys(expected)) actual[expression] = await session.value(expression);
    expect(actual).toEqual(expected);

    const mistakes = {
      absent: "'absent' is not in scope",
      'total / 0': 'Division by zero',
      'numbers[1000]': 'outside the 1000 elements',
      '*(int*)0': 'Cannot read memory at 0x0',
      'point.z': "no member 'z'",
      'square(2)': 'does not call',
      'total = 1': "found '='",
      '(Absent*)pointer': "'Absent' is not a type",
      '(total': "Expected ')'",
    };
    for (const [expression, reason] of Object.entries(mistakes))
      await expect(session.value(expression)).rejects.toThrow(reason);
  });

  it('can be set, and stay set when the run is replayed', async () => {
    const session = await debug('host.cpp', ['values']);
    const frameId = await session.frameId();
    expect(await session.send('setExpression', { expression: 'point.flags', value: '10', frameId })).toMatchObject({
      value: '2',
    });
    expect((await session.evaluate('alias = total + 12', 'repl')).result).toBe('42');
    await expect(session.evaluate('point = 1', 'repl')).rejects.toThrow('not a number');
    await session.moves('next', 'next', 'stepBack');
    expect([await session.value('total'), await session.value('point')]).toEqual([
      '42',
      '{id=7, x=0.1, flags=2, colour=green}',
    ]);
    await session.move('continue');
    expect(session.output.stdout.match(/total.*/g)).toEqual(['total 42']);
    expect(session.exitCode).toBe(3);
  });
});
