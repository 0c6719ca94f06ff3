// What the Rust bindings import.
export * from './crash';
export * from './database';
export * from './offline';
export * from './packing';
export * from './repeats';
export * from './texts';
