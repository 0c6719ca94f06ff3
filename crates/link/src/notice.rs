use scenarist_text::Explain;
use serde::Serialize;

/// What the user has to know about a module, or before an upload.
#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Notice {
    NotRunning { mode: i16 },

    WillRestart,
    WillEnable,
    ReplacesMode { mode: i16 },
    ClearsSpareWords { slots: Vec<usize> },
}

impl Explain for Notice {}
