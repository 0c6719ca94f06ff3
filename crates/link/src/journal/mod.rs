//! What is remembered of a module between connections: its earlier programs, and work left unfinished.

mod format;
pub(crate) mod moves;
mod record;
mod unfinished;

use std::rc::Rc;

pub use format::merge_journals;
pub use record::Backup;
pub(crate) use record::Record;
pub(crate) use unfinished::Holding;

use crate::{LinkError, Settings, Store};

pub(crate) struct Journal {
    pub store: Rc<dyn Store>,
    pub key: String,
    /// As it was last read or written.
    pub record: Record,
    /// Why what was stored is not in `record`. It stays, so that the user is told even after it has been replaced.
    pub failure: Option<LinkError>,
}

impl Journal {
    pub async fn open(store: Rc<dyn Store>, key: String) -> Self {
        let mut journal = Self { store, key, record: Record::default(), failure: None };
        journal.refresh().await;
        journal
    }

    /// Another tab or command may have written to it.
    pub async fn refresh(&mut self) {
        if let Err(detail) = self.reload().await {
            self.failure = Some(LinkError::RecordOutOfReach { detail });
        }
    }

    /// Gives the stored text, if that is not a record which this release can read.
    async fn reload(&mut self) -> Result<Option<String>, String> {
        let text = self.store.read(&self.key).await?;
        let record = text.as_deref().map_or(Some(Record::default()), format::parse);
        if record.is_none() {
            self.failure = Some(LinkError::RecordIsDamaged);
        }
        let unreadable = text.filter(|_| record.is_none());
        self.record = record.unwrap_or_default();
        Ok(unreadable)
    }

    /// Ends once the change would survive a crash. `place` is where the module answers.
    pub async fn update(
        &mut self,
        place: Settings,
        change: impl FnOnce(&mut Record),
    ) -> Result<(), LinkError> {
        let failed = |detail| LinkError::CannotKeepBackup { detail };
        if let Some(unreadable) = self.reload().await.map_err(failed)? {
            self.set_aside("unreadable", &unreadable).await.map_err(failed)?;
        }
        let mut record = Record { place: Some(place), ..self.record.clone() };
        change(&mut record);
        self.store.commit(&self.key, &format::print(&record)).await.map_err(failed)?;
        self.record = record;
        Ok(())
    }

    async fn set_aside(&self, why: &str, text: &str) -> Result<(), String> {
        self.store.commit(&format!("{}-{why}-{}", self.key, self.store.now()), text).await
    }

    /// Follows its module to a key that has the address in it. What is there was another module's.
    pub async fn move_to(&mut self, key: String, place: Settings) -> Result<(), LinkError> {
        let mut new = Self::open(self.store.clone(), key).await;
        if !new.record.backups.is_empty() {
            let kept = new.set_aside("replaced", &format::print(&new.record)).await;
            kept.map_err(|detail| LinkError::CannotKeepBackup { detail })?;
        }
        self.refresh().await;
        new.update(place, |record| *record = Record { place: Some(place), ..self.record.clone() }).await?;
        new.failure = self.failure.take();
        std::mem::replace(self, new).update(place, |old| *old = Record::default()).await
    }
}
