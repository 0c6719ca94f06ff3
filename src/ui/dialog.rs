//! One modal dialog at a time. A task opens one and awaits the answer, so a flow reads top to bottom.

use futures::channel::oneshot;
use leptos::{ev, html, prelude::*};
use scenarist_text::{Message, MessageId, ids};

use super::{
    static_ref::StaticRef,
    words::{Explained, say, t, text},
};

#[derive(Clone)]
struct OpenDialog {
    title: Message,
    body: ViewFn,
    /// What Escape does.
    dismiss: Callback<()>,
    is_work: bool,
}

pub type Dialogs = StaticRef<DialogsState>;

pub struct DialogsState {
    shown: RwSignal<Option<OpenDialog>>,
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
type Offer = (MessageId, Callback<()>);

impl Dialogs {
    pub fn new() -> Self {
        StaticRef::of(DialogsState {
            shown: RwSignal::new(None),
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
        let dismiss = Callback::new(move |()| answer.run(None));
        self.toast.set(Vec::new());
        self.shown.set(Some(OpenDialog {
            title,
            body: (move || body(answer)).into(),
            dismiss,
            is_work: false,
        }));
        let value = answered.await.ok().flatten();
        self.shown.set(None);
        value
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
        let dismiss = Callback::new(move |()| cancel());
        let body = move || view! { <Work dialogs=self dismiss /> };
        self.step.set(first);
        self.caption.set(None);
        self.toast.set(Vec::new());
        self.shown.set(Some(OpenDialog {
            title: Message::of(ids::WORKING),
            body: body.into(),
            dismiss,
            is_work: true,
        }));
    }

    pub fn show_step(self, step: WorkStep) {
        self.step.set(step);
    }

    pub fn end_work(self) {
        self.shown.set(None);
    }

    pub fn caption(self, caption: Message) {
        self.caption.set(Some(caption));
    }

    pub fn present_caption(self) -> Option<Message> {
        self.caption.get_untracked()
    }

    pub fn is_working(self) -> bool {
        self.shown.read().as_ref().is_some_and(|shown| shown.is_work)
    }

    pub fn is_open(self) -> bool {
        self.shown.read().is_some()
    }

    pub fn announce(self, messages: Vec<Message>) {
        self.offer(messages, None);
    }

    pub fn announced(self) -> Vec<Message> {
        self.toast.get_untracked()
    }

    pub fn offer(self, messages: Vec<Message>, offer: Option<Offer>) {
        self.toast.set(messages);
        self.offer.set(offer);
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
    let is_working = Memo::new(move |_| dialogs.is_working());
    Effect::new(move || if is_working.get() { untrack(sync) } else { sync() });
    let dismiss = move |event: ev::Event| {
        event.prevent_default();
        if let Some(shown) = dialogs.shown.get_untracked() {
            shown.dismiss.run(());
        }
    };
    // The browser closes a dialog at the second Escape, wanted or not.
    let reopen = move |_: ev::Event| {
        if element.get_untracked().is_some_and(|element| !element.open()) {
            untrack(sync);
        }
    };
    let content = move || {
        dialogs
            .shown
            .get()
            .map(|shown| view! { <h2 id="dialog-title">{say(shown.title)}</h2> {shown.body.run()} })
    };
    let toast = move || {
        let messages = Some(dialogs.toast.get()).filter(|messages| !messages.is_empty())?;
        let offer = dialogs
            .offer
            .get()
            .map(|(label, accept)| view! { <button on:click=move |_| accept.run(())>{t(label)}</button> });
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
fn Work(dialogs: Dialogs, dismiss: Callback<()>) -> impl IntoView {
    let (caption, step) = (dialogs.caption, dialogs.step);
    let label = Memo::new(move |_| step.read().label.clone());
    let (fraction, is_finishing) = (move || step.read().fraction, move || !step.read().can_be_cancelled);
    view! {
        {move || caption.get().map(|caption| view! { <strong class="explained">{say(caption)}</strong> })}
        <p aria-live="polite">{move || text(&label.get())}</p>
        <progress value=fraction aria-labelledby="dialog-title" />
        <footer>
            <button disabled=is_finishing on:click=move |_| dismiss.run(())>{t(ids::CANCEL)}</button>
        </footer>
    }
}
