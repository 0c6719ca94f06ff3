use scenarist_catalog::{Program, Register, Role, SCENARIOS_ON, SLOT_STRIDE, slot_address};

use crate::{LinkError, Master, Module, Notice, Port, Progress, Stage};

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

    pub fn notices(&self) -> Vec<Notice> {
        self.idle_mode().map(|mode| Notice::NotRunning { mode }).into_iter().collect()
    }
}

pub async fn download(
    master: &mut Master<impl Port>,
    module: Module,
    report: &mut dyn FnMut(Progress),
) -> Result<Snapshot, LinkError> {
    let mode = match module.model.registers.first(Role::Mode) {
        Some(register) => Some((register, master.read_one(register).await?)),
        None => None,
    };
    let mut program = Program::with_slots(module.model, module.slots);
    let slots: Vec<usize> = (0..module.slots).collect();
    read_slots(master, &slots, &mut program, Stage::Reading, report).await?;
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
