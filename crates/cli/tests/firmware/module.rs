//! A stock firmware, as `tests/firmware/bench.py` runs it.

use std::{
    fs,
    io::{BufRead, BufReader, Lines, Write},
    path::{Path, PathBuf},
    process::{Child, ChildStdout, Command, Stdio},
};

use scenarist_catalog::{Model, Program, Register};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tempfile::TempDir;

/// The millisecond, the relay from 1, and its pin, which floats during a restart.
pub type Edge = (u64, usize, Option<u8>);

pub struct Module {
    pub model: &'static Model,
    child: Child,
    answers: Lines<BufReader<ChildStdout>>,
    port: String,
    folder: TempDir,
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

impl Module {
    /// With factory settings and open inputs.
    pub fn new(model: &'static Model) -> Self {
        let mut child = Command::new("python")
            .args(["-B", "tests/firmware/bench.py", &model.id])
            .current_dir(root())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Python");
        let mut answers = BufReader::new(child.stdout.take().expect("a pipe")).lines();
        let port = answers.next().expect("a pseudo-terminal").expect("text");
        Self { model, child, answers, port, folder: TempDir::new().expect("a folder") }
    }

    pub fn ask<T: DeserializeOwned>(&mut self, command: &Value) -> T {
        writeln!(self.child.stdin.as_ref().expect("a pipe"), "{command}").expect("a running emulator");
        let answer = self.answers.next().unwrap_or_else(|| panic!("no answer to {command}")).expect("text");
        serde_json::from_str(&answer).expect("JSON")
    }

    pub fn tell(&mut self, command: &Value) {
        self.ask::<()>(command);
    }

    pub fn scenarist(&mut self, arguments: &[&str]) {
        self.try_scenarist(arguments).unwrap_or_else(|said| panic!("{arguments:?}: {said}"));
    }

    /// Runs the real command line, with the module running in real time meanwhile. The error is what it said.
    pub fn try_scenarist(&mut self, arguments: &[&str]) -> Result<(), String> {
        let unit: u8 = self.ask(&json!(["live", true]));
        let output = Command::new(env!("CARGO_BIN_EXE_scenarist"))
            .args(arguments)
            .args(["--port", &self.port, "--unit", &unit.to_string()])
            .current_dir(self.folder.path())
            .env("SCENARIST_DATA", self.folder.path())
            .output()
            .expect("the command line");
        self.ask::<u8>(&json!(["live", false]));
        if output.status.success() {
            Ok(())
        } else {
            Err(String::from_utf8_lossy(&output.stderr).into_owned())
        }
    }

    /// Where the command line finds it.
    pub fn write_file(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).expect("a file");
    }

    pub fn read_file(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).expect("a file")
    }

    pub fn upload(&mut self, source: &str) {
        self.write_file("program.scn", source);
        self.scenarist(&["upload", "program.scn", "--yes"]);
    }

    pub fn program(&mut self) -> Program {
        let mut program = Program::empty(self.model);
        for (slot, words) in self.ask::<Vec<Vec<i16>>>(&json!(["program"])).iter().enumerate() {
            program.set(slot, words);
        }
        program
    }

    pub fn run(&mut self, milliseconds: u64) {
        self.tell(&json!(["run", milliseconds]));
    }

    /// Terminals are counted from 0 here.
    pub fn set_level(&mut self, terminal: usize, level: i16) {
        self.tell(&json!(["level", terminal + 1, level]));
    }

    pub fn get_all(&mut self, registers: &[Register]) -> Vec<i16> {
        self.ask(&["get".to_owned()].into_iter().chain(registers.iter().map(Register::to_string)).collect())
    }

    pub fn get(&mut self, register: Register) -> i16 {
        self.get_all(&[register])[0]
    }

    pub fn set(&mut self, register: Register, value: i16) {
        self.tell(&json!(["set", register.to_string(), value]));
    }

    pub fn set_clock(&mut self, moment: jiff::civil::DateTime) {
        self.tell(&json!(["set_clock", moment.to_string()]));
    }

    pub fn cut_power(&mut self, has_battery: bool) {
        self.tell(&json!(["cut_power", has_battery]));
    }

    /// The present millisecond, and the edges since this was last asked.
    pub fn edges(&mut self) -> (u64, Vec<Edge>) {
        self.ask(&json!(["edges"]))
    }
}

impl Drop for Module {
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        let _ = self.child.wait();
    }
}
