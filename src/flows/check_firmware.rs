//! "Check my module": finding out how its firmware behaves.

use leptos::prelude::*;
use scenarist_catalog::Model;
use scenarist_lang::{Observation, Probe};
use scenarist_text::{Explain, Message, ids};

use super::transfer::{Failure, run_with_progress};
use crate::{
    browser::files,
    state::bus::Bus,
    ui::{
        dialog::Choices,
        words::{say, t},
    },
};

pub async fn check_firmware(bus: Bus, model: &'static Model) {
    let (dialogs, document, title) = (bus.dialogs, bus.document, Message::of(ids::CHECK_TITLE));
    let consent = [ids::CHECK_WHAT, ids::CHECK_MEANWHILE].map(Message::of).to_vec();
    let Some(probe) = Probe::new(model) else { return };
    if dialogs.ask(title.clone(), consent, vec![Message::of(ids::CHECK_START)]).await.is_none() {
        return;
    }
    let probed = run_with_progress(bus, ids::CHECK_FAILED, async |link, report| {
        let values = link.run_probe(&probe.program, &probe.registers(), report).await;
        Ok((values.map_err(|error| Failure(error.cause, Some(error.aftermath.message())))?, link.origin()))
    });
    let Some((values, origin)) = probed.await else { return };
    let trace = StoredValue::new(probe.trace(&values, &origin));
    let observations = probe.observations(&values);
    let is_open = document.compiled.with_untracked(|open| open.model == model);
    let adopted = observations
        .as_ref()
        .filter(|_| is_open)
        .map(|found| document.analysis.read_untracked().with_behaviours(found));
    let adopted = adopted.filter(|source| *source != *document.text.read_untracked());
    let choices = Vec::from_iter(adopted.as_ref().map(|_| Message::of(ids::CHECK_ADOPT)));
    let export =
        move |_| files::download(&format!("{}-trace.scn", model.name.to_lowercase()), &trace.read_value());
    let report = move |answer| {
        view! {
            <Report observations=observations.clone() is_open />
            <p><button class="link" on:click=export>{t(ids::CHECK_EXPORT)}</button></p>
            <Choices choices=choices.clone() answer />
        }
    };
    if dialogs.open(title, report).await.is_some() {
        adopted.into_iter().for_each(|source| document.edit(source));
        document.wanted_line.set(Some(1));
    }
}

#[component]
fn Report(observations: Option<Vec<Observation>>, is_open: bool) -> impl IntoView {
    let Some(observations) = observations else {
        return view! { <p class="banner bad">{t(ids::CHECK_DID_NOT_RUN)}</p> }.into_any();
    };
    let count = observations.iter().filter(|it| it.differs()).count();
    let value = |value: &str| say(Message::of(ids::BEHAVIOUR_VALUE).with("value", value));
    let rows = observations.iter().map(|it| {
        let found = it.found.map_or_else(
            || say(Message::of(ids::BEHAVIOUR_UNKNOWN).with("result", it.result))(),
            |found| value(found)(),
        );
        view! {
            <tr class:removed=it.differs()>
                <td>{say(Message::of(ids::BEHAVIOUR_ABOUT).with("name", it.name))}</td>
                <td>{value(it.expected)}</td>
                <td>{found}</td>
            </tr>
        }
    });
    view! {
        <p>{say(Message::of(ids::CHECK_SUMMARY).with("count", count))} " " {(count > 0 && !is_open).then(|| t(ids::CHECK_OPEN_PROGRAM))}</p>
        <div class="findings" tabindex="0">
            <table>
                <thead><tr>{[ids::CHECK_BEHAVIOUR, ids::CHECK_CATALOG, ids::CHECK_MODULE].map(|heading| view! { <th>{t(heading)}</th> })}</tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
