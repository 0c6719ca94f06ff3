//! The command line: the page's crates, for scripts and tests.

mod arguments;
mod bus;
mod emulate;
mod files;
mod report;
mod serial;
mod source;

use std::process::ExitCode;

use clap::Parser;
use futures::executor::block_on;

use arguments::{Arguments, Command};

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Build { file } => files::build(&file),
        Command::Decode { file } => files::decode(&file),
        Command::Check { file } => files::check(&file),
        Command::Convert { file, to } => files::convert(&file, to),
        Command::Test { files } => files::test(&files),
        Command::Download { bus } => block_on(bus::download(&bus)),
        Command::Upload { file, bus, yes } => block_on(bus::upload(&file, &bus, yes)),
        Command::Emulate { model, file } => emulate::emulate(model, file.as_deref()),
    };
    result.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
