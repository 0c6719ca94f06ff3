//! Reading, uploading, comparing and restoring, from the button to the last word.

use leptos::prelude::*;
use scenarist_catalog::{Contents, Program, Register};
use scenarist_link::{LinkError, Plan, Snapshot};
use scenarist_project::Entry;
use scenarist_text::{Explain, Message};

use super::{
    Connection,
    connection::Failure,
    review::{Comparison, Review},
};
use crate::{
    browser::{files, time},
    dialog::Choices,
    document::Score,
    models,
    words::language,
};

impl Connection {
    async fn snapshot(self) -> Option<Snapshot> {
        self.transfer("read-failed", async |link, report| Ok(link.read(report).await?)).await
    }

    fn open_program(self) -> Option<Program> {
        self.document.compiled.read_untracked().program.clone()
    }

    /// The open source's names, where they are for this model.
    fn names_for(self, program: &Program) -> Vec<(String, Register)> {
        let compiled = self.document.compiled.read_untracked();
        if compiled.model == program.model { compiled.names.clone() } else { Vec::new() }
    }

    /// For a module that the project has no name for.
    fn plain_name(self, separator: char) -> String {
        self.connected
            .get_untracked()
            .map(|it| format!("{}{separator}{}", it.module.model.name, it.settings.unit))
            .unwrap_or_default()
    }

    /// The program goes to the project's entry for this module, or else to a new one.
    pub async fn read(self) {
        if self.connected.get_untracked().is_some_and(|connected| connected.module.model.is_device()) {
            return self.read_device().await;
        }
        let Some(snapshot) = self.snapshot().await else { return };
        let (document, held) = (self.document, &snapshot.program);
        self.owner().into_iter().for_each(|id| document.open_module(id));
        let open = self.open_program().filter(|open| open.model == held.model);
        let is_open = open.is_some_and(|open| open.with_stored_values_of(held).differences(held).is_empty());
        let source = scenarist_lang::decode(held);
        match self.owner() {
            _ if is_open => {}
            Some(_) if self.may_replace().await => document.rewrite(source),
            Some(_) => return,
            None => document.add(Entry::new(self.plain_name(' '), source)),
        }
        self.adopt();
        let news = if is_open {
            Message::new("read-same")
        } else {
            Message::new("read-done").with("used", held.used().count())
        };
        self.dialogs
            .announce([news].into_iter().chain(snapshot.notices().iter().map(Explain::message)).collect());
    }

    /// It has no program, so the project gets a backup of its settings.
    async fn read_device(self) {
        let Some((contents, origin)) = self.read_whole().await else { return };
        let is_open = self.document.compiled.read_untracked().model == contents.program.model;
        match self.owner() {
            Some(id) => self.document.open_module(id),
            None if is_open
                && self.document.entry.get_untracked().is_none_or(|entry| entry.bus.is_none()) => {}
            None => {
                self.document.add(Entry::new(self.plain_name(' '), scenarist_lang::decode(&contents.program)))
            }
        }
        self.adopt();
        self.keep_backup(&contents, &origin);
        self.dialogs.announce(vec![Message::new(if self.owner().is_some() {
            "device-read"
        } else {
            "device-has-no-program"
        })]);
    }

    async fn may_replace(self) -> bool {
        let Some(entry) = self.document.entry.get_untracked().filter(|entry| !entry.is_unwritten()) else {
            return true;
        };
        let question = Message::new("replace-text").with("name", entry.name.as_str());
        self.dialogs
            .ask(Message::new("replace-title"), vec![question], vec![Message::new("replace")])
            .await
            .is_some()
    }

    pub async fn upload(self) {
        let Some(contents) = self.document.compiled.with_untracked(|compiled| compiled.contents()) else {
            return self
                .dialogs
                .tell(Message::new("upload-refused"), vec![Message::new("upload-has-errors")])
                .await;
        };
        if !self.is_at_open_module().await {
            return;
        }
        let Some(model) = self.connected.get_untracked().map(|connected| connected.module.model) else {
            return;
        };
        if contents.program.model == model {
            return self.install(contents).await;
        }
        let mismatch = LinkError::OtherModel { program: &contents.program.model.id, module: &model.id };
        let is_convertible = !model.is_device() && !contents.program.model.is_device();
        let choices = Vec::from_iter(is_convertible.then(|| Message::new("convert-program")));
        if self.dialogs.ask(Message::new("upload-refused"), vec![mismatch.message()], choices).await.is_some()
        {
            models::convert(self.document, self.dialogs, Some(model)).await;
        }
    }

    /// Shows what putting these contents into the module would change, and does it if the user agrees.
    pub async fn install(self, target: Contents) {
        // The tests say nothing of a backup.
        let is_open = self.document.compiled.read_untracked().contents().as_ref() == Some(&target);
        let score = is_open.then_some(self.document.score);
        let planned =
            self.transfer("upload-refused", async |link, report| Ok(link.plan(target, report).await?));
        let Some(plan) = planned.await else { return };
        let Some(plan) = self.review(plan, score).await else { return };
        let owner = self.owner();
        let uploaded = self.transfer("upload-failed", async |link, report| {
            link.upload(&plan, report)
                .await
                .map_err(|error| Failure(error.cause, Some(error.aftermath.message())))
        });
        let is_done = uploaded.await.is_some();
        self.has_uploaded.set(is_done);
        if is_done {
            // A restore may have moved it.
            owner.into_iter().for_each(|id| self.bind(id));
            if is_open {
                self.adopt();
            }
            self.dialogs.announce(vec![plan.success()]);
        }
    }

    async fn review(self, mut plan: Plan, score: Option<RwSignal<Score>>) -> Option<Plan> {
        if let Some(question) = plan.spare_question() {
            let choices = vec![Message::new("clear-spare"), Message::new("keep-spare")];
            if self.dialogs.ask(Message::new("spare-title"), vec![question], choices).await? == 1 {
                plan.keep_spare_slots();
            }
        }
        if let Some(warning) = plan.parity_question()
            && !self.agrees_to_parity(warning).await?
        {
            plan.keep_format();
        }
        if !plan.is_needed() {
            self.dialogs.announce(vec![plan.needless()]);
            return None;
        }
        let whose = self.whose_notice().filter(|_| score.is_some());
        let title = Message::new("review-title").with("model", plan.module.model.title());
        let (shown, names) = (plan.clone(), self.names_for(&plan.target.program));
        self.dialogs
            .open(
                title,
                move |answer| view! { <Review plan=shown.clone() names=names.clone() score whose=whose.clone() answer /> },
            )
            .await?;
        Some(plan)
    }

    pub(super) async fn resolve_unfinished(self, target: Contents) {
        let previous = self
            .backups
            .get_untracked()
            .into_iter()
            .next()
            .map(|backup| (Message::new("roll-back"), backup.contents));
        let (choices, mut ways): (Vec<_>, Vec<_>) =
            previous.into_iter().chain([(Message::new("finish-upload"), target)]).unzip();
        if let Some(way) = self
            .dialogs
            .ask(Message::new("unfinished-title"), vec![Message::new("unfinished-text")], choices)
            .await
        {
            self.install(ways.swap_remove(way)).await;
        }
    }

    pub async fn compare_with_module(self) {
        if let Some(snapshot) = self.snapshot().await {
            self.compare(snapshot.program, "review-before").await;
        }
    }

    pub async fn compare(self, other: Program, heading: &'static str) {
        let title = Message::new("compare-title");
        let Some(open) = self.open_program() else {
            return self.dialogs.tell(title, vec![Message::new("compare-has-errors")]).await;
        };
        if open.model != other.model {
            let mismatch = LinkError::OtherModel { program: &open.model.id, module: &other.model.id };
            return self.dialogs.tell(title, vec![mismatch.message()]).await;
        }
        let open = open.with_stored_values_of(&other);
        let changes = scenarist_lang::changes(&other, &open, &self.names_for(&open));
        if changes.is_empty() {
            return self.dialogs.announce(vec![Message::new("no-differences")]);
        }
        let body = move |answer| {
            view! {
                <Comparison changes=changes.clone() headings=[heading, "in-editor"] />
                <Choices choices=Vec::new() answer />
            }
        };
        self.dialogs.open(title, body).await;
    }

    /// With a note of where it came from.
    async fn read_whole(self) -> Option<(Contents, String)> {
        self.transfer("read-failed", async |link, report| Ok((link.read_whole(report).await?, link.origin())))
            .await
    }

    fn keep_backup(self, contents: &Contents, origin: &str) {
        if let Some(id) = self.owner().filter(|_| !self.is_swapped()) {
            let keep = |entry: &mut Entry| {
                entry.keep_backup(contents, origin, time::unix_seconds(), untrack(language))
            };
            self.document.keeper.change(|project| project.change(id, keep));
        }
    }

    pub async fn save_backup(self) {
        let Some((contents, origin)) = self.read_whole().await else { return };
        let name = format!("{}.backup.toml", self.plain_name('-').to_lowercase());
        files::download(&name, &scenarist_lang::write_backup(&contents, &origin, untrack(language)));
        self.keep_backup(&contents, &origin);
        self.dialogs.announce(vec![Message::new("backup-saved")]);
    }

    pub async fn restore_file(self, file: web_sys::File) {
        let title = Message::new("cannot-open-file").with("file", file.name());
        match files::read_text(file, scenarist_lang::MAX_FILE_BYTES)
            .await
            .and_then(|text| scenarist_lang::read_backup(&text).map_err(|error| error.message()))
        {
            Ok(contents) => self.install(contents).await,
            Err(why) => self.dialogs.tell(title, vec![why]).await,
        }
    }
}
