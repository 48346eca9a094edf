import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Client } from './client';
import type { Breakpoints } from './control/breakpoints';
import type { Runner } from './control/runner';
import type { Locations } from './locations';
import type { Mailbox } from './mailbox';
import type { Stacks } from './stacks';
import type { Variables } from './values/variables';
import type { Baseline } from './views/baseline';

/** What the handlers of requests share. */
export interface Context {
  readonly client: Client;
  readonly mailbox: Mailbox;
  readonly locations: Locations;
  readonly breakpoints: Breakpoints;
  readonly runner: Runner;
  readonly stacks: Stacks;
  readonly variables: Variables;
  readonly baseline: Baseline;
}

/** Takes a request's arguments and returns the body of its response. */
export type Handlers = Record<string, (parameters: DebugProtocol.Request['arguments']) => object | void>;
