import type { HostError, HostInterface } from './host-interface';

export interface IsolatedHost extends HostInterface {
  readonly output: { stdout: string; stderr: string };
}

/** A host with no files, commands or input, which collects the output. For runs that must touch nothing. */
export function createIsolatedHost(environment: Readonly<Record<string, string>> = {}): IsolatedHost {
  const output = { stdout: '', stderr: '' };
  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  const missing = (): HostError => ({ errorCode: 'ENOENT' });
  return {
    output,
    writeOutput: (stream, bytes) => void (output[stream] += decoders[stream].decode(bytes.slice(), { stream: true })),
    readInput: () => new Uint8Array(),
    openFile: missing,
    readFile: missing,
    writeFile: missing,
    truncateFile: missing,
    closeFile: () => undefined,
    status: missing,
    listDirectory: missing,
    makeDirectory: missing,
    remove: missing,
    rename: missing,
    realPath: missing,
    currentDirectory: () => '/',
    changeDirectory: missing,
    environment: () => environment,
    runCommand: () => ({ exitCode: 127, stdout: new Uint8Array(), stderr: new Uint8Array() }),
    entropy: (sizeBytes) => Uint8Array.from({ length: sizeBytes }, (_, index) => index + 1),
    startTimeMilliseconds: () => 0,
  };
}
