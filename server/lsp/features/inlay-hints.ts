import { type InlayHint, InlayHintKind } from 'vscode-languageserver/node';
import { isUserCode, type Span } from '../../../emulator/compiler/source';
import { translated } from '../../../emulator/message';
import { type Form, waysToBuild } from '../../navigation/call-context';
import type { ValueList } from '../../navigation/name-walk';
import type { Reserved } from '../../navigation/observations';
import { holds } from '../../navigation/symbols';
import type { DocumentView } from '../document-view';
import { unitOf } from './api-notes';
import { formatBytes, formatUsage } from './memory-text';
import { measuredIn } from './operator-budget';

export function inlayHints(view: DocumentView, shown: Span): InlayHint[] {
  const lists = view.index
    .walkOf(view.file)
    .lists.filter(({ span }) => span.end >= shown.start && span.start <= shown.end);
  const reservations = (measuredIn(view) ?? view.observations.reservations).filter(({ site }) =>
    holds(shown, site.span.end),
  );
  return [...lists.flatMap((list) => fieldHints(list, view)), ...reservations.map((item) => sizeHint(item, view))];
}

function fieldHints({ values, targets }: ValueList, view: DocumentView): InlayHint[] {
  // The values of a list that a macro wrote all lie in one place.
  if (values.length < 2 || values[0].start === values[1].start) return [];
  const fits = ({ slots }: Form): boolean =>
    values.length <= slots.length && slots.slice(values.length).every(({ isOptional }) => isOptional);
  const forms = targets.flatMap(waysToBuild).filter(fits);
  return values.flatMap((value, place) => {
    const names = new Set(forms.map(({ slots }) => slots[place].name));
    const [name] = names;
    const isWorthNaming = names.size === 1 && name !== '' && !view.textOf(value).endsWith(name);
    const { symbol } = forms[0] ?? {};
    if (
      !isWorthNaming ||
      !view.holds(value) ||
      (!isUserCode(symbol.site.name) && symbol.qualifiedName.startsWith('std::'))
    )
      return [];
    const position = view.rangeOf(value).start;
    return {
      position,
      label: `${name}:`,
      kind: InlayHintKind.Parameter,
      paddingRight: true,
      tooltip: unitOf(symbol, name),
    };
  });
}

function sizeHint(reserved: Reserved, view: DocumentView): InlayHint {
  const { site, sizeBytes } = reserved;
  const end = site.span.end + (view.textOf({ start: site.span.end, end: site.span.end + 1 }) === ';' ? 1 : 0);
  const size = sizeBytes === undefined ? translated`size unknown` : formatBytes(sizeBytes);
  return {
    position: view.rangeOf({ start: end, end }).start,
    label: `${size} · ${formatUsage(reserved)}`,
    paddingLeft: true,
  };
}
