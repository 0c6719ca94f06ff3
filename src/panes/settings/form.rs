//! A group of settings as a form, drawn from the catalog.

use std::collections::BTreeMap;

use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_catalog::{Group, Model, Register, RegisterInfo, Shown, ValueError};
use scenarist_text::{Explain, Message, ids};

use crate::{
    flows::commissioning::save_settings,
    state::live::Live,
    ui::{
        live_field::live_field,
        words::{language, say, t},
    },
};

/// What the user has changed and not yet saved.
type Edits = RwSignal<BTreeMap<Register, Result<i16, ValueError>>>;

#[component]
pub fn Form(live: Live, model: &'static Model, group: Group) -> impl IntoView {
    let edits = Edits::default();
    let ready = move || {
        let values = edits.get().into_iter().map(|(register, value)| Some((register, value.ok()?)));
        values.collect::<Option<BTreeMap<_, _>>>().filter(|values| !values.is_empty())
    };
    let save = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let Some(values) = untrack(ready) else { return };
        spawn_local(async move {
            if save_settings(live.bus, model, values).await {
                edits.try_set(BTreeMap::new());
            }
        });
    };
    let fields =
        model.registers.in_group(group).map(|(register, info)| view! { <Field live register info edits /> });
    view! {
        <form class="setting-form" on:submit=save>
            {fields.collect_view()}
            <footer><button class="primary" disabled=move || ready().is_none()>{t(ids::APPLY)}</button></footer>
        </form>
    }
}

#[component]
fn Field(live: Live, register: Register, info: &'static RegisterInfo, edits: Edits) -> impl IntoView {
    let (reading, [low, high]) = (live.watch(register), info.range(register));
    let edit = Memo::new(move |_| edits.read().get(&register).cloned());
    let value = Memo::new(move |_| edit.get().map_or(reading.get().value, Result::ok));
    let change = move |value| _ = edits.write().insert(register, value);
    let typed = move |event| change(info.parse(register, &event_target_value(&event)));
    let id = format!("setting-{register}");
    let control = match info.shown {
        Shown::Number | Shown::Flags => {
            // Once edited, the field is the user's until it is saved.
            let is_edited = Memo::new(move |_| edit.read().is_some());
            let following = live_field(move || {
                (!is_edited.get()).then(|| reading.get().shown(|value| info.editable(value, language())))
            });
            view! {
                <input type="text" inputmode="decimal" id=id.clone() {..following} class:edited=is_edited on:input=typed />
                <span class="note">{format!("{}..{} ", info.quantity(low), info.quantity(high))} {info.unit_name().map(say)}</span>
            }
            .into_any()
        }
        Shown::Choice => {
            let options = info
                .options()
                .into_iter()
                .map(|choice| view! { <option value=choice>{say(info.choice(choice))}</option> });
            let chosen = move || value.get().map(|value| value.to_string()).unwrap_or_default();
            view! { <select id=id.clone() prop:value=chosen on:change=typed>{options.collect_view()}</select> }.into_any()
        }
        Shown::Bits => {
            let bits = (0..high.count_ones()).map(|bit| {
                let flip = move |_| value.get_untracked().into_iter().for_each(|mask| change(Ok(mask ^ 1 << bit)));
                let is_set = move || value.get().is_some_and(|mask| mask >> bit & 1 == 1);
                let label = say(Message::of(ids::REGISTER_CONTACT).with("n", bit + 1));
                view! { <label><input type="checkbox" aria-label=label prop:checked=is_set on:change=flip />{bit + 1}</label> }
            });
            view! { <span class="ticks">{bits.collect_view()}</span> }.into_any()
        }
    };
    let error = move || {
        edit.get()
            .and_then(Result::err)
            .map(|error| view! { <span class="mark bad">{say(error.message())}</span> })
    };
    view! {
        <label for=id>{say(info.name(register))} " " <span class="register">{register.to_string()}</span></label>
        <fieldset class="row" class:stale=move || reading.get().is_doubtful() disabled=move || reading.get().value.is_none()>
            {control} {error}
        </fieldset>
    }
}
