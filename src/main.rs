//! The Scenarist page. It draws and talks to the browser; the thinking is done in `crates/`.

mod browser;
mod dialog;
mod document;
mod editor;
mod examples;
mod models;
mod module;
mod panel;
mod reference;
mod results;
mod settings;
mod shell;
mod slots;
mod waveforms;
mod words;
mod workbench;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(shell::App);
}
