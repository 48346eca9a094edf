import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { debug, lineOf, programPath, Session, temporaryFolder } from './driver';

describe('launching', () => {
  const fields = (cwd: string): object => ({
    cwd,
    args: ['one', 'two words'],
    env: { GREETING: 'hello' },
    defines: ['ANSWER=42'],
    includePaths: [programPath('include')],
    chip: 'ascend310p3',
    devices: 3,
  });
  const printed = 'two words hello 42 9 Ascend310P3 3\n';

  it('runs without debugging, with every field of the configuration', async () => {
    const cwd = temporaryFolder();
    const session = await Session.open('launch.cpp');
    await session.until(() => session.launch({ ...fields(cwd), ranks: 2, noDebug: true }));
    expect(session.output.stdout).toBe(printed + printed);
    expect(session.exitCode).toBe(4);
    expect(readFileSync(path.join(cwd, 'log.txt'), 'utf8')).toContain('once\n');
  });

  it('repeats neither output nor file writes after going back', async () => {
    const cwd = temporaryFolder();
    const session = await debug('launch.cpp', ['open', 'done'], fields(cwd));
    expect(await session.moves('continue', 'reverseContinue', 'reverseContinue')).toEqual([
      'done',
      'open',
      'uint32_t devices = 0;',
    ]);
    await expect(session.evaluate('count = 1', 'repl')).rejects.toThrow('its past cannot be changed');
    expect(await session.moves('continue', 'continue', 'continue')).toEqual(['open', 'done', 'the end']);
    expect(session.output.stdout).toBe(printed);
    expect(readFileSync(path.join(cwd, 'log.txt'), 'utf8')).toBe('once\n');
  });

  it('names the line of a compile error', async () => {
    const session = await Session.open('broken.cpp');
    await expect(session.launch()).rejects.toThrow(
      new RegExp(`broken.cpp:${lineOf('broken.cpp', 'mistake')}: .*missing`),
    );
    expect(session.output.stderr).toContain('return missing + 1;');
  });

  it.each([
    [{ program: undefined }, 'needs "program"'],
    [{ program: programPath('absent.cpp') }, 'absent.cpp'],
    [{ devices: 0 }, '"devices" must be a whole number above 0'],
    [{ args: 'one' }, '"args" must be a list of strings'],
    [{ chip: 'Z80' }, "Unknown chip 'Z80'"],
    [{ algorithm: 'spiral' }, 'spiral'],
    [{ cwd: programPath('absent') }, 'is not a folder'],
  ])('refuses %o', async (given, reason) => {
    const session = await Session.open('endless.cpp');
    await expect(session.launch(given)).rejects.toThrow(reason);
  });

  it('counts lines from 0 for a client that does', async () => {
    const session = await Session.open('endless.cpp', { linesStartAt1: false, columnsStartAt1: false });
    await session.launch();
    const line = lineOf('endless.cpp', 'loop') - 2;
    await session.client.setBreakpointsRequest({
      source: { path: programPath('endless.cpp') },
      breakpoints: [{ line }],
    });
    await session.until(() => session.client.configurationDoneRequest());
    expect((await session.frames())[0]).toMatchObject({ line });
    expect(Object.keys(await session.scope('Locals'))).toEqual(['goesOn']);
  });
});

describe('an endless loop', () => {
  it('can be paused, and left by setting a variable', async () => {
    const session = await debug('endless.cpp', ['loop']);
    await session.setBreakpoints([]);
    const { threadId } = session.stop ?? {};
    await session.send('continue', { threadId });
    await expect(session.frames()).rejects.toThrow('The program is running.');
    expect(await session.move('pause')).toBe('loop');
    expect(session.stop?.reason).toBe('pause');
    expect(Number(await session.value('rounds'))).toBeGreaterThan(0);
    await session.send('setVariable', {
      variablesReference: await session.scopeReference('Locals'),
      name: 'goesOn',
      value: 'false',
    });
    expect(await session.move('continue')).toBe('the end');
    expect(session.exitCode).toBe(7);
  });

  it('can be stopped, even without debugging', async () => {
    const session = await Session.open('endless.cpp');
    await session.launch({ noDebug: true });
    await session.until(() => session.send('terminate'));
    expect(session.exitCode).toBeUndefined();
    expect(await session.threads()).toEqual([]);
  });

  it('outlives a request that it does not know, or that is malformed', async () => {
    const session = await debug('endless.cpp');
    await expect(session.send('constructor')).rejects.toThrow("does not support 'constructor'");
    await expect(session.send('setBreakpoints')).rejects.toThrow('setBreakpoints');
    await expect(session.frames(99)).rejects.toThrow('no thread 99');
    expect(await session.move('next')).toBe('unsigned rounds = 0;');
  });
});
