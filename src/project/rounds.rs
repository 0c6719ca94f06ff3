//! Checking, reading and uploading all of a project's modules.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;
use scenarist_link::{Aftermath, Cancel, LinkError, Progress, UploadError};
use scenarist_project::{Entry, Finding, Id, Round};
use scenarist_text::{Explain, Message};

use super::Keeper;
use crate::{
    browser::time,
    lasting::Lasting,
    module::{Connection, Line, Noted, review_all},
    words::language,
};

pub type Rounds = Lasting<RoundsState>;

pub struct RoundsState {
    pub connection: Connection,
    findings: RwSignal<BTreeMap<Id, Noted>>,
    /// When the last round began, in seconds since 1970.
    pub looked: RwSignal<Option<i64>>,
}

enum Errand<'a> {
    Check,
    Read,
    Upload(&'a BTreeMap<Id, Arc<Finding>>),
}

impl Rounds {
    pub fn new(connection: Connection) -> Self {
        let rounds = Lasting::of(RoundsState {
            connection,
            findings: RwSignal::default(),
            looked: RwSignal::default(),
        });
        Effect::new(move || {
            // What a round found before an upload is out of date.
            connection.has_uploaded.track();
            rounds.findings.write().clear();
            rounds.looked.set(None);
        });
        rounds
    }

    fn keeper(self) -> Keeper {
        self.connection.document.keeper
    }

    /// What was found, unless the entry has since changed in a way that matters.
    pub fn finding(self, id: Id, entry: &Entry) -> Option<Arc<Finding>> {
        let findings = self.findings.read();
        let (then, finding) = findings.get(&id)?;
        ((&then.source, then.bus, &then.serial, &then.backups)
            == (&entry.source, entry.bus, &entry.serial, &entry.backups))
            .then(|| finding.clone())
    }

    pub fn note(self, id: Id, finding: Finding) {
        self.findings.write().extend(self.keeper().entry(id).map(|entry| (id, (entry, Arc::new(finding)))));
    }

    pub async fn check(self) {
        self.with_bus(async |round| _ = self.go(round, Errand::Check).await).await;
    }

    pub async fn read(self) {
        self.with_bus(async |round| _ = self.go(round, Errand::Read).await).await;
    }

    pub async fn upload(self) {
        let dialogs = self.connection.dialogs;
        let upload = async |round: &mut Round<Line>| {
            self.go(round, Errand::Check).await?;
            let findings = self.findings.get_untracked().into_iter();
            let due: Vec<_> = findings.filter(|(_, (_, finding))| finding.plan.is_some()).collect();
            if due.is_empty() {
                dialogs.announce(vec![Message::new("nothing-to-upload")]);
                return None;
            }
            let agreed = review_all(dialogs, due).await?;
            self.go(round, Errand::Upload(&agreed)).await?;
            let is_done = |id: &&Id| {
                self.findings.read_untracked().get(id).is_some_and(|(_, finding)| finding.is_settled())
            };
            let count = agreed.keys().filter(is_done).count();
            let skipped = (count < agreed.len())
                .then(|| Message::new("round-skipped").with("count", agreed.len() - count));
            dialogs.announce(
                [Message::new("round-uploaded").with("count", count)].into_iter().chain(skipped).collect(),
            );
            Some(())
        };
        self.with_bus(async |round| _ = upload(round).await).await;
    }

    async fn with_bus(self, work: impl AsyncFnOnce(&mut Round<Line>)) {
        let afresh = async |round: &mut Round<Line>| {
            self.findings.write().clear();
            self.looked.set(Some(time::unix_seconds()));
            work(round).await;
        };
        self.connection.with_round(|_| true, Cancel::default(), afresh).await;
    }

    /// `None` if it was cut short.
    async fn go(self, round: &mut Round<Line>, errand: Errand<'_>) -> Option<()> {
        let (dialogs, project) = (self.connection.dialogs, self.keeper().project.get_untracked());
        let is_due =
            |id: &Id| if let Errand::Upload(agreed) = errand { agreed.contains_key(id) } else { true };
        let modules: Vec<_> = project.modules.iter().filter(|(id, _)| is_due(id)).collect();
        round.cancel = Cancel::default();
        let cancel = round.cancel.clone();
        let work = async |report: &mut dyn FnMut(Progress)| {
            for (number, &(&id, entry)) in (1usize..).zip(&modules) {
                let name = entry.name.as_str();
                dialogs.caption(
                    Message::new("round-at")
                        .with("name", name)
                        .with("number", number)
                        .with("total", modules.len()),
                );
                self.findings.write().remove(&id);
                let untouched = |cause| UploadError { cause, aftermath: Aftermath::Untouched };
                let outcome = match errand {
                    Errand::Check => {
                        round.check(&project, id, report).await.map(|it| (it, None)).map_err(untouched)
                    }
                    Errand::Read => {
                        round.read(&project, id, untrack(language), report).await.map_err(untouched)
                    }
                    Errand::Upload(agreed) => {
                        round.upload(&project, id, &agreed[&id], report).await.map(|finding| {
                            let uploaded = Entry { serial: finding.serial.clone(), ..Entry::clone(entry) };
                            (finding.clone(), finding.is_settled().then_some(uploaded))
                        })
                    }
                };
                let (finding, changed) = outcome.map_err(|error| (name, error))?;
                // Another tab may have changed the entry meanwhile, and then neither is about it.
                if self.keeper().entry(id).as_ref() == Some(entry) {
                    self.keeper().close_version(id);
                    changed
                        .into_iter()
                        .for_each(|new| self.keeper().change(|project| project.change(id, |old| *old = new)));
                    self.note(id, finding);
                }
            }
            Ok::<_, (&str, UploadError)>(())
        };
        match dialogs.working(cancel, work).await {
            Ok(()) => return Some(()),
            Err((_, UploadError { cause: LinkError::Cancelled, aftermath: Aftermath::Untouched })) => {}
            Err((name, UploadError { cause, aftermath })) => {
                self.connection.forget_lost_bridge(&cause);
                let aftermath = matches!(errand, Errand::Upload(_)).then(|| aftermath.message());
                let title = Message::new("round-stopped").with("name", name);
                dialogs.tell(title, [cause.message()].into_iter().chain(aftermath).collect()).await;
            }
        }
        None
    }
}
