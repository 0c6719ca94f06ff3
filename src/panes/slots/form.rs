//! The dialog in which a slot is filled in.

use std::sync::Arc;

use leptos::{ev, prelude::*};
use scenarist_lang::{Analysis, Choice, ChoiceGroup, Control, SlotEdit, SlotForm};
use scenarist_text::{Explain, Message, ids};

use crate::ui::{
    code::Code,
    dialog::Paragraphs,
    words::{say, t, text},
};

#[component]
pub fn Form(
    analysis: Arc<Analysis>,
    form: SlotForm,
    edit: impl Fn(SlotForm) -> SlotEdit + Copy + Send + Sync + 'static,
    answer: Callback<Option<SlotEdit>>,
) -> impl IntoView {
    let (form, analysis) = (RwSignal::new(form), StoredValue::new(analysis));
    let controls = Memo::new(move |_| {
        let (form, analysis) = (form.read(), analysis.read_value());
        form.controls(&analysis)
            .into_iter()
            .map(|control| (form.instruction.opcode, control))
            .collect::<Vec<_>>()
    });
    // The warnings that the slot would get, or why it cannot be.
    let outcome = Memo::new(move |_| {
        let edited = analysis.read_value().edit_slots(&edit(form.get()));
        edited
            .map(|edited| edited.warnings().iter().map(Explain::message).collect::<Vec<_>>())
            .map_err(|why| why.reason())
    });
    let verdict = move || {
        let (class, messages) =
            outcome.get().map_or_else(|why| ("banner bad", vec![why]), |warnings| ("banner", warnings));
        (!messages.is_empty()).then(|| view! { <div class=class><Paragraphs messages /></div> })
    };
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        answer.run(Some(edit(form.get_untracked())));
    };
    view! {
        <form class="slot-form" on:submit=submit>
            <Spelling form analysis />
            <div class="fields">
                <For each=move || controls.get() key=|(opcode, it)| (*opcode, it.field, it.part) let((_, control))>
                    <Field form control />
                </For>
            </div>
            <label class="field">
                {t(ids::SLOTS_COMMENT)}
                <input
                    type="text"
                    value=form.read_untracked().comment.clone()
                    on:input=move |event| form.write().comment = event_target_value(&event)
                />
            </label>
            <p class="example">{move || view! { <Code line=form.read().statement() /> }}</p>
            <div role="status">{verdict}</div>
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                <button class="primary" disabled=move || outcome.read().is_err()>{t(ids::SLOT_APPLY)}</button>
            </footer>
        </form>
    }
}

#[component]
fn Spelling(form: RwSignal<SlotForm>, analysis: StoredValue<Arc<Analysis>>) -> impl IntoView {
    let model = analysis.read_value().compiled.model;
    let opcode = Memo::new(move |_| form.read().instruction.opcode);
    let instructions = analysis.read_value().instructions().map(|instruction| {
        view! {
            <option value=instruction.opcode selected=instruction.opcode == opcode.get_untracked()>
                {instruction.name.as_str()} ": " {say(instruction.title())}
            </option>
        }
    });
    let choose_instruction = move |event| {
        if let Some(instruction) =
            event_target_value(&event).parse().ok().and_then(|it| model.instructions.get(&it))
        {
            form.update(|form| form.change_to(instruction));
        }
    };
    let choose_spelling = move |event| {
        let wanted = event_target_value(&event);
        form.update(|form| {
            form.spellings().find(|it| it.text == wanted).into_iter().for_each(|it| form.respell(it))
        });
    };
    let spellings = move || {
        opcode.track();
        let option = |it: &'static scenarist_catalog::Form| {
            view! { <option value=it.text.as_str() prop:selected=move || it.text == form.read().spelling.text>{say(it.title())}</option> }
        };
        let options: Vec<_> = form.read_untracked().spellings().map(option).collect();
        (options.len() > 1).then(|| {
            view! { <label class="field">{t(ids::SLOT_SPELLING)} <select on:change=choose_spelling>{options}</select></label> }
        })
    };
    view! {
        <div class="spelling">
            <label class="field">{t(ids::SLOT_INSTRUCTION)} <select on:change=choose_instruction>{instructions.collect_view()}</select></label>
            {spellings}
        </div>
        <p class="note">{move || text(&form.read().instruction.description())}</p>
    }
}

/// A drop-down. Its last entry opens a box for what it does not list.
#[component]
fn Field(form: RwSignal<SlotForm>, control: Control) -> impl IntoView {
    let value = form.read_untracked().value(&control);
    let Control { label, choices, is_open, .. } = control.clone();
    let is_typed =
        RwSignal::new(!choices.iter().flat_map(|group| &group.choices).any(|choice| choice.text == value));
    let control = StoredValue::new(control);
    let set = move |value: String| form.update(|form| form.set(&control.read_value(), &value));
    let choose = move |event| {
        let chosen = event_target_value(&event);
        is_typed.set(chosen.is_empty());
        if !chosen.is_empty() {
            set(chosen);
        }
    };
    let has_list = !choices.is_empty();
    let groups = choices.into_iter().map(|group| options(group, &value)).collect_view();
    let other = is_open.then(
        || view! { <option value="" selected=is_typed.get_untracked()>{t(ids::CHOICE_OTHER)}</option> },
    );
    let typed_label =
        if has_list { Message::of(ids::CHOICE_TYPED).with("label", label.clone()) } else { label.clone() };
    view! {
        <div class="field">
            <span aria-hidden="true">{say(label.clone())}</span>
            {has_list.then(|| view! { <select aria-label=say(label) on:change=choose>{groups} {other}</select> })}
            <Show when=move || is_typed.get()>
                <input
                    type="text"
                    required
                    spellcheck="false"
                    aria-label=say(typed_label.clone())
                    value=form.read_untracked().value(&control.read_value())
                    on:input=move |event| set(event_target_value(&event))
                />
            </Show>
        </div>
    }
}

fn options(group: ChoiceGroup, chosen: &str) -> AnyView {
    let options = group.choices.into_iter().map(|Choice { text: value, note }| {
        let shown = note.map_or_else(|| value.clone(), |note| format!("{value}  ·  {}", text(&note)));
        let selected = value == chosen;
        view! { <option value=value selected=selected>{shown}</option> }
    });
    let options = options.collect_view();
    match group.title {
        Some(title) => view! { <optgroup label=text(&title)>{options}</optgroup> }.into_any(),
        None => options.into_any(),
    }
}
