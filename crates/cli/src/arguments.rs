use std::{ops::RangeInclusive, path::PathBuf};

use clap::{Args, Parser, Subcommand, value_parser};
use scenarist_catalog::{Model, nearest_models};
use scenarist_link::{Carrier, Endpoint, Format, Settings};

const EXAMPLES: &str = "\
Examples:
  scenarist test hall.scn                          Run a program's tests in the simulator
  scenarist scan --port /dev/ttyUSB0               Find the modules on a bus
  scenarist download --port COM3 --unit 5 > 5.scn  Keep what a module holds
  scenarist upload hall.scn --port COM3 --unit 5   Show the change, ask, and upload
  scenarist upload hall.scn --tcp hall.local --unit 34
                                                   The same over Modbus TCP
  scenarist emulate hall.scn                       Try any of these with no hardware
  scenarist project house.scenarist Hall           Print one module's program from a project";

/// Build, test and upload the scenarios of RazumDom modules.
///
/// Exit status: 0 for success, 1 for a fault in the program, a test or the device, 2 for wrong usage.
#[derive(Parser)]
#[command(name = "scenarist", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Action,
}

#[derive(Subcommand)]
pub enum Action {
    /// Print a program's slot words
    Build { file: PathBuf },
    /// Print a program's slot words as readable source
    Decode { file: PathBuf },
    /// Print a program's errors and warnings
    Check { file: PathBuf },
    /// Say in plain sentences what drives each output
    Explain { file: PathBuf },
    /// Print programs with even indents and spaces
    Fmt {
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// Change the files instead, and save them as UTF-8
        #[arg(long, short)]
        write: bool,
        /// Only name the files that would change, and exit with 1 if there are any
        #[arg(long, conflicts_with = "write")]
        check: bool,
    },
    /// Write each parameter's address into the file, so that no later edit moves it
    Pin { file: PathBuf },
    /// Print a program for another model, and list the lines that have no equal or would behave differently
    #[command(after_help = "Example:\n  scenarist convert hall.scn --to ddl84r > hall-dimmer.scn")]
    Convert {
        file: PathBuf,
        #[arg(long, value_parser = model, value_name = "MODEL")]
        to: &'static Model,
    },
    /// Print the program that a register dump holds, or with `--model modbus` the device that a register list describes
    #[command(after_help = "Example:\n  scenarist import dump.csv --model drm88r > hall.scn")]
    Import {
        file: PathBuf,
        /// The model that the table was read from
        #[arg(long, value_parser = model)]
        model: &'static Model,
    },
    /// List the modules of a project file, or print the program of one
    Project {
        file: PathBuf,
        /// A module's name
        module: Option<String>,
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
    #[command(
        after_help = "Example:\n  scenarist upload hall.scn --port /dev/ttyUSB0 --unit 5 --baud 19200 --yes"
    )]
    Upload {
        file: PathBuf,
        #[command(flatten)]
        bus: Bus,
        #[command(flatten)]
        consent: Consent,
    },
    /// Put back the program that the last upload from this computer replaced
    Rollback {
        #[command(flatten)]
        bus: Bus,
        #[command(flatten)]
        consent: Consent,
    },
    /// Print a module's settings and program as a backup file
    Backup {
        /// Write to this new file instead
        file: Option<PathBuf>,
        #[command(flatten)]
        bus: Bus,
    },
    /// Write a backup file to a module, changing its address last
    Restore {
        file: PathBuf,
        #[command(flatten)]
        bus: Bus,
        #[command(flatten)]
        consent: Consent,
    },
    /// List the modules on a bus, trying factory and recent settings first
    #[command(
        after_help = "Example:\n  scenarist scan --port COM3 --unit 1-40 --baud 9600,115200 --format 8N2,8N1"
    )]
    Scan(Scan),
    /// Serve a virtual module on a pseudo-terminal or the network, and print where
    #[command(
        after_help = "Example:\n  scenarist emulate --model ddl04er --unit 34 --tcp 127.0.0.1:5020 --mqtt 127.0.0.1"
    )]
    Emulate(Emulate),
    /// Let the page reach these modules and this broker, and print what to paste into it
    #[command(
        after_help = "Example:\n  scenarist bridge --tcp hall.local --mqtt broker.local --origin https://example.org"
    )]
    Bridge(Bridge),
    /// Print the script that completes these commands in a shell
    #[command(
        after_help = "Example:\n  scenarist completions bash > ~/.local/share/bash-completion/completions/scenarist"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Place {
    /// The serial port, such as /dev/ttyUSB0 or COM3
    #[arg(long)]
    pub port: Option<String>,
    /// A module or gateway that speaks Modbus TCP. The port is 502 unless given
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Tcp))]
    tcp: Option<Endpoint>,
    /// A serial gateway that passes RTU frames on as they are
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Rtu))]
    rtu_tcp: Option<Endpoint>,
    /// An Ethernet module's web server. HTTP cannot read coils, and writes one register at a time
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Http))]
    http: Option<Endpoint>,
}

#[derive(Args)]
pub struct Bus {
    #[command(flatten)]
    pub place: Place,
    /// The module's Modbus address
    #[arg(long, default_value_t = Settings::default().unit, value_parser = value_parser!(u8).range(1..=247))]
    unit: u8,
    /// Bits a second
    #[arg(long, default_value_t = Settings::default().baud, value_parser = value_parser!(u32).range(300..=4_000_000))]
    baud: u32,
    /// Data bits, parity and stop bits. 8M1 marks the address with a ninth bit, for RegMik controllers
    #[arg(long, default_value_t = Settings::default().format)]
    format: Format,
    /// The module's model, where reading cannot tell [default: detected]
    #[arg(long, value_parser = model)]
    pub model: Option<&'static Model>,
    /// A source with the `register` lines of a device that is not in the catalog
    #[arg(long, value_name = "FILE", conflicts_with = "model")]
    pub registers: Option<PathBuf>,
}

#[derive(Args)]
pub struct Consent {
    /// Answer yes to every question
    #[arg(long, short)]
    pub yes: bool,
    /// Leave the numbers in the module's empty slots as they are
    #[arg(long)]
    pub keep_spare: bool,
}

#[derive(Args)]
pub struct Scan {
    #[command(flatten)]
    pub place: Place,
    /// One address, or a range
    #[arg(long, alias = "units", default_value = "1-247", value_parser = units)]
    pub unit: RangeInclusive<u8>,
    /// Rates to try, with commas between them
    #[arg(long, default_value = "9600", value_delimiter = ',', value_parser = value_parser!(u32).range(300..=4_000_000))]
    pub baud: Vec<u32>,
    /// Formats to try, with commas between them
    #[arg(long, default_value = "8N2", value_delimiter = ',')]
    pub format: Vec<Format>,
}

#[derive(Args)]
pub struct Emulate {
    /// The model to emulate [default: the file's]
    #[arg(long, value_parser = model, required_unless_present = "file")]
    pub model: Option<&'static Model>,
    /// The program that the module starts with. Its peers answer at their own units
    pub file: Option<PathBuf>,
    /// The module's Modbus address
    #[arg(long, default_value_t = Settings::default().unit, value_parser = value_parser!(u8).range(1..=247))]
    pub unit: u8,
    /// Serve Modbus TCP here, and no pseudo-terminal. Port 0 takes a free one
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Tcp))]
    tcp: Option<Endpoint>,
    /// Serve RTU frames here, as a serial gateway does
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Rtu))]
    rtu_tcp: Option<Endpoint>,
    /// Serve the GET requests of an Ethernet module here
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Http))]
    pub http: Option<Endpoint>,
    /// Publish to this broker and obey it, as an Ethernet module does
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Mqtt))]
    pub mqtt: Option<Endpoint>,
    /// What its topics start with
    #[arg(long, value_name = "ROOT/CLIENT", default_value = "scenarist/virtual", requires = "mqtt", value_parser = topic)]
    pub topic: String,
    /// The user to log in to the broker as. The password is taken from SCENARIST_MQTT_PASSWORD
    #[arg(long, value_name = "USER", requires = "mqtt")]
    pub mqtt_user: Option<String>,
}

#[derive(Args)]
pub struct Bridge {
    #[command(flatten)]
    targets: Targets,
    /// The address of the page that may use it, such as https://example.org [default: any on this computer]
    #[arg(long, value_name = "URL", value_parser = origin)]
    pub origin: Vec<String>,
    /// The port to listen on, at 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "PORT")]
    pub listen: Option<u16>,
}

#[derive(Args)]
#[group(required = true)]
struct Targets {
    /// A module or gateway that speaks Modbus TCP. Each of these flags may be repeated
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Tcp))]
    tcp: Vec<Endpoint>,
    /// A serial gateway that passes RTU frames on as they are
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Rtu))]
    rtu_tcp: Vec<Endpoint>,
    /// An Ethernet module's web server
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Http))]
    http: Vec<Endpoint>,
    /// An MQTT broker's plain listener
    #[arg(long, value_name = "HOST:PORT", value_parser = endpoint(Carrier::Mqtt))]
    mqtt: Vec<Endpoint>,
}

impl Place {
    pub fn via(&self) -> Option<Endpoint> {
        self.tcp.or(self.rtu_tcp).or(self.http)
    }
}

impl Emulate {
    /// In the order in which their addresses are printed.
    pub fn listeners(&self) -> Vec<Endpoint> {
        [self.tcp, self.rtu_tcp, self.http].into_iter().flatten().collect()
    }
}

impl Bridge {
    pub fn targets(&self) -> Vec<Endpoint> {
        let Targets { tcp, rtu_tcp, http, mqtt } = &self.targets;
        [&tcp[..], rtu_tcp, http, mqtt].concat()
    }
}

impl Bus {
    pub fn settings(&self) -> Settings {
        Settings { unit: self.unit, baud: self.baud, format: self.format, via: self.place.via() }
    }
}

fn model(id: &str) -> Result<&'static Model, String> {
    scenarist_catalog::model(id)
        .ok_or_else(|| format!("unknown model; the nearest are {}", nearest_models(id).join(", ")))
}

fn units(text: &str) -> Result<RangeInclusive<u8>, String> {
    let unit = |text: &str| text.parse().ok().filter(|unit| Settings::UNITS.contains(unit));
    let (first, last) = text.split_once('-').or(text.split_once("..")).unwrap_or((text, text));
    let range = unit(first).zip(unit(last)).map(|(first, last)| first..=last);
    range.filter(|range| !range.is_empty()).ok_or("expected an address or a range within 1-247".to_owned())
}

fn endpoint(carrier: Carrier) -> impl Fn(&str) -> Result<Endpoint, &'static str> + Clone {
    move |text| {
        Endpoint::new(carrier, text).map_err(|_| "expected a host's name or IP address, a colon and a port")
    }
}

/// A page's whole address will do.
fn origin(url: &str) -> Result<String, &'static str> {
    let parts = url.split_once("://").map(|(scheme, rest)| (scheme, rest.split(['/', '?', '#']).next()));
    match parts {
        Some((scheme @ ("http" | "https"), Some(host))) if !host.is_empty() => {
            Ok(format!("{scheme}://{}", host.to_lowercase()))
        }
        _ => Err("expected an address that starts with https:// or http://"),
    }
}

fn topic(text: &str) -> Result<String, &'static str> {
    let is_sound = text.contains('/') && !text.contains(['+', '#', '\0']);
    is_sound
        .then(|| text.to_owned())
        .ok_or("expected a root and a client with a slash between them, and no + or #")
}
