// The bundler gathers imported style sheets.
declare module '*.css';
