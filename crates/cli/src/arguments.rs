use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};
use scenarist_catalog::{Model, nearest_models};
use scenarist_link::{Format, Settings};

/// Build, test and upload the scenarios of RazumDom modules.
///
/// Exit status: 0 for success, 1 for a fault in the program, a test or the device, 2 for wrong usage.
#[derive(Parser)]
#[command(name = "scenarist", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a program's slot words
    Build { file: PathBuf },
    /// Print a program's slot words as readable source
    Decode { file: PathBuf },
    /// Print a program's errors and warnings
    Check { file: PathBuf },
    /// Print a program for another model, and list the lines that have no equal or would behave differently
    Convert {
        file: PathBuf,
        #[arg(long, value_parser = model, value_name = "MODEL")]
        to: &'static Model,
    },
    /// Run the test blocks of programs
    Test {
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Print a module's program as source
    Download {
        #[command(flatten)]
        bus: Bus,
    },
    /// Write a program to a module, verify it and save it
    Upload {
        file: PathBuf,
        #[command(flatten)]
        bus: Bus,
        /// Do not ask before writing
        #[arg(long, short)]
        yes: bool,
    },
    /// Serve a virtual module at unit 1 on a pseudo-terminal, and print its path
    Emulate {
        /// The model to emulate [default: the file's]
        #[arg(long, value_parser = model, required_unless_present = "file")]
        model: Option<&'static Model>,
        /// The program that the module starts with
        file: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct Bus {
    /// The serial port, such as /dev/ttyUSB0 or COM3
    #[arg(long)]
    pub port: String,
    /// The module's Modbus address
    #[arg(long, default_value_t = Settings::default().unit, value_parser = value_parser!(u8).range(1..=247))]
    unit: u8,
    /// Bits a second
    #[arg(long, default_value_t = Settings::default().baud, value_parser = value_parser!(u32).range(300..=4_000_000))]
    baud: u32,
    /// Data bits, parity and stop bits
    #[arg(long, default_value_t = Settings::default().format)]
    format: Format,
    /// The module's model, where reading cannot tell [default: detected]
    #[arg(long, value_parser = model)]
    pub model: Option<&'static Model>,
}

impl Bus {
    pub fn settings(&self) -> Settings {
        Settings { unit: self.unit, baud: self.baud, format: self.format }
    }
}

fn model(id: &str) -> Result<&'static Model, String> {
    scenarist_catalog::model(id)
        .ok_or_else(|| format!("unknown model; the nearest are {}", nearest_models(id).join(", ")))
}
