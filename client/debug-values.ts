/** Values at the ends of lines, and on hover, while a Belay session is stopped. */
import * as vscode from 'vscode';

const LINES_OF_CONTEXT = 12;
/** A name with its members and simple subscripts, as in `tiling->blocks[i].length`. */
const ACCESS_PATH = /[A-Za-z_]\w*(?:(?:\.|->|::)[A-Za-z_]\w*|\[[\w +*-]+\])*/g;
/** A name that is not a member, a qualifier or a function. */
const PLAIN_NAME = /(?<![\w.]|->|::)[A-Za-z_]\w*\b(?!\s*(?:\(|::))/g;
const COMMENT_OR_TEXT = /\/\/.*|"(?:[^"\\]|\\.)*"/g;

/** The providers exist only during a session, so that they never get in the way of another C++ debugger. */
export function registerValuesInEditor(context: vscode.ExtensionContext): void {
  let providers: vscode.Disposable | undefined;
  const languages = ['ascendc', 'cpp', 'c'];
  context.subscriptions.push(
    { dispose: () => providers?.dispose() },
    vscode.debug.onDidChangeActiveDebugSession((session) => {
      providers?.dispose();
      providers =
        session?.type === 'belay'
          ? vscode.Disposable.from(
              vscode.languages.registerEvaluatableExpressionProvider(languages, { provideEvaluatableExpression }),
              vscode.languages.registerInlineValuesProvider(languages, { provideInlineValues }),
            )
          : undefined;
    }),
  );
}

/** The path up to the end of the word under the pointer. */
function provideEvaluatableExpression(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.EvaluatableExpression | undefined {
  const word = document.getWordRangeAtPosition(position, /\w+/);
  const path = document.getWordRangeAtPosition(position, ACCESS_PATH);
  if (!word) return undefined;
  const range = new vscode.Range((path ?? word).start, word.end);
  const isInSubscript = /\[[^\]]*$/.test(document.getText(range));
  return new vscode.EvaluatableExpression(isInSubscript ? word : range);
}

/** Each name is shown once, on the last line that uses it, and only if its value is short. */
async function provideInlineValues(
  document: vscode.TextDocument,
  _visible: vscode.Range,
  { frameId, stoppedLocation }: vscode.InlineValueContext,
): Promise<vscode.InlineValue[]> {
  const session = vscode.debug.activeDebugSession;
  const lineByName = new Map<string, number>();
  const lastLine = stoppedLocation.end.line;
  for (let line = lastLine; line >= Math.max(0, lastLine - LINES_OF_CONTEXT); line--) {
    const code = document.lineAt(line).text.replace(COMMENT_OR_TEXT, '');
    // The brace that opens the function: above it, the same names mean other things.
    const isStart = /^\s*\{\s*$/.test(code) || /^\w.*\{\s*$/.test(code);
    for (const [name] of code.matchAll(PLAIN_NAME)) if (!lineByName.has(name)) lineByName.set(name, line);
    if (isStart) break;
  }
  const { values } = await (session?.customRequest('belay/inlineValues', {
    frameId,
    names: [...lineByName.keys()],
  }) ?? { values: [] });
  return (values as { name: string; text: string }[]).map(
    ({ name, text }) =>
      new vscode.InlineValueText(document.lineAt(lineByName.get(name) ?? lastLine).range, `${name} = ${text}`),
  );
}
