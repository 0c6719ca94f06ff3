//! A list or a text box, with the reason if what was entered is refused.

use leptos::{ev::Event, prelude::*};
use scenarist_catalog::Register;
use scenarist_lang::{Field, FieldChoice, FieldRow, Target};
use scenarist_text::{Explain, Message, ids};

use super::editor::CardEditor;
use crate::{
    browser::dom,
    ui::{
        icons::{self, IconButton},
        words::{Explained, language, t, text},
    },
};

pub type Refusal = RwSignal<Option<Message>>;

pub fn refusal(why: Refusal) -> AnyView {
    (move || {
        why.get().map(|message| view! { <p class="refusal explained" role="alert"><Explained message /></p> })
    })
    .into_any()
}

fn options(choices: &[FieldChoice], is_new: bool, chosen: &str) -> Vec<AnyView> {
    let option = |it: &FieldChoice| {
        let (value, label, is_chosen) = (it.value.clone(), it.label.clone(), it.value == chosen);
        view! { <option value=value prop:selected=is_chosen>{label}</option> }.into_any()
    };
    choices.iter().filter(|it| it.is_new == is_new).map(option).collect()
}

pub fn control(editor: CardEditor, field: Field, why: Refusal) -> AnyView {
    let Field { label, target, value, choices, placeholder, is_missing, .. } = field;
    let (old, is_list) = (value.clone(), choices.is_some());
    let enter = move |event: Event| {
        let entered = event_target_value(&event);
        let refused = editor.enter(&target, &entered).err();
        // What was accepted is drawn from the text. A text that was refused stays, to be mended.
        if is_list || refused.is_none() {
            dom::set_target_value(&event, &old);
        }
        why.try_set(refused.map(|it| it.message()));
    };
    let is_wrong = move || why.try_read().is_some_and(|it| it.is_some()).to_string();
    let Some(choices) = choices else {
        return view! {
            <input type="text" autocomplete="off" spellcheck="false" aria-label=label aria-invalid=is_wrong placeholder=placeholder prop:value=value on:change=enter />
        }
        .into_any();
    };
    let (own, new) = (options(&choices, false, &value), options(&choices, true, &value));
    let free =
        (!new.is_empty()).then(|| view! { <optgroup label=t(ids::CARD_FREE_TERMINALS)>{new}</optgroup> });
    view! { <select class:missing=is_missing aria-label=label on:change=enter>{own} {free}</select> }
        .into_any()
}

pub fn labelled(editor: CardEditor, field: Field) -> AnyView {
    let (label, why) = (field.label.clone(), Refusal::default());
    let owner = field.owner.map(|(change, is_set)| {
        let name = text(&Message::of(ids::OWNER_CHANGES_FIELD).with("label", label.as_str()));
        let toggle = move |event| {
            dom::set_target_checked(&event, is_set);
            why.try_set(editor.enter(&Target::Card(change), "").err().map(|it| it.message()));
        };
        view! {
            <label class="note"><input type="checkbox" aria-label=name prop:checked=is_set on:change=toggle />{t(ids::OWNER_CHANGES)}</label>
        }
    });
    let is_menu = matches!(
        field.target,
        Target::Card(scenarist_lang::CardChange::Add(_) | scenarist_lang::CardChange::Form(_))
    );
    view! {
        <div class="form-field" class:unlabelled=is_menu>
            <label class="field"><span>{label}</span>{control(editor, field, why)}</label>
            <div>{owner} {refusal(why)}</div>
        </div>
    }
    .into_any()
}

pub fn row(editor: CardEditor, FieldRow { heading, fields, removal }: FieldRow) -> AnyView {
    let removal = removal.map(|target| {
        let remove = move || {
            if let Err(why) = editor.enter(&target, "") {
                editor.document.dialogs.announce(vec![why.message()]);
            }
        };
        view! { <IconButton shape=icons::CLOSE label=ids::RULE_REMOVE press=remove /> }
    });
    let fields: Vec<_> = fields.into_iter().map(|field| labelled(editor, field)).collect();
    view! { <div class="field-row"><strong>{heading}</strong> <div class="form-fields">{fields}</div> {removal}</div> }.into_any()
}

/// A value in the simulator. There is none while the simulator runs an older text than the one shown.
pub fn live_value(editor: CardEditor, name: String, register: Register) -> AnyView {
    let (document, word) =
        (editor.document, editor.simulator.watch(move |bench| bench.machine().inspect(register)));
    let shown = move || {
        let compiled = document.compiled.read();
        compiled.program.as_ref()?;
        Some(format!("{name}{}", compiled.show(register, word.try_get()??, language())))
    };
    view! { <span class="live" title=t(ids::WIRING_SIMULATED)>{shown}</span> }.into_any()
}
