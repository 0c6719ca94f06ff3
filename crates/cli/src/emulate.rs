//! Virtual modules on a pseudo-terminal.

use std::path::Path;

use scenarist_catalog::Model;
use scenarist_link::LinkError;
use scenarist_sim::{Machine, Network, Slave};
use scenarist_text::Message;

use crate::{
    report::{self, Failed, Outcome},
    source::Source,
};

const UNIT: u8 = 1;

pub fn emulate(model: Option<&'static Model>, file: Option<&Path>) -> Outcome {
    let source = file.map(Source::open).transpose()?;
    let program = source.as_ref().map(Source::program).transpose()?;
    let (settings, peers, programs) = source
        .map(|Source { compiled, .. }| (compiled.settings, compiled.peers, compiled.peer_programs))
        .unwrap_or_default();
    let machine = match (program, model) {
        (Some(program), Some(model)) if program.model != model => {
            return Err(report::explain(LinkError::OtherModel {
                program: &program.model.id,
                module: &model.id,
            }));
        }
        (Some(program), _) => Machine::new(&program).with_settings(&settings),
        (None, model) => Machine::factory(model.ok_or(Failed)?),
    };
    let machines = Network::with_programs(machine.at_unit(UNIT), &peers, &programs).machines;
    serve(
        machines
            .into_iter()
            .zip(serial()..)
            .map(|(machine, serial)| Slave::new(machine.with_serial(serial)))
            .collect(),
    )
}

/// Each run is another module, with backups of its own.
fn serial() -> i64 {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
    now.as_nanos() as i64 ^ i64::from(std::process::id())
}

#[cfg(unix)]
fn serve(mut slaves: Vec<Slave>) -> Outcome {
    use std::{
        io::{ErrorKind, Read, Write},
        time::{Duration, Instant},
    };

    use serialport::{SerialPort, TTYPort};

    /// Long enough that a busy machine does not split a request.
    const SILENCE: Duration = Duration::from_millis(50);

    let cannot_serve = |detail: String| report::fail(&Message::new("cannot-serve").with("detail", detail));
    // The far end stays open here, so that the line survives between one master and the next.
    let (mut line, far_end) = TTYPort::pair().map_err(|error| cannot_serve(error.to_string()))?;
    line.set_timeout(SILENCE).map_err(|error| cannot_serve(error.to_string()))?;
    report::result(&format!("{}\n", far_end.name().unwrap_or_default()))?;

    let (start, mut simulated_ms) = (Instant::now(), 0);
    let mut buffer = [0; 512];
    loop {
        let received = match line.read(&mut buffer) {
            Ok(length) => Some(&buffer[..length]),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => None,
            Err(error) => return Err(cannot_serve(error.to_string())),
        };
        let now_ms = start.elapsed().as_millis() as u64;
        let passed_ms = now_ms - std::mem::replace(&mut simulated_ms, now_ms);
        for slave in &mut slaves {
            let was_faulted = slave.machine.fault().is_some();
            slave.machine.advance(passed_ms);
            if let Some(fault) = slave.machine.fault().filter(|_| !was_faulted) {
                report::say(&fault.message());
            }
            let reply = match received {
                Some(bytes) => slave.receive(bytes),
                None => slave.silence(),
            };
            // A master that does not read its replies loses them, as on a real line.
            let _ = line.write_all(&reply);
        }
    }
}

#[cfg(not(unix))]
fn serve(_: Vec<Slave>) -> Outcome {
    Err(report::fail(&Message::new("cannot-serve").with("detail", std::env::consts::OS)))
}
