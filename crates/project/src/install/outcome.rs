//! How an upload ends, and what to tell the user of it.

use scenarist_link::{LinkError, Plan, Port, Session, StateAfterFailure};
use scenarist_text::{Explain, Message, ids};

/// Only in the first case has the module's program or a setting been written.
#[derive(Clone, Debug, PartialEq)]
pub enum Installed {
    Uploaded(Box<Plan>),
    NotNeeded(Box<Plan>),
    Declined,
    /// Since the review. This is what an upload would do now.
    ModuleHasChanged(Box<Plan>),
    AnotherModuleAnswers,
}

impl Installed {
    /// The outcome, and then where the module is, if its address has a part in it.
    pub fn messages(&self) -> Vec<Message> {
        let plan = if let Self::Uploaded(plan) | Self::NotNeeded(plan) = self { Some(plan) } else { None };
        [self.message()].into_iter().chain(plan.and_then(|plan| plan.whereabouts())).collect()
    }

    pub fn message(&self) -> Message {
        match self {
            Self::Uploaded(plan) => plan.success(),
            Self::NotNeeded(plan) => plan.needless(),
            Self::Declined => StateAfterFailure::Untouched.message(),
            Self::ModuleHasChanged(_) => Message::of(ids::MODULE_HAS_CHANGED),
            Self::AnotherModuleAnswers => Message::of(ids::ANOTHER_MODULE_ANSWERS),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct InstallError {
    pub cause: LinkError,
    /// `None` if it failed before the user was asked.
    pub state: Option<StateAfterFailure>,
    /// A second failure: master mode could not be switched on again.
    pub is_left_paused: bool,
    /// The module's record has an upload that is still to be finished.
    pub is_cut: bool,
    /// The cause, with what the bus has shown of it.
    explanation: Vec<Message>,
}

impl InstallError {
    pub(crate) fn new(
        session: &Session<impl Port>,
        cause: LinkError,
        state: Option<StateAfterFailure>,
    ) -> Self {
        let is_cut = session.unfinished().is_some();
        Self { explanation: session.explanation(&cause), cause, state, is_left_paused: false, is_cut }
    }

    pub(super) fn left_paused(self) -> Self {
        Self { is_left_paused: true, ..self }
    }

    pub(super) fn disconnected() -> Self {
        Self::untouched(LinkError::Unplugged)
    }

    pub(crate) fn untouched(cause: LinkError) -> Self {
        let state = Some(StateAfterFailure::Untouched);
        Self { explanation: vec![cause.message()], cause, state, is_left_paused: false, is_cut: false }
    }

    /// The module is as it was.
    pub fn is_harmless(&self) -> bool {
        matches!(self.state, None | Some(StateAfterFailure::Untouched)) && !self.is_left_paused
    }

    /// The cause, and then all that it has left behind.
    pub fn messages(&self) -> Vec<Message> {
        let mut messages = self.explanation.clone();
        // With master mode off, it would be false to say that nothing was changed.
        let is_true =
            |state: &StateAfterFailure| *state != StateAfterFailure::Untouched || !self.is_left_paused;
        messages.extend(self.state.filter(is_true).map(|state| state.message()));
        if self.is_left_paused {
            messages.push(StateAfterFailure::MasterLeftPaused.message());
        }
        messages
    }
}
