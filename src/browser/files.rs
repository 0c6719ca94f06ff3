//! Files that are picked, dropped or downloaded.

use gloo::{
    file::{Blob, ObjectUrl, futures::read_as_bytes},
    timers::callback::Timeout,
    utils::{document, window},
};
use leptos::ev;
use leptos_use_event_listener::{UseEventListenerOptions, use_event_listener_with_options};
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, FileList, HtmlAnchorElement, HtmlInputElement};

pub struct PickedFile(web_sys::File);

/// What files do that are dragged over the page.
pub enum Drag {
    Over,
    Left,
    Dropped(Vec<PickedFile>),
}

impl PickedFile {
    pub fn name(&self) -> String {
        self.0.name()
    }

    /// No more than its first `most_bytes`.
    pub async fn read(self, most_bytes: usize) -> Option<Vec<u8>> {
        read_as_bytes(&Blob::from(self.0).slice(0, most_bytes as u64)).await.ok()
    }
}

fn all(list: Option<FileList>) -> Vec<PickedFile> {
    (0..).map_while(|index| list.as_ref()?.get(index)).map(PickedFile).collect()
}

/// It empties the input, or picking the same file again would go unnoticed.
pub fn take_picked(input: &HtmlInputElement) -> Vec<PickedFile> {
    let files = all(input.files());
    input.set_value("");
    files
}

/// A file that the page does not take would make the browser leave it, so every drop is taken, wanted or not.
pub fn on_drag(listener: impl Fn(Drag) + Copy + 'static) {
    for kind in ["dragover", "dragleave", "drop"] {
        let hear = move |event: DragEvent| {
            let Some(data) = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))
            else {
                return;
            };
            event.prevent_default();
            event.stop_propagation();
            listener(match kind {
                "dragover" => Drag::Over,
                "dragleave" => Drag::Left,
                _ => Drag::Dropped(all(data.files())),
            });
        };
        let options = UseEventListenerOptions::default().capture(true).passive(false);
        let _ = use_event_listener_with_options(window(), ev::Custom::new(kind), hear, options);
    }
}

pub fn download(name: &str, text: &str) {
    const KEEP_URL_MS: u32 = 60_000;
    // With a text type, browsers add .txt to the name.
    let url = ObjectUrl::from(Blob::new_with_options(text, Some("application/octet-stream")));
    let Ok(link) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) else {
        return;
    };
    link.set_href(&url);
    link.set_download(name);
    link.click();
    Timeout::new(KEEP_URL_MS, move || drop(url)).forget();
}
