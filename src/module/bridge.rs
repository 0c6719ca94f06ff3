//! Telling the user about `scenarist bridge`, and taking what it printed.

use std::collections::BTreeSet;

use leptos::prelude::*;
use scenarist_link::{Endpoint, LinkError, Ticket};
use scenarist_text::{Explain, Message};

use super::Connection;
use crate::{
    fields::{field, paragraph},
    words::t,
};

impl Connection {
    fn endpoints(self) -> Vec<Endpoint> {
        self.document
            .keeper
            .project
            .read_untracked()
            .modules
            .values()
            .filter_map(|entry| entry.bus?.via)
            .collect()
    }

    /// What the bridge is for, the command to run, and the field to paste into.
    pub fn bridge_fields(self, is_for_broker: bool) -> AnyView {
        let mut flags: BTreeSet<_> = self.endpoints().iter().map(Endpoint::as_flag).collect();
        flags.extend(
            self.ticket.get_untracked().iter().flat_map(|ticket| &ticket.targets).map(Endpoint::as_flag),
        );
        let (flag, placeholder) =
            if is_for_broker { ("--mqtt", "--mqtt BROKER-IP") } else { ("--", "--tcp MODULE-IP") };
        flags.extend((!flags.iter().any(|own| own.starts_with(flag))).then(|| placeholder.to_owned()));
        let origin = window().location().origin().unwrap_or_default();
        let command = format!("scenarist bridge {} --origin {origin}", Vec::from_iter(flags).join(" "));
        let pasted =
            RwSignal::new(self.ticket.get_untracked().map(|ticket| ticket.to_string()).unwrap_or_default());
        Effect::new(move || self.ticket.set(pasted.read().parse::<Ticket>().ok()));
        let refusal = move || {
            let is_wrong = !pasted.read().trim().is_empty() && self.ticket.read().is_none();
            is_wrong.then(|| paragraph("banner bad", LinkError::NotATicket.message()))
        };
        view! {
            <p class="hint">{t("bridge-explained")}</p>
            <pre class="listing command">{command}</pre>
            {field("bridge-ticket", "text", pasted)}
            {refusal}
        }
        .into_any()
    }

    /// Asks for the bridge, if the project has a module that the present one does not reach. False if the user gave up.
    pub(super) async fn ask_for_bridge(self) -> bool {
        let reaches =
            |endpoint| self.ticket.read_untracked().as_ref().is_some_and(|it| it.targets.contains(endpoint));
        let is_pasted = move || self.ticket.get().map(drop).ok_or_else(|| Message::new("bridge-not-pasted"));
        self.endpoints().iter().all(reaches)
            || self
                .dialogs
                .fill("via-network", "ok", move || vec![self.bridge_fields(false)], is_pasted)
                .await
                .is_some()
    }

    /// A bridge that is started again has another token, so the old one is of no more use.
    pub fn forget_lost_bridge(self, error: &LinkError) -> bool {
        let is_lost = matches!(error, LinkError::BridgeIsGone | LinkError::WrongToken);
        if is_lost {
            self.ticket.set(None);
        }
        is_lost
    }
}
