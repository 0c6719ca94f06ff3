//! Holding and releasing a program where only one word can be written at a time, as over HTTP.
//!
//! `goto 0` is two words, and with only one of them in slot 0 the rest of the program would run without it. So the PC
//! first goes to a parking slot: an empty one at the end that jumps to itself. Each step is one word, and slot 0 is
//! changed only while nothing can reach it.

use std::time::Duration;

use scenarist_catalog::{Program, Words, slot_address};

use crate::{LinkError, Master, Port};

const NOP: i16 = 0;
/// Far longer than a pass.
const TO_ARRIVE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub struct ParkingSlot {
    pub slot: usize,
    goto: i16,
}

impl ParkingSlot {
    /// A slot that both programs leave empty, with no instruction after it. A cut upload may have parked there.
    pub fn find(old: &Program, new: &Program, goto: i16) -> Option<Self> {
        let is_free = |slot: usize, words: Words| {
            [[NOP, 0], [NOP, slot as i16], [goto, slot as i16]].contains(&[words[0], words[1]])
                && words[2..].iter().all(|&word| word == 0)
        };
        for slot in (1..old.slots().len()).rev() {
            let both = [old.slot(slot), new.slot(slot)];
            if is_free(slot, both[0]) && is_free(slot, both[1]) {
                return Some(Self { slot, goto });
            } else if both.iter().any(|words| words[0] != NOP) {
                break;
            }
        }
        None
    }

    pub fn words(self) -> [i16; 2] {
        [self.goto, self.slot as i16]
    }

    /// Lets the running program finish its pass, and then makes slot 0 `goto 0`.
    pub async fn hold(self, master: &mut Master<impl Port>, running: &Program) -> Result<(), LinkError> {
        self.replace(master, self.slot, self.words()).await?;
        for (slot, words) in running.used().filter(|&(slot, _)| slot > 0) {
            let starts_over = running.instruction(slot).filter(|instruction| {
                instruction.jump(words).is_some_and(|jump| running.model.landing(jump.slot) == 0)
            });
            if let Some(instruction) = starts_over {
                let mut parking = *words;
                instruction.set_jump(&mut parking, self.slot as i16);
                master.set(slot_address(slot), &parking[..running.model.slot_words]).await?;
            }
        }
        master.pause(TO_ARRIVE).await?;
        self.replace(master, 0, [self.goto, 0]).await
    }

    /// Gives slot 0 its own first words, and lets the program out of the parking slot.
    pub async fn release(self, master: &mut Master<impl Port>, first: [i16; 2]) -> Result<(), LinkError> {
        self.replace(master, 0, self.words()).await?;
        master.pause(TO_ARRIVE).await?;
        self.replace(master, 0, first).await?;
        self.replace(master, self.slot, [NOP, 0]).await
    }

    /// An opcode is never beside another instruction's word.
    async fn replace(
        self,
        master: &mut Master<impl Port>,
        slot: usize,
        [opcode, word]: [i16; 2],
    ) -> Result<(), LinkError> {
        let first = slot_address(slot);
        if !master.holds(first, &[opcode]).await? {
            master.set(first, &[NOP]).await?;
        }
        master.set(first.plus(1), &[word]).await?;
        master.set(first, &[opcode]).await
    }
}

/// The words of a parking slot that an upload has begun to make, if `program` has one where `before` has none.
pub fn parked_at(program: &Program, before: &Program) -> Option<[i16; 2]> {
    let [goto, _] = program.model.hold()?;
    let is_parking = |&(slot, words): &(usize, &Words)| {
        slot > 0 && [NOP, goto].contains(&words[0]) && words[1] == slot as i16 && before.slot(slot) != *words
    };
    program.used().filter(is_parking).last().map(|(slot, _)| [goto, slot as i16])
}
