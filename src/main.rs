//! The Scenarist page. It draws and talks to the browser; the thinking is done in `crates/`.

mod browser;
mod dashboard;
mod dialog;
mod document;
mod editor;
mod examples;
mod fields;
mod lasting;
mod models;
mod module;
mod panel;
mod project;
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
    // Signals are made before anything is mounted, which is where Leptos would start its executor.
    let _ = any_spawner::Executor::init_wasm_bindgen();
    leptos::task::spawn_local(async {
        let models = async { scenarist_catalog::supply_files(browser::glue::needed_text("models").await) };
        let examples = async { examples::Example::supply(browser::glue::needed_text("examples").await) };
        let (.., keeper) = futures::join!(words::start(), models, examples, project::Keeper::start());
        keeper.adopt_draft().await;
        leptos::mount::mount_to_body(move || leptos::view! { <shell::App keeper /> });
        build_other_models().await;
    });
}

/// One at a time, once the page is up, so that a first connection need not wait for them.
async fn build_other_models() {
    for id in scenarist_catalog::model_ids() {
        browser::time::sleep(std::time::Duration::from_millis(100)).await;
        scenarist_catalog::model(id);
    }
}
