import type { CallSite } from '../compiler/model/ir';
import { FIRST_USER_POSITION, type Span } from '../compiler/source';
import type { RelatedLocation } from '../finding';
import type { Message } from '../message';

const START_OF_PROGRAM: Span = { start: FIRST_USER_POSITION, end: FIRST_USER_POSITION };

/** Where a finding about `site` goes. Before the program has made any call, that is the top of its first file. */
export function spanOf(site: CallSite | undefined): Span {
  return site?.span ?? START_OF_PROGRAM;
}

export function relatedAt(site: CallSite | undefined, message: Message): RelatedLocation[] {
  return site ? [{ span: site.span, message }] : [];
}
