//! The user's `scenarist bridge`.

use std::collections::BTreeSet;

use leptos::prelude::*;
use scenarist_link::{BridgeAccess, Endpoint, LinkError};

use crate::browser::page;

#[derive(Clone, Copy)]
pub struct Bridge {
    /// What it printed. It is never stored.
    pub access: RwSignal<Option<BridgeAccess>>,
}

impl Bridge {
    pub fn new() -> Self {
        Self { access: RwSignal::default() }
    }

    pub fn targets(self) -> Vec<Endpoint> {
        self.access.get().map(|access| access.targets).unwrap_or_default()
    }

    /// The command that starts one for the `wanted` targets and the present ones.
    pub fn command(self, wanted: &[Endpoint], is_for_broker: bool) -> String {
        let present = untrack(|| self.targets());
        let mut flags: BTreeSet<_> = wanted.iter().chain(&present).map(Endpoint::as_flag).collect();
        let (flag, placeholder) =
            if is_for_broker { ("--mqtt", "--mqtt BROKER-IP") } else { ("--", "--tcp MODULE-IP") };
        if !flags.iter().any(|own| own.starts_with(flag)) {
            flags.insert(placeholder.to_owned());
        }
        format!("scenarist bridge {} --origin {}", Vec::from_iter(flags).join(" "), page::origin())
    }

    /// A bridge that is started again has another token, so the old one is of no more use. True if it is lost.
    pub fn forget_if_lost(self, error: &LinkError) -> bool {
        let is_lost = matches!(error, LinkError::BridgeIsGone | LinkError::WrongToken);
        if is_lost {
            self.access.set(None);
        }
        is_lost
    }
}
