import { describe, expect, it } from 'vitest';
import { hasNumPy } from '../support/python';
import { debug, lineOf, Session } from './driver';

describe.runIf(hasNumPy())('a Python script', () => {
  it('steps by transfer, forwards and backwards', async () => {
    const session = await debug('script.py', [], { ranks: 3, algorithm: 'ring', stopOnEntry: false });
    const title = async (): Promise<string> => (await session.frames())[0].name;
    expect([await session.where(), await title()]).toEqual(['allreduce', 'allreduce: step 1 of 4']);
    expect((await session.threads()).map(({ name }) => name)).toEqual(['rank 0', 'rank 1', 'rank 2']);
    await session.moves('next', 'next', 'stepIn');
    expect(await session.scope('Buffers')).toEqual({ send: 'fp32[3] {1, 2, 3}', receive: 'fp32[3] {6, 12, 18}' });

    expect(await session.move('next')).toBe('receive');
    const { collective } = await session.view('belay/ranks', {});
    expect(collective?.transfers).toMatchObject([{ from: { rank: 2 }, to: { rank: 0 }, countElements: 3 }]);
    expect(collective?.estimatedMicroseconds).toBeGreaterThan(0);
    expect((await session.frames(3))[0].line).toBe(lineOf('script.py', 'send'));

    await session.moves('stepBack', 'stepBack');
    expect(await title()).toBe('allreduce: step 3 of 4');
    expect(await session.moves('stepOut', 'continue')).toEqual(['receive', 'the end']);
    expect(session.output).toMatchObject({ stdout: '[ 6. 12. 18.]\n', stderr: 'on stderr\n' });
    expect(session.exitCode).toBe(0);
  });

  it('runs to a breakpoint on a call', async () => {
    const session = await debug('script.py', ['send'], { ranks: 3 });
    expect([session.stop?.reason, (await session.frames())[0].name]).toEqual(['breakpoint', 'send: step 1 of 1']);
  });

  it('shows who waits for whom in a deadlock', async () => {
    const session = await debug('script.py', [], { ranks: 2, env: { MODE: 'deadlock' } });
    expect([session.stop?.reason, await session.where()]).toEqual(['exception', 'stuck']);
    const { deadlock } = await session.view('belay/ranks', {});
    expect(deadlock?.map(({ waitsOn }) => waitsOn)).toEqual([[1], [0]]);
    expect(await session.move('continue')).toBe('the end');
  });

  it('ends its ranks when it is stopped', async () => {
    const session = await Session.open('script.py');
    await session.launch({ noDebug: true, env: { MODE: 'endless' } });
    await expect.poll(() => session.output.stdout, { timeout: 60_000 }).toMatch(/^\d+\n$/);
    const isAlive = (): boolean => process.kill(Number(session.output.stdout), 0);
    expect(isAlive()).toBe(true);
    await session.until(() => session.send('terminate'));
    await session.close();
    await expect
      .poll(
        () =>
          Promise.resolve()
            .then(isAlive)
            .catch(() => false),
        { timeout: 60_000 },
      )
      .toBe(false);
  });
});
