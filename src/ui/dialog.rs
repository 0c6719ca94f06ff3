//! One modal dialog at a time. A task opens one and awaits the answer, so a flow reads top to bottom.

use std::sync::Arc;

use futures::channel::oneshot;
use leptos::{ev, html, prelude::*};
use scenarist_text::{Message, MessageId, ids};

use super::{
    static_ref::StaticRef,
    words::{Explained, say, t, text},
};

struct OpenDialog {
    title: Message,
    body: ViewFn,
    /// What Escape does.
    dismiss: Arc<dyn Fn() + Send + Sync>,
    is_work: bool,
}

pub type Dialogs = StaticRef<DialogsState>;

pub struct DialogsState {
    /// The last is on show. One that opens by itself covers another, whose task goes on waiting for its answer.
    open: RwSignal<Vec<Arc<OpenDialog>>>,
    /// News that needs no answer.
    toast: RwSignal<Vec<Message>>,
    offer: RwSignal<Option<Offer>>,
    /// Which part of a long piece of work is under way.
    caption: RwSignal<Option<Message>>,
    step: RwSignal<WorkStep>,
}

#[derive(Clone)]
pub struct WorkStep {
    pub label: Message,
    /// How much of it is done, where that has a measure.
    pub fraction: Option<f64>,
    pub can_be_cancelled: bool,
}

/// A button beside the news: its label, and what it does.
/// It owns its closure, because the component that made it may be gone by the time that it is pressed.
type Offer = (MessageId, Arc<dyn Fn() + Send + Sync>);

impl Dialogs {
    pub fn new() -> Self {
        StaticRef::of(DialogsState {
            open: RwSignal::default(),
            toast: RwSignal::default(),
            offer: RwSignal::default(),
            caption: RwSignal::default(),
            step: RwSignal::new(WorkStep {
                label: Message::of(ids::WORKING),
                fraction: None,
                can_be_cancelled: true,
            }),
        })
    }

    /// Shows `body` until it answers, or is dismissed with `None`.
    pub async fn open<T: Send + Sync + 'static, V: IntoView + 'static>(
        self,
        title: Message,
        body: impl Fn(Callback<Option<T>>) -> V + Send + Sync + 'static,
    ) -> Option<T> {
        let (sender, answered) = oneshot::channel();
        let sender = StoredValue::new(Some(sender));
        let answer =
            Callback::new(move |value| drop(sender.write_value().take().map(|sender| sender.send(value))));
        let dismiss = Arc::new(move || answer.run(None));
        let own =
            self.show(OpenDialog { title, body: (move || body(answer)).into(), dismiss, is_work: false });
        let value = answered.await.ok().flatten();
        self.open.write().retain(|other| !Arc::ptr_eq(other, &own));
        value
    }

    fn show(self, dialog: OpenDialog) -> Arc<OpenDialog> {
        let dialog = Arc::new(dialog);
        self.toast.set(Vec::new());
        self.open.write().push(dialog.clone());
        dialog
    }

    /// The index of the choice made. The last choice is the suggested one.
    pub async fn ask(self, title: Message, messages: Vec<Message>, choices: Vec<Message>) -> Option<usize> {
        self.open(title, move |answer| {
            view! {
                <Paragraphs messages=messages.clone() />
                <Choices choices=choices.clone() answer />
            }
        })
        .await
    }

    pub async fn tell(self, title: Message, messages: Vec<Message>) {
        self.ask(title, messages, Vec::new()).await;
    }

    /// Shows a progress bar with a Cancel button, until `end_work`.
    pub fn begin_work(self, first: WorkStep, cancel: impl Fn() + Send + Sync + 'static) {
        let body = move || view! { <Work dialogs=self /> };
        self.step.set(first);
        self.caption.set(None);
        let (title, dismiss) = (Message::of(ids::WORKING), Arc::new(cancel));
        self.show(OpenDialog { title, body: body.into(), dismiss, is_work: true });
    }

    pub fn show_step(self, step: WorkStep) {
        self.step.set(step);
    }

    pub fn end_work(self) {
        let mut open = self.open.write();
        if let Some(first) = open.iter().position(|dialog| dialog.is_work) {
            open.remove(first);
        }
    }

    fn dismiss(self) {
        let shown = self.open.read_untracked().last().cloned();
        if let Some(shown) = shown {
            (shown.dismiss)();
        }
    }

    pub fn caption(self, caption: Message) {
        self.caption.set(Some(caption));
    }

    pub fn present_caption(self) -> Option<Message> {
        self.caption.get_untracked()
    }

    pub fn is_working(self) -> bool {
        self.open.read().iter().any(|dialog| dialog.is_work)
    }

    pub fn is_open(self) -> bool {
        !self.open.read().is_empty()
    }

    pub fn announce(self, messages: Vec<Message>) {
        self.toast.set(messages);
        self.offer.set(None);
    }

    pub fn announced(self) -> Vec<Message> {
        self.toast.get_untracked()
    }

    /// News with a button, which also closes it.
    pub fn offer(self, messages: Vec<Message>, label: MessageId, accept: impl Fn() + Send + Sync + 'static) {
        self.toast.set(messages);
        self.offer.set(Some((label, Arc::new(accept))));
    }
}

#[component]
pub fn Dialog(dialogs: Dialogs) -> impl IntoView {
    let element = NodeRef::<html::Dialog>::new();
    let sync = move || {
        let (Some(element), wanted) = (element.get(), dialogs.is_open()) else { return };
        // Opening afresh moves the focus to the new content.
        element.close();
        if wanted {
            let _ = element.show_modal();
        }
    };
    // Opening restyles the whole page, which one piece of work after another can do without.
    let is_working = Memo::new(move |_| dialogs.open.read().last().is_some_and(|dialog| dialog.is_work));
    Effect::new(move || if is_working.get() { untrack(sync) } else { sync() });
    let dismiss = move |event: ev::Event| {
        event.prevent_default();
        dialogs.dismiss();
    };
    // The browser closes a dialog at the second Escape, wanted or not.
    let reopen = move |_: ev::Event| {
        if element.get_untracked().is_some_and(|element| !element.open()) {
            untrack(sync);
        }
    };
    let content = move || {
        let shown = dialogs.open.read().last().cloned()?;
        Some(view! { <h2 id="dialog-title">{say(shown.title.clone())}</h2> {shown.body.run()} })
    };
    let toast = move || {
        let messages = Some(dialogs.toast.get()).filter(|messages| !messages.is_empty())?;
        let offer = dialogs.offer.get().map(|(label, accept)| {
            let press = move |_| {
                dialogs.announce(Vec::new());
                accept();
            };
            view! { <button on:click=press>{t(label)}</button> }
        });
        Some(view! {
            <div class="toast">
                <div><Paragraphs messages /></div>
                {offer}
                <button class="quiet" on:click=move |_| dialogs.toast.set(Vec::new())>{t(ids::CLOSE)}</button>
            </div>
        })
    };
    view! {
        <dialog node_ref=element aria-labelledby="dialog-title" on:cancel=dismiss on:close=reopen>{content}</dialog>
        <div role="status">{toast}</div>
    }
}

#[component]
pub fn Paragraphs(messages: Vec<Message>) -> impl IntoView {
    messages
        .into_iter()
        .map(|message| view! { <p class="explained"><Explained message /></p> })
        .collect_view()
}

#[component]
pub fn Choices(choices: Vec<Message>, answer: Callback<Option<usize>>) -> impl IntoView {
    let count = choices.len();
    let buttons = choices.into_iter().enumerate().map(|(index, choice)| {
        view! { <button class:primary=index + 1 == count on:click=move |_| answer.run(Some(index))>{say(choice)}</button> }
    });
    view! {
        <footer>
            <button autofocus on:click=move |_| answer.run(None)>{if count == 0 { t(ids::CLOSE) } else { t(ids::CANCEL) }}</button>
            {buttons.collect_view()}
        </footer>
    }
}

#[component]
fn Work(dialogs: Dialogs) -> impl IntoView {
    let (caption, step) = (dialogs.caption, dialogs.step);
    let label = Memo::new(move |_| step.read().label.clone());
    let (fraction, is_finishing) = (move || step.read().fraction, move || !step.read().can_be_cancelled);
    view! {
        {move || caption.get().map(|caption| view! { <strong class="explained">{say(caption)}</strong> })}
        <p aria-live="polite">{move || text(&label.get())}</p>
        <progress value=fraction aria-labelledby="dialog-title" />
        <footer>
            <button disabled=is_finishing on:click=move |_| dialogs.dismiss()>{t(ids::CANCEL)}</button>
        </footer>
    }
}
