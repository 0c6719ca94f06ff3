//! Read and Upload, from the button to the last word.

use leptos::prelude::*;
use scenarist_catalog::Program;
use scenarist_link::{LinkError, Plan, download, upload};
use scenarist_text::{Explain, Message};

use super::{
    Connection,
    connection::{Link, fresh_cancel},
    review::Review,
};
use crate::models;

/// A dialog's title and its paragraphs.
type Failure = (Message, Vec<Message>);

impl Connection {
    pub async fn read(self) {
        if self.document.may_replace().await {
            self.conclude(self.with_link(async |link| self.read_from(link).await).await).await;
        }
    }

    pub async fn upload(self) {
        let program = self.document.compiled.read_untracked().program.clone();
        let outcome = match program {
            Some(program) => self.with_link(async |link| self.upload_to(link, program).await).await,
            None => Some(Err((Message::new("upload-refused"), vec![Message::new("upload-has-errors")]))),
        };
        self.conclude(outcome).await;
    }

    async fn conclude(self, outcome: Option<Result<Vec<Message>, Failure>>) {
        match outcome {
            Some(Ok(news)) => self.dialogs.announce(news),
            Some(Err((title, paragraphs))) => self.dialogs.tell(title, paragraphs).await,
            None => {}
        }
    }

    async fn read_from(self, Link { master, module }: &mut Link) -> Result<Vec<Message>, Failure> {
        let read = self
            .dialogs
            .working(fresh_cancel(master), async |report| download(master, *module, report).await);
        let snapshot = match read.await {
            Ok(snapshot) => snapshot,
            Err(error) => return harmless(Message::new("read-failed"), &error),
        };
        let name = format!("{}-{}.scn", module.model.name.to_lowercase(), master.settings().unit);
        self.document.replace(name, scenarist_lang::decode(&snapshot.program), false);
        let done = Message::new("read-done").with("used", snapshot.program.used().count());
        Ok([done].into_iter().chain(snapshot.notices().iter().map(Explain::message)).collect())
    }

    async fn upload_to(
        self,
        Link { master, module }: &mut Link,
        program: Program,
    ) -> Result<Vec<Message>, Failure> {
        if program.model != module.model {
            let mismatch = LinkError::OtherModel { program: &program.model.id, module: &module.model.id };
            let choices = vec![Message::new("convert-program")];
            if self
                .dialogs
                .ask(Message::new("upload-refused"), vec![mismatch.message()], choices)
                .await
                .is_some()
            {
                models::convert(self.document, self.dialogs, Some(module.model)).await;
            }
            return Ok(Vec::new());
        }
        let prepared = self.dialogs.working(fresh_cancel(master), async |report| {
            Plan::prepare(master, *module, program, report).await
        });
        let plan = match prepared.await {
            Ok(plan) if !plan.is_needed() => return Ok(vec![Message::new("already-running")]),
            Ok(plan) => plan,
            Err(error) => return harmless(Message::new("upload-refused"), &error),
        };
        let (title, shown) = (Message::new("review-title").with("model", module.model.title()), plan.clone());
        if self
            .dialogs
            .open(title, move |answer| view! { <Review plan=shown.clone() answer /> })
            .await
            .is_none()
        {
            return Ok(Vec::new());
        }
        match self
            .dialogs
            .working(fresh_cancel(master), async |report| upload(master, &plan, report).await)
            .await
        {
            Ok(()) => Ok(vec![Message::new("uploaded")]),
            Err(error) => {
                Err((Message::new("upload-failed"), vec![error.cause.message(), error.aftermath.message()]))
            }
        }
    }
}

/// An error before anything was written. A cancel then needs no word.
fn harmless(title: Message, error: &LinkError) -> Result<Vec<Message>, Failure> {
    if *error == LinkError::Cancelled { Ok(Vec::new()) } else { Err((title, vec![error.message()])) }
}
