// What `mod.rs` imports.
export * from './database';
export * from './offline';
export * from './packing';
export * from './texts';
