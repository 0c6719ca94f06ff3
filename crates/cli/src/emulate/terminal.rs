//! The modules on a pseudo-terminal.

use super::Modules;
use crate::report::{self, Outcome};

#[cfg(unix)]
pub fn serve(modules: &Modules) -> Outcome {
    use std::io::{ErrorKind, Read, Write};

    use serialport::{SerialPort, TTYPort};

    // The far end stays open here, so that the line survives between one master and the next.
    let (mut line, far_end) = TTYPort::pair().map_err(report::cannot_serve)?;
    line.set_timeout(super::SILENCE).map_err(report::cannot_serve)?;
    report::result(&format!("{}\n", far_end.name().unwrap_or_default()))?;

    let mut buffer = [0; 512];
    loop {
        let received = match line.read(&mut buffer) {
            Ok(length) => Some(&buffer[..length]),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => None,
            Err(error) => return Err(report::cannot_serve(error)),
        };
        // A master that does not read its replies loses them, as on a real line.
        let _ = line.write_all(&modules.hear(received));
    }
}

#[cfg(not(unix))]
pub fn serve(_: &Modules) -> Outcome {
    Err(report::fail(&scenarist_text::Message::of(ids::NO_PSEUDO_TERMINALS)))
}
