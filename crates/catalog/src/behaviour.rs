//! The named ways in which firmwares differ. Code tests these, never a model's name.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Behaviour {
    /// Where a jump above the slot count lands. A jump to the count itself always lands on 0.
    pub jump_past_end_lands_on: usize,
    pub negative_jump_lands_on: usize,
    pub returns: Returns,
    /// A return with no call goes to slot 0. Otherwise it takes stray memory as its address.
    pub stray_return_starts_over: bool,
    /// A full call stack drops its oldest entry. Otherwise it runs into stray memory.
    pub call_stack_forgets: bool,
    /// IFAND and IFOR use their second comparison.
    pub second_comparison_counts: bool,
    /// IF takes its mode as unsigned when it looks for an else branch.
    pub if_mode_is_unsigned: bool,
    /// Operand types from 6 up read as their number, and write the IR with that number.
    pub high_types_write_ir: bool,
    /// Timer numbers wrap at 16 and written IR numbers at 1024. Otherwise the write is dropped.
    pub numbers_wrap: bool,

    /// MATH 16 gives 1 minus this operand.
    pub invert_reads: Side,
    /// MATH has POW and SQRT. Without them they act like unknown operations.
    pub math_has_powers: bool,
    /// An unknown MATH operation copies its first operand. Otherwise it gives 0.
    pub unknown_math_copies: bool,
    pub float_works: bool,
    /// The operand that FLOAT 0 copies.
    pub float_copy_reads: Side,
    /// The operand that FLOAT 13 takes as its exponent.
    pub float_exponent: Side,
    pub select_out_of_range: SelectOutOfRange,
    pub threshold: Threshold,

    /// KEY and JAL count down on the 100 ms tick. Otherwise they measure milliseconds.
    pub holds_count_ticks: bool,
    pub timers_run_while_stopped: bool,
    /// KEY 15 takes its input's number from the type word.
    pub key_number_is_type: bool,
    /// KEY 15 has target types 13 and 23, which clear and set bits.
    pub key_has_masks: bool,
    pub blind_level_is_unsigned: bool,
    /// RTC jumps on every visit in its second, not only the first.
    pub schedule_jumps_repeat: bool,
    pub pid: Pid,
    /// PID switches its coil on when the result is this far from 0.
    pub pid_coil_from: i16,
    /// Where holding DIMM's up key stops.
    pub dimmer_ramps_to: i16,
    /// A closed input reads 0, and DIMM takes 0 as pressed.
    pub pressed_reads_zero: bool,
    /// A digital input that does not exist reads 1. Otherwise it is refused, and junk to a program.
    pub missing_inputs_read_one: bool,

    /// February has 29 days only in the leap years from 2020 to 2032.
    pub leap_years_end_in_2032: bool,
    /// Setting the clock edits a copy that only a read of HR93..99 refreshes. The weekday follows the date.
    pub clock_edits_a_copy: bool,
    /// IR9007 leaves out the century.
    pub year_has_two_digits: bool,
    /// A clock value out of range gets exception 3. Otherwise it is ignored.
    pub refuses_bad_clock: bool,
    /// A write to a missing HR gets exception 2. Otherwise it is acknowledged and dropped.
    pub refuses_unmapped_writes: bool,
    /// HRs from this number up are stray memory.
    pub stray_holdings_from: u16,
    pub saving: Saving,
    /// What HR2691 becomes when written above 3, if not the written value.
    pub mode_above_3_becomes: Option<i16>,
    /// A write to HR2691 makes the module save at the next minute.
    pub mode_marks_unsaved: bool,
    pub dimming: Option<Dimming>,

    /// Turns of the main loop in a millisecond. Each turn runs one slot, empty or not.
    pub slots_per_ms: u16,
    /// The same at one cycle an instruction, which no module can reach.
    pub most_slots_per_ms: u16,
    /// The shortest and the longest time that a save takes.
    pub save_ms: [u16; 2],
    /// A restart or a power cut in the middle of a save gives factory settings and an empty program.
    pub cut_save_wipes: bool,
    /// It saves its counts each time that it has run for so many hours more. 0 for never.
    pub saves_every_hours: u16,
    pub sampling: Sampling,
    /// How many samples make an average, where no register says.
    pub samples_in_average: u16,
    /// The highest level on a terminal at which its digital input reads as closed.
    pub closed_up_to: i16,
    pub input_state: InputState,
    /// Writing 121 as the input to calibrate gives input 1 a built-in K, N and B.
    pub has_preset_scaling: bool,
    /// The inputs, as a mask, that modes 2 and 3 take to have been closed before power-on.
    pub closed_before_start: u8,
    /// Modes 2 and 3 ignore the inputs for so many turns after power-on.
    pub modes_wait_turns: u16,
    /// A write to the relay mask does not reach the battery's copy of the relays, but a read of it does.
    pub relay_mask_is_kept_when_read: bool,
    pub clock_memory: ClockMemory,
    /// The formats with parity leave 7 data bits, which cannot carry Modbus RTU.
    pub parity_leaves_seven_bits: bool,
}

/// How the inputs are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sampling {
    /// Each turn adds a sample of every input, and one more turn shows the averages. A digital input is
    /// its pin at the moment of reading.
    EveryTurn,
    /// Eight inputs take turns, one sample every 2 ms, and a digital input is its latest sample. The
    /// eighth starts with a false sample of 0.
    InRotation,
}

impl Sampling {
    pub const ROTATION_INPUTS: usize = 8;
    pub const ROTATION_STEP_MS: u64 = 2;
}

/// What makes IR21 and its neighbours 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum InputState {
    /// The average reaches the threshold, or lies below the size of one that is not positive.
    Average,
    /// The sum of the samples reaches the threshold.
    Sum,
}

/// What becomes of the calendar clock at a restart and at a power cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ClockMemory {
    /// Both give the battery's copy, which is made in three parts and misses some changes.
    CopiedInParts,
    /// A restart keeps it, and a power cut leaves junk.
    LostWithPower,
    /// Only a power cut with a flat battery loses it.
    Kept,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    First,
    Second,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Returns {
    ToCaller,
    ToSlotOne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SelectOutOfRange {
    First,
    /// Above the range, the last input. Below it, junk.
    LastOrJunk,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Threshold {
    /// The band lies evenly around the level.
    Centred,
    /// On at the level, off below an unsigned band. Only the low byte of `invert` counts.
    AtLevel,
    /// On above the level, off below the band.
    AboveLevel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pid {
    /// I and D are computed on every visit while a gate is open; it flips every `cycle` + 1 ticks.
    Gated,
    /// Gains are divided by 1000 as integers, and everything is computed on every visit.
    Thousandths,
    /// Everything is computed once every `cycle` seconds, and I and D allow for that time.
    PerCycle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Saving {
    /// On a write to HR92, and when the minute rolls over after a change. All else stands still meanwhile.
    OnCommand,
    /// By itself straight after a change, a page on each turn. Time runs on, but the turns are slow.
    Automatic,
}

/// How a dimmer channel's coil and level affect each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Dimming {
    /// The level that switching the coil on gives, until another is remembered.
    pub on_level: i16,
    /// The coil is "level is not 0", and switching it on brings back the last level.
    pub coil_follows_level: bool,
    /// A program that reads the coil gets the level.
    pub coil_reads_level: bool,
    /// A negative level is stored and gets exception 3. Otherwise it gives full level.
    pub stores_negative_level: bool,
    /// A ramp with a longer step than this many milliseconds never moves.
    pub longest_ramp_step: Option<i16>,
    /// Each write of a level or a coil starts the ramp's step over, even if it changes nothing.
    #[serde(default)]
    pub write_restarts_ramp_step: bool,
    /// If the battery keeps no master level, or one of 0, each output stays dark after a restart until
    /// its level is written.
    #[serde(default)]
    pub is_dark_without_master_level: bool,
}
