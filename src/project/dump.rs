//! The dialog into which a register dump is pasted.

use leptos::prelude::*;
use scenarist_catalog::models;
use scenarist_lang::decode;
use scenarist_project::{Entry, read_dump};
use scenarist_text::{Explain, Message};

use crate::{dialog::Paragraphs, document::Document, models::ModelForm, words::t};

/// No model is chosen beforehand: the same words mean different things in different sets.
pub async fn import_dump(document: Document, name: String, text: String) {
    let pasted = RwSignal::new(text);
    let form = move |answer| {
        let chosen = RwSignal::new(None);
        let read = Memo::new(move |_| {
            let text = Some(pasted.read()).filter(|text| !text.trim().is_empty())?;
            Some(read_dump(&text, chosen.get()?))
        });
        let preview = move || {
            Some(match read.get()? {
                Ok(dump) => view! { <Paragraphs messages=dump.notices() /> <pre class="listing" tabindex="0">{decode(&dump.program)}</pre> }.into_any(),
                Err(why) => view! { <div class="banner bad" role="alert"><Paragraphs messages=vec![why.message()] /></div> }.into_any(),
            })
        };
        let is_unready = Signal::derive(move || !matches!(*read.read(), Some(Ok(_))));
        view! {
            <ModelForm likely=Vec::new() others=models().iter().collect() chosen confirm="dump-add" is_unready answer>
                <div class="dump">
                    <label class="field">{t("dump-label")} <textarea spellcheck="false" placeholder="100\t1\n101\t1\n102\t3" bind:value=pasted /></label>
                    <div class="explained">{preview}</div>
                </div>
            </ModelForm>
        }
    };
    let model = document.dialogs.open(Message::new("dump-title"), form).await;
    if let Some(dump) = model.and_then(|model| read_dump(&pasted.read_untracked(), model).ok()) {
        document.add(Entry::new(name, decode(&dump.program)));
    }
}
