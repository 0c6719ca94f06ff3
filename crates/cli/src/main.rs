//! The command line: the page's crates, for scripts and tests.

mod arguments;
mod bridge;
mod bus;
mod emulate;
mod files;
mod format;
mod line;
mod ninth_bit;
mod project;
mod report;
mod serial;
mod socket;
mod source;
mod store;
mod upload;

use std::process::ExitCode;

use arguments::{Action, Arguments};
use clap::{CommandFactory, Parser};
use futures::executor::block_on;

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Action::Build { file } => files::build(&file),
        Action::Decode { file } => files::decode(&file),
        Action::Check { file } => files::check(&file),
        Action::Explain { file } => files::explain(&file),
        Action::Pin { file } => format::pin(&file),
        Action::Fmt { files, write, check } => format::format(&files, write, check),
        Action::Convert { file, to } => files::convert(&file, to),
        Action::Import { file, model } => project::import(&file, model),
        Action::Project { file, module } => project::show(&file, module.as_deref()),
        Action::Test { files } => files::test(&files),
        Action::Download { bus } => block_on(bus::download(&bus)),
        Action::Upload { file, bus, consent } => block_on(upload::upload(&file, &bus, &consent)),
        Action::Rollback { bus, consent } => block_on(upload::rollback(&bus, &consent)),
        Action::Backup { file, bus } => block_on(bus::backup(file.as_deref(), &bus)),
        Action::Restore { file, bus, consent } => block_on(upload::restore(&file, &bus, &consent)),
        Action::Scan(scan) => block_on(bus::scan(&scan)),
        Action::Emulate(options) => emulate::emulate(&options),
        Action::Bridge(options) => bridge::bridge(&options),
        Action::Completions { shell } => completions(shell),
    };
    result.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> report::Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "scenarist", &mut script);
    report::result(&String::from_utf8_lossy(&script))
}
