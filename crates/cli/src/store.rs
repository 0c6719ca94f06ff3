use std::{
    fs::{self, File},
    io::{self, Write},
    path::PathBuf,
    time::UNIX_EPOCH,
};

use directories::ProjectDirs;
use scenarist_link::Store;

/// Where backups are kept: `SCENARIST_DATA`, or else the user's data folder.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Self {
        let usual =
            || ProjectDirs::from("", "", "scenarist").map(|folders| folders.data_local_dir().to_owned());
        Self(
            std::env::var_os("SCENARIST_DATA")
                .map(PathBuf::from)
                .or_else(usual)
                .unwrap_or(".scenarist".into()),
        )
    }

    fn path(&self, key: &str) -> PathBuf {
        self.0.join(format!("{key}.json"))
    }

    /// By way of another file, so that a crash leaves the old record or the new.
    fn replace(&self, key: &str, text: &str) -> io::Result<()> {
        fs::create_dir_all(&self.0)?;
        let draft = self.0.join(format!("{key}.{}.tmp", std::process::id()));
        let mut file = File::create(&draft)?;
        file.write_all(text.as_bytes())?;
        file.sync_all()?;
        fs::rename(draft, self.path(key))
    }
}

impl Store for Folder {
    fn load(&self, key: &str) -> Option<String> {
        fs::read(self.path(key)).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
    }

    fn save(&self, key: &str, text: &str) -> Result<(), String> {
        self.replace(key, text).map_err(|error| format!("{}: {error}", self.path(key).display()))
    }

    fn now(&self) -> i64 {
        UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64
    }
}
