import { editor } from 'monaco-editor/editor';

const THEME = 'scenarist';
const SCOPES: readonly string[] = ['comment', 'keyword', 'instruction', 'label', 'register', 'number', 'string'];

/** A variable from the page's style sheet. Monaco takes colours only as six hex digits. */
export function styleVariable(name: string): string {
  const value = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return value.replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
}

/** Keeps the editor in the page's colours, light or dark. */
export function followPageTheme(): void {
  const page = document.documentElement;
  const apply = (): void => {
    editor.defineTheme(THEME, {
      base: page.dataset.theme === 'dark' ? 'vs-dark' : 'vs',
      inherit: true,
      rules: SCOPES.map((token) => ({ token, foreground: styleVariable(`code-${token}`) })),
      colors: {
        'editor.background': styleVariable('surface'),
        'editor.foreground': styleVariable('text'),
        'editor.lineHighlightBackground': styleVariable('page'),
        'editorLineNumber.foreground': styleVariable('text-faint'),
        'editorLineNumber.activeForeground': styleVariable('text'),
      },
    });
    editor.setTheme(THEME);
  };
  new MutationObserver(apply).observe(page, { attributeFilter: ['data-theme'] });
  apply();
}
