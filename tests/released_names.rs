//! Code that was written for a release still compiles, and does the same.

#![allow(deprecated)]

use std::time::Duration;

use scenarist_catalog::{Register, model, script};
use scenarist_lang::NoWait;
use scenarist_link::{Aftermath, Endpoint, Port, Session, Ticket, UploadError};
use scenarist_project::{Autosave, Entry, Finding, Id, Project, Publications, Round, Standing};
use scenarist_sim::Machine;
use scenarist_sorted::SortedMap;
use scenarist_text::Explain;

#[test]
fn types_and_variants_answer_to_their_released_names() {
    assert_eq!(Aftermath::AwayFromHome.message().id(), "away-from-home");
    assert_eq!(Finding::from(Standing::IsSilent).standing.message().id(), "is-silent");
    assert_eq!(Entry { name: "Hall".to_owned(), ..Entry::default() }, Entry::new("Hall", ""));
    assert_eq!("ws://127.0.0.1:4100/ab12#tcp://a:1".parse::<Ticket>().map(|it| it.port), Ok(4100));
    assert!(matches!(script::Command::Never(1), script::TestCommand::Never(1)));
    assert_eq!(NoWait::Spelled, NoWait::SingleSlot);
    let settings: SortedMap<Register, i16> =
        scenarist_lang::compile("model drm88r; setting HR5 = 1").settings;
    assert_eq!(settings.into_values().collect::<Vec<_>>(), [1]);
}

#[test]
fn methods_answer_to_their_released_names() {
    let host: &'static str = "tcp://[::1]:502".parse::<Endpoint>().unwrap().host();
    assert_eq!(host, "::1");

    let mut autosave = Autosave::new(Id(1));
    autosave.doubt();
    assert!(autosave.is_in_doubt());

    let mut heard = Publications::default();
    heard.hear("a/b/ADR:1/HR30", "5", false, Duration::ZERO);
    heard.doubt();
    assert_eq!(heard.get("a/b/ADR:1", "HR30").unwrap().doubt(Duration::ZERO), Some("value-stale"));

    let mut machine = Machine::factory(model("drm88r").unwrap());
    let second = machine.calendar().second;
    machine.linger(2000);
    assert_eq!(machine.calendar().second, second + 2);
}

#[expect(dead_code, reason = "that it compiles is the test")]
async fn transfers(
    session: &mut Session<impl Port>,
    round: &mut Round<impl Port>,
    found: Finding,
) -> Result<Finding, UploadError> {
    let program = scenarist_catalog::Program::empty(session.module.model);
    session.visit(&program, &[], &mut |_| ()).await?;
    round.upload(&Project::default(), Id(1), &found, &mut |_| ()).await
}
