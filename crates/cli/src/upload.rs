//! The commands that write to a module.

use std::{path::Path, sync::mpsc, thread, time::Duration};

use scenarist_catalog::{Contents, Register};
use scenarist_link::{Aftermath, Cancel, LinkError, Plan};
use scenarist_text::{Explain, Message};

use crate::{
    arguments::{Bus, Consent},
    bus::{Connected, connect, explain, progress_bar},
    report::{self, Outcome},
    source::{Source, read_text},
};

pub async fn upload(file: &Path, bus: &Bus, consent: &Consent) -> Outcome {
    let source = Source::open(file)?;
    let target = Contents { program: source.program()?, settings: source.compiled.settings.clone() };
    install(connect(bus, Some(target.program.model)).await?, target, &source.compiled.names, consent).await
}

pub async fn restore(file: &Path, bus: &Bus, consent: &Consent) -> Outcome {
    let target = scenarist_lang::read_backup(&read_text(file)?).map_err(report::explain)?;
    install(connect(bus, Some(target.program.model)).await?, target, &[], consent).await
}

pub async fn rollback(bus: &Bus, consent: &Consent) -> Outcome {
    let session = connect(bus, None).await?;
    let previous =
        session.backups().into_iter().next().ok_or_else(|| report::fail(&Message::new("no-backups")))?;
    install(session, previous.contents, &[], consent).await
}

/// Whatever happens in between, master mode ends as it began.
async fn install(
    mut session: Connected,
    target: Contents,
    names: &[(String, Register)],
    consent: &Consent,
) -> Outcome {
    let installed = ask_and_upload(&mut session, target, names, consent).await;
    if let Err(error) = session.resume_master().await {
        explain(&session.master, &error);
        return Err(report::fail(&Message::new("master-left-paused")));
    }
    installed
}

async fn ask_and_upload(
    session: &mut Connected,
    target: Contents,
    names: &[(String, Register)],
    consent: &Consent,
) -> Outcome {
    let cancel = session.master.cancel.clone();
    let agrees = |question: Message| consent.yes || ask(&question, &cancel);
    let plan = session.plan(target, &mut progress_bar()).await;
    let mut plan = plan.map_err(|error| explain(&session.master, &error))?;
    if let Some(question) = plan.spare_question()
        && (consent.keep_spare || !agrees(question))
    {
        plan.keep_spare_slots();
    }
    if let Some(warning) = plan.parity_question() {
        report::say(&warning);
        if !agrees(Message::new("confirm-parity")) {
            plan.keep_format();
        }
    }
    if !plan.is_needed() {
        report::say(&plan.needless());
        return Ok(());
    }
    show(&plan, names)?;
    if !agrees(Message::new("confirm-upload")) {
        report::say(&LinkError::Cancelled.message());
        return Err(report::explain(Aftermath::Untouched));
    }
    let is_master = session.is_bus_master().await.map_err(|error| explain(&session.master, &error))?;
    if is_master && agrees(Message::new("pause-master-question")) {
        session.pause_master().await.map_err(|error| explain(&session.master, &error))?;
    }
    let uploaded = session.upload(&plan, &mut progress_bar()).await;
    uploaded.map_err(|error| {
        explain(&session.master, &error.cause);
        report::explain(error.aftermath)
    })?;
    report::say(&plan.success());
    Ok(())
}

fn show(plan: &Plan, names: &[(String, Register)]) -> Outcome {
    let slots = scenarist_lang::changes(&plan.before.program, &plan.target.program, names).into_iter();
    let slots = slots.map(|change| (format!("{}:", change.slot), change.before, change.after));
    let settings = plan.changed_settings().into_iter();
    let settings = settings.map(|(register, old, new)| {
        (format!("{register} ="), old.map(|old| old.to_string()), Some(new.to_string()))
    });
    for (place, before, after) in slots.chain(settings) {
        for (sign, line) in [('-', before), ('+', after)] {
            line.map_or(Ok(()), |line| report::result(&format!("{sign} {place} {line}\n")))?;
        }
    }
    plan.notices().iter().for_each(|notice| report::say(&notice.message()));
    Ok(())
}

fn ask(question: &Message, cancel: &Cancel) -> bool {
    report::say(question);
    report::say(&Message::new("yes-or-no"));
    // Another thread reads, so that Ctrl+C is noticed while the question waits.
    let (sender, answers) = mpsc::channel();
    thread::spawn(move || {
        sender.send(std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default())
    });
    while !cancel.is_requested() {
        match answers.recv_timeout(Duration::from_millis(50)) {
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            answer => {
                return answer.is_ok_and(|answer| {
                    ["y", "yes", "д", "да"].contains(&answer.trim().to_lowercase().as_str())
                });
            }
        }
    }
    false
}
