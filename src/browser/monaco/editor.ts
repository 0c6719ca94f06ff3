// Glue between the page and Monaco. What the language means is decided in Rust.
import { editor, languages, MarkerSeverity, Range } from 'monaco-editor/editor';
import type { IRange } from 'monaco-editor/editor';

import './features';
import { followPageTheme, styleVariable } from './theme';

const LANGUAGE = 'scn';

type Tokenize = (line: string) => languages.IToken[];

interface Marker extends IRange {
  message: string;
  isError: boolean;
}

interface Editor {
  setText(text: string): void;
  setLabel(label: string): void;
  setMarkers(markers: Marker[]): void;
  markLine(line: number | undefined, className: string): void;
  goToLine(line: number): void;
}

const near = (file: string): string => new URL(file, import.meta.url).href;

self.MonacoEnvironment = { getWorker: (): Worker => new Worker(near('worker.js'), { type: 'module' }) };

await new Promise<unknown>((onload, onerror) => {
  const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href: near('editor.css'), onload, onerror });
  document.head.append(link);
});

function registerLanguage(tokenize: Tokenize): void {
  const stateless: languages.IState = { clone: () => stateless, equals: () => true };
  const brackets: languages.CharacterPair[] = [['{', '}'], ['(', ')'], ['[', ']']];
  languages.register({ id: LANGUAGE });
  languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: '#' },
    brackets,
    colorizedBracketPairs: [],
    autoClosingPairs: [...brackets, ['"', '"'] as const].map(([open, close]) => ({ open, close })),
  });
  languages.setTokensProvider(LANGUAGE, {
    getInitialState: () => stateless,
    tokenize: (line) => ({ tokens: tokenize(line), endState: stateless }),
  });
}

export function createEditor(host: HTMLElement, text: string, tokenize: Tokenize, onEdit: (text: string) => void): Editor {
  registerLanguage(tokenize);
  followPageTheme();
  const model = editor.createModel(text, LANGUAGE);
  model.setEOL(editor.EndOfLineSequence.LF);
  model.updateOptions({ tabSize: 2, insertSpaces: true });
  const view = editor.create(host, {
    model,
    automaticLayout: true,
    fixedOverflowWidgets: true,
    fontFamily: styleVariable('font-code'),
    fontSize: 14,
    lineHeight: 21,
    lineNumbersMinChars: 4,
    minimap: { enabled: false },
    hideCursorInOverviewRuler: true,
    overviewRulerBorder: false,
    padding: { top: 12, bottom: 12 },
    scrollBeyondLastLine: false,
    wordWrap: 'on',
    wrappingIndent: 'indent',
  });
  const markedLine = view.createDecorationsCollection();
  let replacing = false;
  model.onDidChangeContent(() => {
    if (!replacing) onEdit(model.getValue());
  });

  return {
    setText(text) {
      if (text === model.getValue()) return;
      replacing = true;
      model.pushStackElement();
      model.pushEditOperations(null, [{ range: model.getFullModelRange(), text }], () => null);
      model.pushStackElement();
      replacing = false;
      view.setPosition({ lineNumber: 1, column: 1 });
      view.setScrollTop(0);
    },
    setLabel(ariaLabel) {
      view.updateOptions({ ariaLabel });
    },
    setMarkers(markers) {
      const severity = (marker: Marker): MarkerSeverity => (marker.isError ? MarkerSeverity.Error : MarkerSeverity.Warning);
      editor.setModelMarkers(model, LANGUAGE, markers.map((marker) => ({ ...marker, severity: severity(marker) })));
    },
    markLine(line, className) {
      const lines = line === undefined ? [] : [line];
      markedLine.set(lines.map((line) => ({ range: new Range(line, 1, line, 1), options: { isWholeLine: true, className } })));
      if (line !== undefined && !view.hasTextFocus()) view.revealLineInCenterIfOutsideViewport(line);
    },
    goToLine(line) {
      view.setPosition({ lineNumber: line, column: model.getLineFirstNonWhitespaceColumn(Math.min(line, model.getLineCount())) });
      view.revealLineInCenterIfOutsideViewport(line);
      view.focus();
    },
  };
}
