/** From a launch configuration to a program that is ready to run. */
import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { translated } from '../../emulator/message';
import type { Program } from '../../emulator/run';
import { type Launch, type LaunchRequest, prepareLaunch } from '../launch';
import { createNodeHost, type NodeHost } from '../node-host';
import type { Client } from './client';
import { Refusal } from './refusal';

interface LaunchConfiguration {
  readonly program: string;
  readonly args?: string[];
  readonly cwd?: string;
  readonly chip?: string;
  readonly defines?: string[];
  readonly includePaths?: string[];
  readonly env?: Record<string, string>;
  readonly devices?: number;
  readonly ranks?: number;
  readonly algorithm?: string;
  readonly servers?: number;
  readonly inputs?: string[];
  readonly outputs?: string[];
  readonly expectations?: string[];
  readonly kernel?: string;
  readonly blocks?: number;
  readonly stopOnEntry?: boolean;
  readonly noDebug?: boolean;
}

/** A launch configuration that has been checked, with its paths made absolute. */
export interface Target {
  readonly request: LaunchRequest;
  readonly cwd: string;
  readonly env: Readonly<Record<string, string>> | undefined;
  readonly stopsOnEntry: boolean;
}

export interface Prepared extends Launch {
  readonly host: NodeHost;
  readonly stopsOnEntry: boolean;
}

type Shape = readonly [description: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const TEXT: Shape = ['a string', isText];
const TEXTS: Shape = ['a list of strings', (value) => Array.isArray(value) && value.every(isText)];
const COUNT: Shape = ['a whole number above 0', (value) => Number.isInteger(value) && Number(value) > 0];
const FLAG: Shape = ['true or false', (value) => typeof value === 'boolean'];

const SHAPES: Record<keyof LaunchConfiguration, Shape> = {
  program: TEXT,
  args: TEXTS,
  cwd: TEXT,
  chip: TEXT,
  defines: TEXTS,
  includePaths: TEXTS,
  env: ['an object of strings', (value) => typeof value === 'object' && Object.values(value ?? {}).every(isText)],
  devices: COUNT,
  ranks: COUNT,
  algorithm: TEXT,
  servers: COUNT,
  inputs: TEXTS,
  outputs: TEXTS,
  expectations: TEXTS,
  kernel: TEXT,
  blocks: COUNT,
  stopOnEntry: FLAG,
  noDebug: FLAG,
};

export function readTarget(given: Record<string, unknown> | undefined): Target {
  const configuration = validate(given ?? {});
  const { env, noDebug = false, stopOnEntry = false, includePaths = [] } = configuration;
  const path = resolve(configuration.cwd ?? '', configuration.program);
  const cwd = configuration.cwd ?? (isFolder(path) ? path : dirname(path));
  if (configuration.cwd !== undefined && !isFolder(cwd))
    throw new Refusal(translated`The "cwd" ${cwd} is not a folder.`);

  const request = {
    ...configuration,
    paths: [path],
    cwd,
    blockCount: configuration.blocks,
    includePaths: includePaths.map((folder) => resolve(cwd, folder)),
    isDebug: !noDebug,
  };
  return { request, cwd, env, stopsOnEntry: stopOnEntry };
}

export function prepare({ request, cwd, env, stopsOnEntry }: Target, client: Client): Prepared {
  const launch = prepareLaunch(request);
  const { program } = launch;
  for (const finding of program.findings) client.showFinding(finding, program.sources);
  if (!program.canRun) throw new Refusal(describeErrors(program));
  const host = createNodeHost({
    cwd,
    env,
    writeOutput: (stream, bytes) => client.writeOutput(stream, bytes),
    // The real standard input carries the protocol.
    readInput: () => new Uint8Array(),
  });
  return { ...launch, host, stopsOnEntry };
}

function validate(given: Record<string, unknown>): LaunchConfiguration {
  const fields = Object.entries(SHAPES).flatMap(([name, [description, accepts]]) => {
    const value = given[name] ?? undefined;
    if (value !== undefined && !accepts(value))
      throw new Refusal(translated`The launch field "${name}" must be ${description}.`);
    return value === undefined || value === '' ? [] : [[name, value]];
  });
  const configuration = Object.fromEntries(fields);
  if (!configuration.program)
    throw new Refusal(translated`The launch configuration needs "program": a source file or folder.`);
  return configuration;
}

function describeErrors({ findings, sources }: Program): string {
  const errors = findings.filter(({ severity }) => severity === 'error');
  const [first] = [...errors, ...findings];
  const { file, line } = sources.locate(first.span.start);
  const more = errors.length > 1 ? ' ' + translated`The Debug Console lists all ${errors.length} errors.` : '';
  return translated`The program cannot run. ${basename(file.path)}:${line}: ${first.message}` + more;
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}
