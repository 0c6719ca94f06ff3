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

use clap::{CommandFactory, Parser};
use futures::executor::block_on;

use arguments::{Arguments, Command};

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Build { file } => files::build(&file),
        Command::Decode { file } => files::decode(&file),
        Command::Check { file } => files::check(&file),
        Command::Fmt { files, write, check } => format::format(&files, write, check),
        Command::Convert { file, to } => files::convert(&file, to),
        Command::Import { file, model } => project::import(&file, model),
        Command::Project { file, module } => project::show(&file, module.as_deref()),
        Command::Test { files } => files::test(&files),
        Command::Download { bus } => block_on(bus::download(&bus)),
        Command::Upload { file, bus, consent } => block_on(upload::upload(&file, &bus, &consent)),
        Command::Rollback { bus, consent } => block_on(upload::rollback(&bus, &consent)),
        Command::Backup { file, bus } => block_on(bus::backup(file.as_deref(), &bus)),
        Command::Restore { file, bus, consent } => block_on(upload::restore(&file, &bus, &consent)),
        Command::Scan(scan) => block_on(bus::scan(&scan)),
        Command::Emulate(options) => emulate::emulate(&options),
        Command::Bridge(options) => bridge::bridge(&options),
        Command::Completions { shell } => completions(shell),
    };
    result.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> report::Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "scenarist", &mut script);
    report::result(&String::from_utf8_lossy(&script))
}
