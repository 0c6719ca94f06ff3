use scenarist_catalog::{Contents, Program, Register, Role, SCENARIOS_ON, SLOT_STRIDE, slot_address};

use crate::{LinkError, Master, Module, Notice, Port, Progress, Stage, identify::read_if_mapped};

/// The most whole slots that one frame holds.
pub(crate) const SLOTS_PER_FRAME: usize = 6;

/// What a module holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub program: Program,
    /// The register that switches scenarios on, and its value, if the module has one.
    pub mode: Option<(Register, i16)>,
}

impl Snapshot {
    /// The module's mode, if it is one in which no slot runs.
    pub fn idle_mode(&self) -> Option<i16> {
        self.mode.map(|(_, mode)| mode).filter(|&mode| mode != SCENARIOS_ON)
    }

    /// Its scenarios are on, and nothing holds them.
    pub fn is_running(&self) -> bool {
        let has_switch = self.program.model.registers.first(Role::Mode).is_some();
        !(self.program.is_held() || has_switch && self.idle_mode().is_some())
    }

    /// The program, and of the settings only the mode.
    pub fn contents(&self) -> Contents {
        Contents { program: self.program.clone(), settings: self.mode.into_iter().collect() }
    }

    pub fn may_be_mixture(&self) -> bool {
        self.contents().may_be_mixture()
    }

    pub fn notices(&self) -> Vec<Notice> {
        let held =
            (self.program.is_held() && self.program.used().count() > 1).then_some(Notice::HeldAtFirstSlot);
        self.idle_mode().map(|mode| Notice::NotRunning { mode }).into_iter().chain(held).collect()
    }
}

pub async fn download(
    master: &mut Master<impl Port>,
    module: Module,
    report: &mut dyn FnMut(Progress),
) -> Result<Snapshot, LinkError> {
    let mode = match module.mode {
        Some(register) => Some((register, master.read_one(register).await?)),
        None => None,
    };
    // The count came from a few samples. A slot above it that was missed would go on running.
    let mut count = module.slots;
    for slot in module.slots..module.model.slots {
        if read_if_mapped(master, slot_address(slot), 1).await?.is_some() {
            count = slot + 1;
        }
    }
    let mut program = Program::with_slots(module.model, count);
    read_slots(master, &(0..count).collect::<Vec<_>>(), &mut program, Stage::Reading, report).await?;
    Ok(Snapshot { program, mode })
}

/// Reads the given slots, which are in rising order, into `program`.
pub(crate) async fn read_slots(
    master: &mut Master<impl Port>,
    slots: &[usize],
    program: &mut Program,
    stage: Stage,
    report: &mut dyn FnMut(Progress),
) -> Result<(), LinkError> {
    let mut done = 0;
    for run in frames(slots) {
        report(Progress { stage, done, total: slots.len() });
        let count = (run.len() - 1) * SLOT_STRIDE + program.model.slot_words;
        let values = master.read(slot_address(run[0]), count as u16).await?;
        run.iter().zip(values.chunks(SLOT_STRIDE)).for_each(|(&slot, words)| program.set(slot, words));
        done += run.len();
    }
    Ok(())
}

/// Runs of adjacent slots that each fit one frame.
pub(crate) fn frames(slots: &[usize]) -> impl Iterator<Item = &[usize]> {
    slots.chunk_by(|a, b| a + 1 == *b).flat_map(|run| run.chunks(SLOTS_PER_FRAME))
}
