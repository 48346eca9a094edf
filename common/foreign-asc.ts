/** `.asc` is also the extension of PGP's armoured files and of AsciiDoc. The client and the server both leave those alone. */
export function foreignAscKind(text: string): 'pgp' | 'asciidoc' | undefined {
  if (/^\s*-----BEGIN PGP /.test(text)) return 'pgp';
  const hasCode = /^[ \t]*#[ \t]*(include|pragma)\b|\b__(aicore|global)__\b/m.test(text.replace(LISTING, ''));
  return !hasCode && ASCIIDOC_MARKUP.test(text) ? 'asciidoc' : undefined;
}

const LISTING = /^(-{4,}|\.{4,})\r?\n[^]*?^\1\r?$/gm;
/** A title, an attribute, an anchor or an include, each at the start of a line. */
const ASCIIDOC_MARKUP = /^(={1,5} \p{L}[^;\n]*$|:[\w-]+:( |\r?$)|\[\[[\w-]+\]\]\r?\n=|include::)/mu;
