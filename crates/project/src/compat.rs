//! Released names of what has since been renamed or replaced.

use std::time::Duration;

use scenarist_link::{Found, Port, Progress, StateAfterFailure, UploadError};
use scenarist_text::MessageId;

pub use crate::ModuleStatus as Standing;
use crate::{
    Answering, Autosave, Finding, Id, ModuleEntry, Project, Publication, Publications, Round, Verdict,
};

#[deprecated(note = "use `ModuleEntry`")]
pub type Entry = ModuleEntry;

impl Project {
    /// As `add_new`, and a known module is taken to have moved, unless that gives two entries one address.
    pub fn add_found(&mut self, found: &[Found], new_id: impl FnMut() -> Id) -> usize {
        let before = self.modules.len();
        for module in self.add_new(found, new_id).into_iter().filter_map(Answering::of_found) {
            if let Some(dispute) = self.dispute(&module).filter(|it| it.by_address.is_none()) {
                self.settle(&dispute, Verdict::HasMoved, |_| ());
            }
        }
        self.modules.len() - before
    }
}

impl Autosave {
    #[deprecated(note = "use `mark_stale`")]
    pub fn doubt(&mut self) {
        self.mark_stale();
    }

    #[deprecated(note = "use `is_stale`")]
    pub fn is_in_doubt(&self) -> bool {
        self.is_stale()
    }
}

impl Publication {
    #[deprecated(note = "use `why_unsure`")]
    pub fn doubt(&self, now: Duration) -> Option<&'static str> {
        self.why_unsure(now).map(MessageId::as_str)
    }
}

impl Publications {
    #[deprecated(note = "use `mark_stale`")]
    pub fn doubt(&mut self) {
        self.mark_stale();
    }
}

impl<P: Port> Round<P> {
    #[deprecated(note = "it cannot tell of a second failure; use `install`")]
    pub async fn upload(
        &mut self,
        project: &Project,
        id: Id,
        agreed: &Finding,
        report: &mut dyn FnMut(Progress),
    ) -> Result<Finding, UploadError> {
        self.install(project, id, agreed, report).await.map_err(|error| {
            let aftermath = error.state.unwrap_or(StateAfterFailure::Untouched);
            UploadError { cause: error.cause, aftermath }
        })
    }
}
