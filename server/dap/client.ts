import { resolve } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Sources } from '../../emulator/compiler/source';
import type { Finding } from '../../emulator/finding';
import { toReported } from '../cli/report';
import { formatFinding } from '../cli/text-format';
import type { FromWorker } from './mailbox';

/** The worker's way of speaking to the editor. */
export class Client {
  /** One for each stream, because a character may be split between two writes. */
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };

  constructor(private readonly post: (message: FromWorker) => void) {}

  answer({ seq }: DebugProtocol.Request, body?: object): void {
    this.post({ kind: 'response', seq, body });
  }

  refuse({ seq }: DebugProtocol.Request, error: string): void {
    this.post({ kind: 'response', seq, error });
  }

  sendEvent(event: string, body?: object): void {
    this.post({ kind: 'event', event, body });
  }

  /** A worker that is stopped cannot end its children, so the adapter does. */
  noteProcess(id: number, isRunning: boolean): void {
    this.post({ kind: 'process', id, isRunning });
  }

  /** For Belay's own words. */
  print(text: string): void {
    this.post({ kind: 'output', category: 'console', text });
  }

  /** Prints it, and offers it to the editor as a diagnostic. */
  showFinding(finding: Finding, sources: Sources): void {
    const category = finding.severity === 'error' ? 'stderr' : 'console';
    this.post({ kind: 'output', category, text: formatFinding(finding, sources) });
    const reported = toReported(finding, sources);
    const related = reported.related.map((place) => ({ ...place, file: resolve(place.file) }));
    this.sendEvent('belay/finding', { ...reported, file: resolve(reported.file), related });
  }

  writeOutput(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    const text = this.decoders[stream].decode(bytes.slice(), { stream: true });
    this.post({ kind: 'output', category: stream, text });
  }
}
