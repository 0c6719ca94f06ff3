use gloo::{
    file::{Blob, ObjectUrl, futures::read_as_bytes},
    timers::callback::Timeout,
    utils::document,
};
use wasm_bindgen::JsCast;
use web_sys::HtmlAnchorElement;

/// The first `limit` bytes of a file.
pub async fn read(file: web_sys::File, limit: usize) -> Option<Vec<u8>> {
    read_as_bytes(&Blob::from(file).slice(0, limit as u64)).await.ok()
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
