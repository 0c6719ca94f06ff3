//! The parts of a plain form.

use leptos::{ev, prelude::*};
use scenarist_text::{Message, MessageId, ids};

use super::{
    dialog::Dialogs,
    words::{Explained, say, t},
};

/// Does what a form is for, or says what is wrong with it.
type Submit = Callback<(), Result<(), Message>>;

/// `kind` is the input's type.
pub fn field(label: MessageId, kind: &'static str, value: RwSignal<String>) -> AnyView {
    named_field(Message::of(label), kind, value)
}

pub fn named_field(label: Message, kind: &'static str, value: RwSignal<String>) -> AnyView {
    view! {
        <label class="field">
            {say(label)}
            <input type=kind autocomplete="off" spellcheck="false" prop:value=value on:input=move |event| value.set(event_target_value(&event)) />
        </label>
    }
    .into_any()
}

pub fn choice(label: MessageId, options: Vec<Message>, chosen: RwSignal<usize>) -> AnyView {
    choice_of(label, options, chosen.into(), Box::new(move |index| chosen.set(index)))
}

pub fn choice_of(
    label: MessageId,
    options: Vec<Message>,
    chosen: Signal<usize>,
    choose: Box<dyn Fn(usize)>,
) -> AnyView {
    let options = options.into_iter().enumerate().map(|(index, option)| {
        view! { <option value=index prop:selected=move || chosen.get() == index>{say(option)}</option> }
    });
    let choose = move |event| choose(event_target_value(&event).parse().unwrap_or_default());
    view! { <label class="field">{t(label)} <select on:change=choose>{options.collect_view()}</select></label> }.into_any()
}

pub fn tick(label: MessageId, is_set: RwSignal<bool>) -> AnyView {
    view! { <label class="route"><input type="checkbox" bind:checked=is_set />{t(label)}</label> }.into_any()
}

/// Fields side by side.
pub fn fields(fields: Vec<AnyView>) -> AnyView {
    let is_pair = fields.len() == 2;
    view! { <div class="fields" class:pair=is_pair>{fields}</div> }.into_any()
}

/// With its hint.
pub fn paragraph(class: &'static str, message: Message) -> AnyView {
    view! { <p class=format!("explained {class}")><Explained message /></p> }.into_any()
}

pub fn button(class: &'static str, label: MessageId, press: Box<dyn Fn()>) -> AnyView {
    view! { <button type="button" class=class on:click=move |_| press()>{t(label)}</button> }.into_any()
}

/// What the user typed, as text.
pub fn as_typed(text: impl Into<String>) -> Message {
    Message::of(ids::AS_TYPED).with("text", text.into())
}

pub fn form(body: Vec<AnyView>, ok: MessageId, cancel: Option<AnyView>, submit: Submit) -> AnyView {
    let refusal = RwSignal::new(None);
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        refusal.try_set(submit.run(()).err());
    };
    view! {
        <form class="procedure" on:submit=submit>
            {body}
            <div role="alert">{move || refusal.get().map(|why| paragraph("banner bad", why))}</div>
            <footer>{cancel} <button class="primary">{t(ok)}</button></footer>
        </form>
    }
    .into_any()
}

impl Dialogs {
    /// Shows a form until `read` makes something of it, or it is dismissed.
    pub async fn fill<T: Send + Sync + 'static>(
        self,
        title: MessageId,
        ok: MessageId,
        body: impl Fn() -> Vec<AnyView> + Send + Sync + 'static,
        read: impl Fn() -> Result<T, Message> + Copy + Send + Sync + 'static,
    ) -> Option<T> {
        let check = Callback::new(move |()| untrack(read).map(drop));
        self.fill_until(title, ok, Box::new(body), check).await.and_then(|_| untrack(read).ok())
    }

    async fn fill_until(
        self,
        title: MessageId,
        ok: MessageId,
        body: Box<dyn Fn() -> Vec<AnyView> + Send + Sync>,
        check: Submit,
    ) -> Option<usize> {
        let dialog = move |answer: Callback<Option<usize>>| {
            let submit = Callback::new(move |()| check.run(()).map(|()| answer.run(Some(0))));
            form(body(), ok, Some(button("", ids::CANCEL, Box::new(move || answer.run(None)))), submit)
        };
        self.open(Message::of(title), dialog).await
    }
}
