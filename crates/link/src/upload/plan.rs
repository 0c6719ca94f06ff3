//! What an upload will do, worked out before anything is written.

use scenarist_catalog::{Program, Role};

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
        }
        let before = download(master, module, report).await?;
        let slots = before.program.slots().len();
        if let Some((slot, _)) = program.used().find(|(slot, _)| *slot >= slots) {
            return Err(LinkError::DoesNotFit { slot, slots });
        }
        Ok(Self { module, before, program })
    }

    /// The model has a register that is known to stop its scenarios.
    pub(super) fn can_stop(&self) -> bool {
        self.module.model.registers.first(Role::Mode).is_some()
    }

    pub fn changed_slots(&self) -> Vec<usize> {
        self.before.program.differences(&self.program)
    }

    /// False if the module already runs this very program.
    pub fn is_needed(&self) -> bool {
        !self.changed_slots().is_empty() || self.before.idle_mode().is_some()
    }

    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = self.module.notices();
        notices.push(Notice::WillRestart);
        notices.extend((!self.can_stop()).then_some(Notice::NoStopSwitch));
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
