//! What an upload will do, worked out before anything is written.

use scenarist_catalog::Program;

use crate::{LinkError, Master, Module, Notice, Port, Progress, Snapshot, download};

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub module: Module,
    pub before: Snapshot,
    pub program: Program,
}

impl Plan {
    /// Reads the module, and refuses a program that is not for it.
    pub async fn prepare(
        master: &mut Master<impl Port>,
        module: Module,
        program: Program,
        report: &mut dyn FnMut(Progress),
    ) -> Result<Self, LinkError> {
        if program.model != module.model {
            return Err(LinkError::OtherModel { program: &program.model.id, module: &module.model.id });
        } else if let Some((slot, _)) = program.used().find(|(slot, _)| *slot >= module.slots) {
            return Err(LinkError::DoesNotFit { slot, slots: module.slots });
        }
        Ok(Self { module, before: download(master, module, report).await?, program })
    }

    pub fn changed_slots(&self) -> Vec<usize> {
        self.before.program.differences(&self.program)
    }

    /// False if the module already runs this very program.
    pub fn is_needed(&self) -> bool {
        !self.changed_slots().is_empty() || self.before.idle_mode().is_some()
    }

    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = vec![Notice::WillRestart];
        match self.before.idle_mode() {
            Some(mode @ (2 | 3)) => notices.push(Notice::ReplacesMode { mode }),
            Some(_) => notices.push(Notice::WillEnable),
            None => {}
        }
        let holds_data = |&slot: &usize| {
            let words = self.before.program.slot(slot);
            words[0] == 0 && words.iter().any(|&word| word != 0)
        };
        let slots: Vec<usize> = self.changed_slots().into_iter().filter(holds_data).collect();
        if !slots.is_empty() {
            notices.push(Notice::ClearsSpareWords { slots });
        }
        notices
    }
}
