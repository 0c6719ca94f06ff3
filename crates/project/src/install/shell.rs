//! What an upload needs of its caller: the session, and a user to ask.

use scenarist_link::{Plan, Port, Progress, Session};
use scenarist_text::Message;

use crate::Mismatch;

/// Each is answered with yes or no.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    ClearSpareSlots(Message),
    WriteParity(Message),
    PauseMaster,
}

/// It asks and shows, and decides nothing.
#[allow(async_fn_in_trait, reason = "nothing here is sent to another thread")]
pub trait Shell {
    type Port: Port;

    /// Lends the session for a stretch of work, and shows its progress. `None` if the connection has ended.
    async fn lend<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Session<Self::Port>, &mut dyn FnMut(Progress)) -> T,
    ) -> Option<T>;

    /// `None` gives the whole upload up.
    async fn ask(&mut self, question: Question) -> Option<bool>;

    /// Shows what would change, and asks whether to go on.
    async fn accepts(&mut self, plan: &Plan, mismatch: Option<Mismatch>) -> bool;
}
