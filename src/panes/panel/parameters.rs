//! The values that the owner changes, in the simulator or in the connected module.

use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_catalog::Unit;
use scenarist_lang::OwnerValue;
use scenarist_project::{change_parameter, marks_of_stored_value};
use scenarist_text::{Explain, Message, ids, shown_name};

use super::{
    feed::Feed,
    value_box::{ValueBox, refusal_note},
};
use crate::{
    flows::transfer::run_without_progress,
    state::live::Reading,
    ui::{
        subscriptions::short_lived_memo,
        words::{language, t, text},
    },
};

/// For the messages that say what a change reaches.
fn target(feed: Feed) -> &'static str {
    match feed {
        Feed::Simulated(..) => "simulator",
        Feed::Live(_, live) if live.bus.connection.title() == ids::VIA_VIRTUAL => "virtual",
        Feed::Live(..) => "real",
    }
}

#[component]
pub fn Parameters(feed: Feed) -> impl IntoView {
    let all = short_lived_memo(move || feed.program().compiled.parameters.clone());
    let cost = move || text(&feed.program().compiled.cost_of_a_change());
    let about = move |id| move || text(&Message::of(id).with("target", target(feed)));
    let row = move |parameter| view! { <Parameter feed parameter /> };
    view! {
        <Show when=move || !all.read().is_empty()>
            <section class="parameters" class:real=matches!(feed, Feed::Live(..)) aria-labelledby="parameters-title">
                <h3 id="parameters-title" class="plate" title=cost>
                    <strong>{t(ids::PARAMETERS)}</strong> " " <span>{about(ids::PANEL_PARAMETERS_OF)}</span>
                </h3>
                {move || all.get().into_iter().map(row).collect_view()}
                <p class="note">{about(ids::PANEL_PARAMETERS_NOTE)}</p>
            </section>
        </Show>
    }
}

/// Whether the register holds this parameter, and not a word of some other program. `None` until that has been read.
fn is_in_module(feed: Feed, parameter: &OwnerValue) -> Signal<Option<bool>> {
    let Feed::Live(simulator, live) = feed else { return Signal::stored(Some(true)) };
    let register = parameter.register;
    let marks =
        short_lived_memo(move || marks_of_stored_value(simulator.source.read().program.as_ref()?, register));
    // The marks of a register are always in the same places.
    let found = marks.get_untracked().map(|marks| marks.map(|(at, _)| live.watch(at)));
    Signal::derive(move || {
        let pairs = marks.get()?.into_iter().zip(found?);
        pairs
            .map(|((_, word), found)| Some(found.get().value? == word))
            .try_fold(true, |all, it| Some(all & it?))
    })
}

#[component]
pub fn Parameter(feed: Feed, parameter: OwnerValue) -> impl IntoView {
    let (name, register, unit) = (shown_name(&parameter.name), parameter.register, parameter.unit);
    let (raw, is_there) = (feed.reading(register), is_in_module(feed, &parameter));
    let reading = move || if is_there.get() == Some(true) { raw.get() } else { Reading::default() };
    let (is_writing, refusal) = (RwSignal::new(false), RwSignal::<Option<Message>>::default());
    let [low, high] = parameter.range.map(|end| move || unit.show(end, language()));
    let parameter = StoredValue::new(parameter);
    let write = move |word| {
        let (simulator, live) = match feed {
            Feed::Simulated(simulator, module) => {
                return simulator.act(|bench| bench.write(module, register, word));
            }
            Feed::Live(simulator, live) => (simulator, live),
        };
        let Some(program) = simulator.source.read_untracked().program.clone() else { return };
        let parameter = parameter.get_value();
        let done = Message::of(ids::PANEL_PARAMETER_WRITTEN)
            .with("name", shown_name(&parameter.name))
            .with("value", unit.show(word, untrack(language)))
            .with("target", untrack(|| target(feed)));
        is_writing.set(true);
        spawn_local(async move {
            let change = run_without_progress(live.bus, async |link| {
                change_parameter(link, &program, &parameter, word).await
            });
            match change.await {
                Some(Ok(())) => live.bus.dialogs.announce(vec![done]),
                Some(Err(why)) if refusal.is_disposed() => live.bus.dialogs.announce(vec![why.message()]),
                Some(Err(why)) => refusal.set(Some(why.message())),
                None => {}
            }
            is_writing.try_set(false);
        });
    };
    let control = if unit == Unit::Flag {
        let is_on = move || reading().value.is_some_and(|word| word != 0);
        // It shows what the module has, so it moves only once the new value has been read back.
        let flip = move |event: ev::MouseEvent| {
            if matches!(feed, Feed::Live(..)) {
                event.prevent_default();
            }
            refusal.set(None);
            if !is_writing.get_untracked() {
                write(i16::from(!untrack(is_on)));
            }
        };
        view! { <input type="checkbox" class="toggle" aria-label=name.clone() prop:checked=is_on on:click=flip /> }.into_any()
    } else {
        let take = Callback::new(move |typed: String| {
            refusal.set(None);
            let word = parameter.read_value().parse(&typed);
            word.map(write).err().map(|why| why.message())
        });
        let shown = Signal::derive(move || reading().shown(|word| unit.show(word, language())));
        view! { <ValueBox name=name.clone() shown is_locked=is_writing take /> }.into_any()
    };
    let status = move || match is_writing.get() {
        true => Some(t(ids::PANEL_PARAMETER_WRITING)()),
        false => {
            (is_there.get() == Some(false) && refusal.read().is_none()).then(t(ids::PANEL_PARAMETER_ABSENT))
        }
    };
    view! {
        <div class="item" class:stale=move || reading().is_stale>
            <span class="title">
                <span class="name">{name}</span>
                {(unit != Unit::Flag).then(|| view! { <span class="note">{low} " … " {high}</span> })}
            </span>
            {control}
            {move || status().map(|status| view! { <p class="note" role="status">{status}</p> })}
            {refusal_note(refusal)}
        </div>
    }
}
