use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use scenarist_text::Explain;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub stage: Stage,
    pub done: usize,
    /// 0 where a stage has no measure.
    pub total: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Stage {
    Identifying,
    Reading,
    Stopping,
    Writing,
    Verifying,
    Saving,
    Restarting,
    /// Reading back after the restart.
    Confirming,
    Enabling,
    Readdressing,
}

impl Explain for Stage {}

impl Stage {
    /// Once the slots are written and verified, finishing is quicker and safer than stopping.
    pub fn can_be_cancelled(self) -> bool {
        !matches!(
            self,
            Self::Saving | Self::Restarting | Self::Confirming | Self::Enabling | Self::Readdressing
        )
    }

    pub fn started(self) -> Progress {
        Progress { stage: self, done: 0, total: 0 }
    }
}

/// Asks a transfer to stop at the next frame. Clones share one request.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
