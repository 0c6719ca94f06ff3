// Marks that follow a running program.
import { editor, KeyCode, Range } from 'monaco-editor/editor';

type Layer = 'activity' | 'breakpoints' | 'slow' | 'untested';

export interface Debugging {
  setLines(layer: Layer, lines: [line: number, className: string][]): void;
  setValues(values: [line: number, text: string][]): void;
}

const stickiness = editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges;

const OPTIONS: Record<Layer, (className: string) => editor.IModelDecorationOptions> = {
  activity: (linesDecorationsClassName) => ({ linesDecorationsClassName, isWholeLine: true }),
  breakpoints: (glyphMarginClassName) => ({ glyphMarginClassName, stickiness }),
  slow: (className) => ({ className, isWholeLine: true }),
  untested: (className) => ({ className, isWholeLine: true }),
};

function valueWidget(model: editor.ITextModel, lineNumber: number): editor.IContentWidget {
  const node = Object.assign(document.createElement('span'), { className: 'line-values' });
  return {
    getId: () => `values-${lineNumber}`,
    getDomNode: () => node,
    getPosition: () => ({ position: model.validatePosition({ lineNumber, column: Infinity }), preference: [editor.ContentWidgetPositionPreference.EXACT] }),
  };
}

export function addDebugging(view: editor.IStandaloneCodeEditor, model: editor.ITextModel, toggleBreakpoint: (line: number) => void): Debugging {
  const layers = new Map(Object.keys(OPTIONS).map((layer) => [layer, view.createDecorationsCollection()]));
  const values = new Map<number, editor.IContentWidget>();
  const exists = ([line]: [number, string]): boolean => line <= model.getLineCount();
  view.onMouseDown(({ target, event }) => {
    if (target.type === editor.MouseTargetType.GUTTER_GLYPH_MARGIN && event.browserEvent.detail < 2) toggleBreakpoint(target.position.lineNumber);
  });
  view.addCommand(KeyCode.F9, () => toggleBreakpoint(view.getPosition()?.lineNumber ?? 1));

  return {
    setLines(layer, lines) {
      layers.get(layer)?.set(lines.filter(exists).map(([line, className]) => {
        const column = model.getLineFirstNonWhitespaceColumn(line) || 1;
        return { range: new Range(line, column, line, column), options: OPTIONS[layer](className) };
      }));
    },
    // They are drawn over the editor, so that they are never copied, found or wrapped as code.
    setValues(lines) {
      const wanted = new Map(lines.filter(exists));
      for (const [line, widget] of values) {
        if (!wanted.has(line) && values.delete(line)) view.removeContentWidget(widget);
      }
      for (const [line, text] of wanted) {
        const widget = values.get(line) ?? valueWidget(model, line);
        widget.getDomNode().textContent = text;
        if (values.has(line)) view.layoutContentWidget(widget);
        else view.addContentWidget(widget);
        values.set(line, widget);
      }
    },
  };
}
