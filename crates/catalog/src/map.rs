//! A model's registers: what each one is, and where a simulator keeps it.

use scenarist_text::{Language, Message};
use serde::Deserialize;

use crate::{Register, Space};

/// The value of the `mode` register at which scenarios run.
pub const SCENARIOS_ON: i16 = 1;

/// A run of like registers.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RegisterInfo {
    /// Its key in `data/registers.toml`.
    #[serde(rename = "is")]
    pub kind: String,
    #[serde(rename = "at")]
    pub first: Register,
    #[serde(default = "one")]
    pub count: u16,
    /// The distance between the registers of the run.
    #[serde(default = "one")]
    pub step: u16,
    /// How many registers make one value.
    #[serde(default = "one")]
    pub width: u16,
    /// The start of another run that these registers are a second address for.
    pub mirrors: Option<Register>,
    #[serde(default)]
    pub role: Role,
    #[serde(default)]
    pub access: Access,
    #[serde(default)]
    pub storage: Storage,
    #[serde(default = "signed_range")]
    range: [i32; 2],
    /// The first registers' own ranges, where they differ.
    #[serde(default)]
    ranges: Vec<[i32; 2]>,
    /// The value from the factory.
    #[serde(default)]
    default: i32,
    #[serde(default)]
    defaults: Vec<i32>,
    pub unit: Option<String>,
    /// How many units one count is.
    #[serde(default = "unscaled")]
    pub scale: f64,
}

fn one() -> u16 {
    1
}

fn unscaled() -> f64 {
    1.0
}

fn signed_range() -> [i32; 2] {
    [i16::MIN.into(), i16::MAX.into()]
}

/// What a program may do with a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Access {
    Read,
    Write,
    #[default]
    ReadWrite,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Storage {
    /// Back to its default after a restart.
    #[default]
    Volatile,
    /// In flash from the next save on.
    Stored,
    /// In flash as soon as it is written.
    Immediate,
    /// Survives a restart, but a power cut only if the module has a battery.
    Kept,
}

/// What the firmware does with a register, beyond holding its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    #[default]
    Plain,
    /// Has an address, but is stray memory to a program.
    Stray,
    Timer,
    Program,
    Mode,
    Save,
    Unsaved,
    Restart,
    Address,
    PortSettings,
    Revision,
    TypeId,
    Random,
    Clock,
    SetClock,

    Relay,
    RelayMask,
    /// The coil of a dimmer channel.
    Channel,
    Level,
    /// The level that a channel has really reached.
    OutputLevel,
    MasterLevel,
    RampTime,
    SweepMode,
    SweepTime,
    InvertOutputs,

    BusStart,
    /// Unit, function, register, count or value, and the place for the result.
    BusRequest,
    BusError,
    BusStatus,
    BusMaster,

    Contact,
    ContactMask,
    /// An input as 0 or 1, after the input threshold.
    InputState,
    InputThreshold,
    Adc,
    AdcOffMask,
    Scaled,
    ScaleK,
    ScaleN,
    ScaleB,
    CalibrationChannel,
    CalibrationValue,
    CalibrationAdc,
    Counter,
    ScaledCounter,
    CounterDivisor,
    CounterOffset,
    ClearCounters,
    Frequency,
    FrequencyPeriod,
    ScaledFrequency,
    FrequencyK,
    FrequencyN,
}

/// One register, resolved. A mirror has the location of its original.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// Its place in a dense array of all the model's registers. A run takes adjacent cells.
    pub cell: u16,
    /// Its place in its run.
    pub index: u16,
    pub role: Role,
    pub access: Access,
    pub storage: Storage,
}

/// Neighbouring registers with one name, as a table shows them.
pub struct Row<'a> {
    pub first: Register,
    pub last: Register,
    pub info: &'a RegisterInfo,
}

#[derive(Clone, Copy)]
struct Entry {
    location: Location,
    run: u16,
}

pub struct RegisterMap {
    runs: Vec<RegisterInfo>,
    /// By space, then by number.
    entries: [Vec<Option<Entry>>; Space::ALL.len()],
    /// By role, in the order of their runs.
    roles: Vec<Vec<(Register, Location)>>,
    defaults: Vec<i16>,
}

impl RegisterInfo {
    pub fn registers(&self) -> impl Iterator<Item = Register> + '_ {
        (0..self.count).map(|index| self.first.plus(index.wrapping_mul(self.step)))
    }

    fn index_of(&self, register: Register) -> u16 {
        register.number.wrapping_sub(self.first.number) / self.step
    }

    /// The lowest and highest value of one register of the run.
    pub fn range(&self, register: Register) -> [i32; 2] {
        self.ranges.get(usize::from(self.index_of(register))).copied().unwrap_or(self.range)
    }

    /// What one register of the run holds from the factory.
    pub fn default(&self, register: Register) -> i32 {
        self.defaults.get(usize::from(self.index_of(register))).copied().unwrap_or(self.default)
    }

    /// The name of one register of the run.
    pub fn name(&self, register: Register) -> Message {
        let index = self.index_of(register);
        Message::new(format!("register-{}", self.kind)).with("n", index / self.width + 1).with("index", index)
    }

    /// A word as the number that it means here: signed or unsigned.
    pub fn number(&self, word: i16) -> i32 {
        if self.range[1] > i16::MAX.into() { (word as u16).into() } else { word.into() }
    }

    pub fn unit_name(&self) -> Option<Message> {
        self.unit.as_ref().map(|unit| Message::new(format!("unit-{unit}")))
    }
}

impl RegisterMap {
    /// Where runs overlap, the later one wins. That lets a model put its inputs over the variables.
    pub(crate) fn new(runs: Vec<RegisterInfo>) -> Result<Self, String> {
        let mut map =
            Self { runs: Vec::new(), entries: Default::default(), roles: Vec::new(), defaults: Vec::new() };
        let (mirrors, originals): (Vec<_>, Vec<_>) = runs.into_iter().partition(|run| run.mirrors.is_some());
        for run in originals.into_iter().chain(mirrors) {
            for (register, index) in run.registers().zip(0..) {
                let location = match run.mirrors.map(|original| original.plus(index)) {
                    Some(original) => {
                        map.locate(original).ok_or(format!("{register} mirrors missing {original}"))?
                    }
                    None => map.allocate(&run, register, index),
                };
                let entries = &mut map.entries[register.space as usize - 1];
                let number = usize::from(register.number);
                entries.resize(entries.len().max(number + 1), None);
                entries[number] = Some(Entry { location, run: map.runs.len() as u16 });
            }
            map.runs.push(run);
        }
        map.roles = map.group_by_role();
        Ok(map)
    }

    fn allocate(&mut self, run: &RegisterInfo, register: Register, index: u16) -> Location {
        let cell = self.defaults.len() as u16;
        self.defaults.push(run.default(register) as i16);
        Location { cell, index, role: run.role, access: run.access, storage: run.storage }
    }

    fn group_by_role(&self) -> Vec<Vec<(Register, Location)>> {
        let mut roles: Vec<Vec<_>> = Vec::new();
        for (register, location) in self.originals() {
            roles.resize(roles.len().max(location.role as usize + 1), Vec::new());
            roles[location.role as usize].push((register, location));
        }
        roles
    }

    fn entry(&self, register: Register) -> Option<Entry> {
        *self.entries[register.space as usize - 1].get(usize::from(register.number))?
    }

    #[inline]
    pub fn locate(&self, register: Register) -> Option<Location> {
        self.entry(register).map(|entry| entry.location)
    }

    pub fn info(&self, register: Register) -> Option<&RegisterInfo> {
        self.entry(register).map(|entry| &self.runs[usize::from(entry.run)])
    }

    /// Every register in order, with its run.
    pub fn all(&self) -> impl Iterator<Item = (Register, &RegisterInfo)> {
        let registers = Space::ALL
            .into_iter()
            .zip(&self.entries)
            .flat_map(|(space, entries)| (0..entries.len()).map(move |number| space.at(number as u16)));
        registers.filter_map(|register| Some((register, self.info(register)?)))
    }

    pub fn rows(&self) -> Vec<Row<'_>> {
        let name = |register, info: &RegisterInfo| info.name(register).text(Language::English);
        let mut rows: Vec<Row> = Vec::new();
        for (register, info) in self.all() {
            match rows.last_mut() {
                Some(row)
                    if row.last.plus(1) == register && name(row.first, row.info) == name(register, info) =>
                {
                    row.last = register;
                }
                _ => rows.push(Row { first: register, last: register, info }),
            }
        }
        rows
    }

    /// Every register that is not a mirror.
    pub fn originals(&self) -> impl Iterator<Item = (Register, Location)> {
        let originals = self.all().filter(|(_, info)| info.mirrors.is_none());
        originals.filter_map(|(register, _)| Some((register, self.locate(register)?)))
    }

    /// The registers with a role, in order.
    pub fn with_role(&self, role: Role) -> &[(Register, Location)] {
        self.roles.get(role as usize).map_or(&[], Vec::as_slice)
    }

    pub fn first(&self, role: Role) -> Option<Register> {
        self.nth(role, 0)
    }

    /// The `index`th register with a role.
    pub fn nth(&self, role: Role, index: usize) -> Option<Register> {
        self.with_role(role).get(index).map(|&(register, _)| register)
    }

    /// The factory value of each cell.
    pub fn defaults(&self) -> &[i16] {
        &self.defaults
    }

    pub(crate) fn runs(&self) -> &[RegisterInfo] {
        &self.runs
    }
}
