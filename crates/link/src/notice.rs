use scenarist_catalog::Register;
use scenarist_text::{Explain, Message};
use serde::Serialize;

/// What the user has to know about a module, or before an upload.
#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Notice {
    UnknownRevision { revision: String, model: &'static str },
    UnobservedFirmware { revision: String, model: &'static str, basis: Message },
    SlotCountDiffers { slots: usize, expected: usize },
    NotRunning { mode: i16 },
    HeldAtFirstSlot,

    FinishesEarlierUpload,
    NoRestartNeeded,
    EndsNotRunning { mode: i16 },
    ChangesAddress { unit: u8, baud: u32, format: String },
    WillRestart,
    StopsFor { seconds: u32 },
    RelaysDrop,
    LampsDip,
    KeepPowerOn,
    StartsWithWait { first: usize, last: usize },
    NoStopSwitch,
    WritesWordByWord,
    ChangesNetwork,
    KeepsConnection { registers: Vec<Register> },
    WillEnable,
    ReplacesMode { mode: i16 },
    ClearsSpareWords { slots: Vec<usize> },
    AssumesBehaviour { names: Vec<&'static str> },
    DropsStoredValues { count: usize },
    InputsSwitchedOff { registers: Vec<Register> },
}

impl Explain for Notice {}
