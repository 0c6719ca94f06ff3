//! "Check my module": finding out how its firmware behaves.

use leptos::prelude::*;
use scenarist_catalog::Model;
use scenarist_lang::{Observation, Probe};
use scenarist_text::{Explain, Message};

use crate::{
    browser::files,
    dialog::Choices,
    module::{Connection, Failure},
    words::{say, t},
};

pub async fn check(connection: Connection, model: &'static Model) {
    let (dialogs, document, title) = (connection.dialogs, connection.document, Message::new("check-title"));
    let consent = ["check-what", "check-meanwhile"].map(Message::new).to_vec();
    let Some(probe) = Probe::new(model) else { return };
    if dialogs.ask(title.clone(), consent, vec![Message::new("check-start")]).await.is_none() {
        return;
    }
    let visited = connection.transfer("check-failed", async |link, report| {
        let values = link.visit(&probe.program, &probe.registers(), report).await;
        Ok((values.map_err(|error| Failure(error.cause, Some(error.aftermath.message())))?, link.origin()))
    });
    let Some((values, origin)) = visited.await else { return };
    let trace = StoredValue::new(probe.trace(&values, &origin));
    let observations = probe.observations(&values);
    let is_open = document.compiled.with_untracked(|open| open.model == model);
    let adopted = observations
        .as_ref()
        .filter(|_| is_open)
        .map(|found| document.analysis.read_untracked().with_behaviours(found));
    let adopted = adopted.filter(|source| *source != *document.text.read_untracked());
    let choices = Vec::from_iter(adopted.as_ref().map(|_| Message::new("check-adopt")));
    let export =
        move |_| files::download(&format!("{}-trace.scn", model.name.to_lowercase()), &trace.read_value());
    let report = move |answer| {
        view! {
            <Report observations=observations.clone() is_open />
            <p><button class="link" on:click=export>{t("check-export")}</button></p>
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
        return view! { <p class="banner bad">{t("check-did-not-run")}</p> }.into_any();
    };
    let count = observations.iter().filter(|it| it.differs()).count();
    let value = |value: &str| say(Message::new("behaviour-value").with("value", value));
    let rows = observations.iter().map(|it| {
        let found = it.found.map_or_else(
            || say(Message::new("behaviour-unknown").with("result", it.result))(),
            |found| value(found)(),
        );
        view! {
            <tr class:removed=it.differs()>
                <td>{say(Message::new("behaviour-about").with("name", it.name))}</td>
                <td>{value(it.expected)}</td>
                <td>{found}</td>
            </tr>
        }
    });
    view! {
        <p>{say(Message::new("check-summary").with("count", count))} " " {(count > 0 && !is_open).then(|| t("check-open-program"))}</p>
        <div class="findings" tabindex="0">
            <table>
                <thead><tr>{["check-behaviour", "check-catalog", "check-module"].map(|heading| view! { <th>{t(heading)}</th> })}</tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
