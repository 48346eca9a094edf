import { render, type VNode } from 'preact';
import type { MemorySpaceMap } from '../../../server/dap/view-protocol';
import './common/base.css';
import { useAnswer, useSession } from './common/bridge';
import { Empty, NotDebugging, Running } from './common/controls';
import { formatBytes } from './common/format';
import { translated } from './common/translate';
import './memory/memory.css';

function MemoryPage(): VNode {
  const session = useSession();
  const { result, error } = useAnswer('belay/onChipMemory', { frameId: session.frameId }, session);
  if (session.phase === 'idle')
    return <NotDebugging>{translated`Stop in a kernel to see how it shares out UB, L1 and L0.`}</NotDebugging>;
  if (!result?.spaces.length) {
    if (session.phase === 'running') return <Running />;
    return (
      <Empty title={error ?? translated`No on-chip buffers here`}>
        <p>{translated`Stop in a kernel, after its InitBuffer calls, or pick a core in the call stack.`}</p>
      </Empty>
    );
  }
  return (
    <div class={session.phase === 'running' ? 'memory stale' : 'memory'}>
      {result.spaces.map((space) => (
        <Space key={space.name} space={space} threadName={result.threadName} />
      ))}
    </div>
  );
}

function Space({
  space: { name, sizeBytes, buffers },
  threadName,
}: {
  space: MemorySpaceMap;
  threadName: string;
}): VNode {
  const usedBytes = Math.max(0, ...buffers.map((buffer) => buffer.offsetBytes + buffer.sizeBytes));
  const percent = (bytes: number, ofBytes: number): string => `${(100 * bytes) / ofBytes}%`;
  return (
    <section aria-label={name}>
      <header>
        <strong>{name}</strong>
        <span class="muted">{threadName}</span>
        <span class="spacer" />
        <span class={usedBytes > sizeBytes ? 'error' : undefined}>{formatBytes(Math.abs(sizeBytes - usedBytes))}</span>
        <span class="muted">
          {usedBytes > sizeBytes
            ? translated`more than ${formatBytes(sizeBytes)}`
            : translated`left of ${formatBytes(sizeBytes)}`}
        </span>
      </header>
      <div class="gauge" role="meter" aria-label={translated`Used`} aria-valuenow={usedBytes} aria-valuemax={sizeBytes}>
        <div style={{ width: percent(Math.min(usedBytes, sizeBytes), sizeBytes) }} />
      </div>
      <svg class="zoom" viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden>
        <path d={`M0 0H${Math.min(100, (100 * usedBytes) / sizeBytes)}L100 1H0z`} />
      </svg>
      <div class="map" aria-hidden>
        {buffers.map((buffer, index) => (
          <div
            key={index}
            class={buffer.state}
            title={`${buffer.name}: ${buffer.state}`}
            style={{ left: percent(buffer.offsetBytes, usedBytes), width: percent(buffer.sizeBytes, usedBytes) }}
          >
            <span class="mono">{buffer.name}</span>
          </div>
        ))}
      </div>
      <ul aria-label={translated`Buffers in ${name}`}>
        {buffers.map((buffer, index) => (
          <li key={index}>
            <span class="name mono" title={buffer.name}>
              {buffer.name}
            </span>
            <span class="figure mono muted" title={translated`Offset`}>
              0x{buffer.offsetBytes.toString(16)}
            </span>
            <span class="figure">{formatBytes(buffer.sizeBytes)}</span>
            <span class="state">
              <span class={`swatch ${buffer.state}`} />
              {buffer.state}
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}

render(<MemoryPage />, document.getElementById('root') ?? document.body);
