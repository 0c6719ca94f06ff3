//! Mark and space parity, which the serial port library does not offer.

use std::io;

#[cfg(target_os = "linux")]
use rustix::{
    fs::{Mode, OFlags, open},
    termios::{ControlModes, InputModes, OptionalActions, tcgetattr, tcsetattr},
};

/// A second handle on the port, through which its ninth bit is set.
pub struct NinthBit(#[cfg(target_os = "linux")] std::os::fd::OwnedFd);

#[cfg(target_os = "linux")]
impl NinthBit {
    /// Before the port itself is opened, since that shuts others out.
    pub fn open(path: &str) -> Option<Self> {
        open(path, OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty())
            .ok()
            .map(Self)
    }

    /// Waits for what has been written to leave. False if the adapter has no such parity.
    pub fn set(&self, is_mark: bool) -> io::Result<bool> {
        let mut termios = tcgetattr(&self.0)?;
        termios.control_modes |= ControlModes::PARENB | ControlModes::CMSPAR;
        termios.control_modes.set(ControlModes::PARODD, is_mark);
        // The manual does not say what the ninth bit of a reply is.
        termios.input_modes -= InputModes::INPCK;
        tcsetattr(&self.0, OptionalActions::Drain, &termios)?;
        Ok(tcgetattr(&self.0)?.control_modes.contains(ControlModes::CMSPAR))
    }

    pub fn clear(&self) -> io::Result<()> {
        let mut termios = tcgetattr(&self.0)?;
        termios.control_modes -= ControlModes::CMSPAR;
        Ok(tcsetattr(&self.0, OptionalActions::Drain, &termios)?)
    }
}

#[cfg(not(target_os = "linux"))]
impl NinthBit {
    pub fn open(_: &str) -> Option<Self> {
        None
    }

    pub fn set(&self, _: bool) -> io::Result<bool> {
        Ok(false)
    }

    pub fn clear(&self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for NinthBit {
    /// The setting would outlast the command, and spoil the next program's even or odd parity.
    fn drop(&mut self) {
        let _ = self.clear();
    }
}
