import { translated } from '../../emulator/message';
import type { Client } from './client';
import type { Handlers } from './context';
import type { Mailbox } from './mailbox';
import { Refusal } from './refusal';

/** Blocks until one request has been answered. A request that fails does not end the session. */
export function serveNext(mailbox: Mailbox, handlers: Handlers, client: Client): void {
  const request = mailbox.take();
  try {
    if (!Object.hasOwn(handlers, request.command))
      throw new Refusal(translated`Belay does not support '${request.command}'.`);
    client.answer(request, handlers[request.command](request.arguments ?? {}) ?? undefined);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    client.refuse(request, error instanceof Refusal ? reason : `Belay failed on '${request.command}': ${reason}`);
  }
}
