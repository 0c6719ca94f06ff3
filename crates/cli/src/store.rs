use std::{
    fs::{self, File},
    io::{self, Write},
    path::PathBuf,
    time::UNIX_EPOCH,
};

use directories::ProjectDirs;
use scenarist_link::{Pending, Store};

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
        fs::rename(draft, self.path(key))?;
        // The new name is on the disk only once the folder is. Windows cannot open one, and some disks refuse.
        let _ = File::open(&self.0).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn text(&self, key: &str) -> io::Result<String> {
        Ok(String::from_utf8_lossy(&fs::read(self.path(key))?).into_owned())
    }

    fn failure(&self, key: &str, error: &io::Error) -> String {
        format!("{}: {error}", self.path(key).display())
    }
}

impl Store for Folder {
    fn load(&self, key: &str) -> Option<String> {
        self.text(key).ok()
    }

    fn save(&self, key: &str, text: &str) -> Result<(), String> {
        self.replace(key, text).map_err(|error| self.failure(key, &error))
    }

    fn read<'a>(&'a self, key: &'a str) -> Pending<'a, Option<String>> {
        Box::pin(async {
            match self.text(key) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
                text => text.map(Some).map_err(|error| self.failure(key, &error)),
            }
        })
    }

    fn now(&self) -> i64 {
        UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64
    }
}
