use gloo::{
    file::{Blob, ObjectUrl, futures::read_as_bytes},
    timers::callback::Timeout,
    utils::document,
};
use scenarist_text::{Explain, Message};
use wasm_bindgen::JsCast;
use web_sys::HtmlAnchorElement;

pub async fn read_text(file: web_sys::File, most_bytes: usize) -> Result<String, Message> {
    let bytes = read_as_bytes(&Blob::from(file).slice(0, most_bytes as u64 + 1)).await;
    scenarist_lang::read_text_within(&bytes.map_err(|_| Message::new("cannot-read-file"))?, most_bytes)
        .map_err(|error| error.message())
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
