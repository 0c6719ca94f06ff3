// Hands Monaco's questions to the language, and its answers back.
import { languages, Range } from 'monaco-editor/editor';
import type { editor, IMarkdownString, IPosition, IRange } from 'monaco-editor/editor';

interface Edit {
  range: IRange;
  text: string;
}

interface Completion {
  label: string;
  kind: keyof typeof KINDS;
  snippet: string;
  detail?: string;
  about?: string;
}

/** `Services` in `services.rs`. */
export interface Services {
  complete(at: IPosition): [IRange, Completion[]];
  hover(at: IPosition): [IRange, { text: string; isCode: boolean }[]] | undefined;
  signatures(at: IPosition): languages.SignatureHelp | undefined;
  definition(at: IPosition): IRange | undefined;
  references(at: IPosition): IRange[];
  renamable(at: IPosition): { Ok: IRange } | { Err: string };
  rename(at: IPosition, name: string): Edit[];
  fixes(): { range: IRange; title: string; edits: Edit[] }[];
  format(): string | undefined;
  toggleBreakpoint(line: number): void;
  showHelp(topic: string): void;
}

const Icon = languages.CompletionItemKind;

/** In the order in which they are offered. */
const KINDS = { Argument: Icon.Property, Name: Icon.Variable, Keyword: Icon.Keyword, Instruction: Icon.Function, Register: Icon.Field };

const dispose = (): void => undefined;

/** Text from a program stays text. */
function markdown(language: string, { text, isCode }: { text: string; isCode: boolean }): IMarkdownString {
  return { value: isCode ? `\`\`\`${language}\n${text.replaceAll('`', "'")}\n\`\`\`` : text.replace(/[!-/:-@[-`{-~]/g, '\\$&') };
}

function workspaceEdit(model: editor.ITextModel, edits: Edit[]): languages.WorkspaceEdit {
  return { edits: edits.map((textEdit) => ({ resource: model.uri, versionId: model.getVersionId(), textEdit })) };
}

export function provideServices(language: string, services: Services): void {
  languages.registerCompletionItemProvider(language, {
    triggerCharacters: ['.'],
    provideCompletionItems(model, at, { triggerCharacter }) {
      // A full stop also stands in 21.5°C and in Mon..Fri.
      const before = model.getLineContent(at.lineNumber).slice(0, at.column - 1);
      if (triggerCharacter && !/(?<![\p{L}\d_])\p{L}[\p{L}\d_]*\.$/u.test(before)) return null;
      const [range, completions] = services.complete(at);
      const suggestions = completions.map(({ label, kind, snippet, detail, about }, index) => ({
        label: { label, description: detail },
        kind: KINDS[kind],
        documentation: about,
        insertText: snippet,
        // Enter passes over a plain word that is already whole, but never over a snippet.
        insertTextRules: snippet.includes('$') ? languages.CompletionItemInsertTextRule.InsertAsSnippet : undefined,
        sortText: `${Object.keys(KINDS).indexOf(kind)}${String(index).padStart(6, '0')}`,
        range,
      }));
      return { suggestions };
    },
  });
  languages.registerHoverProvider(language, {
    provideHover(_, at) {
      const hover = services.hover(at);
      return hover && { range: hover[0], contents: [{ value: hover[1].map((part) => markdown(language, part).value).join('\n\n') }] };
    },
  });
  languages.registerSignatureHelpProvider(language, {
    signatureHelpTriggerCharacters: ['(', ','],
    provideSignatureHelp(_, at) {
      const value = services.signatures(at);
      return value && { value, dispose };
    },
  });
  languages.registerDefinitionProvider(language, {
    provideDefinition({ uri }, at) {
      const range = services.definition(at);
      return range && { uri, range };
    },
  });
  languages.registerReferenceProvider(language, {
    provideReferences: ({ uri }, at) => services.references(at).map((range) => ({ uri, range })),
  });
  languages.registerDocumentHighlightProvider(language, {
    provideDocumentHighlights: (_, at) => services.references(at).map((range) => ({ range })),
  });
  languages.registerRenameProvider(language, {
    resolveRenameLocation(model, at) {
      const place = services.renamable(at);
      if ('Err' in place) return { range: Range.fromPositions(at), text: '', rejectReason: place.Err };
      return { range: place.Ok, text: model.getValueInRange(place.Ok) };
    },
    provideRenameEdits(model, at, name) {
      return workspaceEdit(model, services.rename(at, name));
    },
  });
  languages.registerCodeActionProvider(language, {
    provideCodeActions(model, selection) {
      const isOnLine = ({ range }: { range: IRange }): boolean =>
        range.startLineNumber <= selection.endLineNumber && selection.startLineNumber <= range.endLineNumber;
      const actions = services.fixes().filter(isOnLine).map(({ title, edits }) => ({ title, kind: 'quickfix', edit: workspaceEdit(model, edits) }));
      return { actions, dispose };
    },
  });
  languages.registerDocumentFormattingEditProvider(language, {
    provideDocumentFormattingEdits(model) {
      const text = services.format();
      return text === undefined ? [] : [{ range: model.getFullModelRange(), text }];
    },
  });
}
