//! How an upload fails.

use scenarist_text::Explain;
use serde::Serialize;

use crate::LinkError;

#[derive(Clone, Debug, PartialEq)]
pub struct UploadError {
    pub cause: LinkError,
    pub aftermath: StateAfterFailure,
}

/// A failure before anything has been written.
impl From<LinkError> for UploadError {
    fn from(cause: LinkError) -> Self {
        Self { cause, aftermath: StateAfterFailure::Untouched }
    }
}

/// The state in which a failed upload leaves the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum StateAfterFailure {
    Untouched,
    /// The old program is whole, and may or may not be running.
    MaybeStopped,
    LeftStopped,
    /// It started again by itself in the middle, and could not be stopped.
    MayRunMixture,
    /// The new program is whole, and may or may not be running or come back after a power cut.
    MaybeNotEnabled,
    /// The one changed slot may be old or new. The program is whole either way.
    MaybePatched,
    /// Some of a device's settings may be old, and some new.
    MaybeHalfSet,
    /// Everything is restored but master mode or the address.
    AddressPending,
    /// The upload itself is done.
    MasterLeftPaused,
    /// A probe was cut off, and the module may not have its own program.
    #[serde(rename = "away-from-home")]
    #[strum(serialize = "away-from-home")]
    ProbeLeftInModule,
    /// A probe failed, and the module has its own program again.
    PutBack,
    /// The upload itself is done, but the restart has changed an output or the clock.
    NotAsFound,
    /// The program is as it was, but an address that was waiting for a restart has been dealt with.
    OnlyAddressChanged,
    /// The upload itself is done, but is still on record as unfinished.
    RecordOutdated,
}

impl Explain for StateAfterFailure {}
