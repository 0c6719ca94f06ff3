//! The commands that talk to a module.

use std::{path::Path, sync::mpsc, thread, time::Duration};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use scenarist_link::{Cancel, LinkError, Master, Module, Plan, Progress, identify};
use scenarist_text::{Explain, Message};

use crate::{
    arguments::Bus,
    report::{self, Outcome},
    serial::SerialPort,
    source::Source,
};

pub async fn download(bus: &Bus) -> Outcome {
    let (mut master, module) = connect(bus).await?;
    let snapshot = scenarist_link::download(&mut master, module, &mut progress_bar()).await;
    let snapshot = snapshot.map_err(report::explain)?;
    module.notices().iter().chain(&snapshot.notices()).for_each(|notice| report::say(&notice.message()));
    report::result(&scenarist_lang::decode(&snapshot.program))
}

pub async fn upload(file: &Path, bus: &Bus, yes: bool) -> Outcome {
    let program = Source::open(file)?.program()?;
    let (mut master, module) = connect(bus).await?;
    let plan = Plan::prepare(&mut master, module, program, &mut progress_bar()).await;
    let plan = plan.map_err(report::explain)?;
    if !plan.is_needed() {
        report::say(&Message::new("already-running"));
        return Ok(());
    }
    show(&plan)?;
    if !yes {
        confirm(&master.cancel)?;
    }
    let uploaded = scenarist_link::upload(&mut master, &plan, &mut progress_bar()).await;
    uploaded.map_err(|error| {
        report::say(&error.cause.message());
        report::explain(error.aftermath)
    })?;
    report::say(&Message::new("uploaded"));
    Ok(())
}

async fn connect(bus: &Bus) -> Outcome<(Master<SerialPort>, Module)> {
    let port = SerialPort::open(&bus.port, bus.settings()).map_err(report::explain)?;
    let mut master = Master::new(port, bus.settings());
    let cancel = master.cancel.clone();
    // Without the handler Ctrl+C still ends the command, only with no word on the module's state.
    let _ = ctrlc::set_handler(move || cancel.request());
    let module = identify(&mut master).await.and_then(|identity| identity.settle(bus.model));
    Ok((master, module.map_err(report::explain)?))
}

fn show(plan: &Plan) -> Outcome {
    for change in scenarist_lang::changes(&plan.before.program, &plan.program) {
        for (sign, line) in [('-', change.before), ('+', change.after)] {
            line.map_or(Ok(()), |line| report::result(&format!("{sign} {}: {line}\n", change.slot)))?;
        }
    }
    plan.notices().iter().for_each(|notice| report::say(&notice.message()));
    Ok(())
}

fn confirm(cancel: &Cancel) -> Outcome {
    report::say(&Message::new("confirm-upload"));
    // Another thread reads, so that Ctrl+C is noticed while the question waits.
    let (sender, answers) = mpsc::channel();
    thread::spawn(move || {
        sender.send(std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default())
    });
    while !cancel.is_requested() {
        match answers.recv_timeout(Duration::from_millis(50)) {
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Ok(answer) if ["y", "yes", "д", "да"].contains(&answer.trim().to_lowercase().as_str()) => {
                return Ok(());
            }
            _ => break,
        }
    }
    report::say(&LinkError::Cancelled.message());
    Err(report::explain(scenarist_link::Aftermath::Untouched))
}

/// Draws on a terminal only, and clears itself when dropped.
fn progress_bar() -> impl FnMut(Progress) {
    let style =
        ProgressStyle::with_template("{msg:32} {wide_bar}").unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(1).with_style(style).with_finish(ProgressFinish::AndClear);
    move |progress| {
        bar.set_length(progress.total.max(1) as u64);
        bar.set_position(progress.done as u64);
        bar.set_message(report::text(&progress.stage.message()));
    }
}
