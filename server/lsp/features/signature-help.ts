import type { SignatureHelp, SignatureInformation } from 'vscode-languageserver/node';
import type { Position } from '../../../emulator/compiler/source';
import { callContextAt, type Form } from '../../navigation/call-context';
import { Cursor } from '../../navigation/cursor';
import {
  listSignature,
  type Signature,
  spellSignature,
  spellTemplateParameter,
  spellTyped,
} from '../../navigation/spelling';
import { templateHeadsOf } from '../../navigation/symbols';
import type { DocumentView } from '../document-view';
import { summaryOf, unitOf } from './api-notes';
import { paragraphs } from './markdown';

export const SIGNATURE_TRIGGERS = ['(', ',', '{', '<'];

export function signatureHelp(view: DocumentView, position: Position): SignatureHelp | undefined {
  const { index } = view;
  const context = callContextAt(new Cursor(view.file, position), index.scopeAt(position), index.shapes);
  if (!context) return undefined;
  const byLabel = new Map(context.forms.map(describe).map((signature) => [signature.label, signature]));
  return { signatures: [...byLabel.values()], activeSignature: 0, activeParameter: context.slotIndex };
}

function describe(form: Form): SignatureInformation {
  const { symbol, slots } = form;
  const { label, parameters } = signatureOf(form);
  const summary = summaryOf(symbol);
  return {
    label,
    documentation: summary && paragraphs([summary]),
    parameters: parameters.map((range, place) => ({
      label: range,
      documentation: unitOf(symbol, slots.at(place)?.name ?? ''),
    })),
  };
}

function signatureOf({ kind, symbol, slots }: Form): Signature {
  if (kind === 'call' && symbol.kind !== 'constructor') return spellSignature(symbol);
  if (kind === 'template') {
    return listSignature(
      `${symbol.name}<`,
      templateHeadsOf(symbol.details.node).flat().map(spellTemplateParameter),
      '>',
    );
  }
  const fields = slots.map(({ name, type }) => (type ? spellTyped(type, name) : name));
  return kind === 'call'
    ? listSignature(`${symbol.name}(`, fields, ')')
    : listSignature(`${symbol.name}{`, fields, '}');
}
