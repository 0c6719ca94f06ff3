// The bundler gathers imported style sheets.
declare module '*.css';

// What wasm-bindgen generates.
declare module 'app' {
  export default function init(options: { module_or_path: string }): Promise<unknown>;
}

// What `scripts/help-pages.js` generates.
declare module 'help-pages' {
  const manual: unknown;
  export default manual;
}
