use scenarist_project::ModuleStatus;

/// The colour of the mark for what a round has found.
pub fn status_class(status: &ModuleStatus) -> &'static str {
    match status {
        ModuleStatus::MatchesEntry => "mark good",
        ModuleStatus::HasNoAddress | ModuleStatus::EntryIsBlank => "mark",
        ModuleStatus::DiffersFromEntry { .. }
        | ModuleStatus::IsNotRunning
        | ModuleStatus::EntryHasErrors
        | ModuleStatus::BackupIsDamaged
        | ModuleStatus::SharesAddress => "mark warn",
        _ => "mark bad",
    }
}
