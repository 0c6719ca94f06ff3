//! What is refused, and what is only warned of.

use scenarist_export::{ExportError, Format, Options, Place, Warning, export};
use scenarist_project::{Id, ModuleEntry, Project};

use crate::{exported, kinds, project};

const LAMP: &str = "model drm88r@4.1\noutput lamp = relay(1)";

fn refusal(project: &Project) -> ExportError {
    export(&project.build(), Format::HomeAssistant, &Options::default()).expect_err("a refusal")
}

#[test]
fn parameters_are_pinned_first() {
    let mut project =
        Project::of_one(ModuleEntry::new("M", "model drm88r@4.1\nparameter away = off\nCo1 = away\n"));
    assert_eq!(refusal(&project), ExportError::ExportNotPinned { module: "M".to_owned() });
    assert_eq!((project.pin_parameters().len(), project.pin_parameters().len()), (1, 0));
    let warnings = exported(&project, Format::Csv).warnings;
    assert!(warnings.contains(&Warning::ExportNoAddress { module: "M".to_owned(), unit: 1 }));
    assert!(warnings.contains(&Warning::ExportWearsFlash));
}

#[test]
fn a_project_that_cannot_work_is_refused() {
    let changed = |change: fn(&mut ModuleEntry)| {
        let mut project = project(&[("A", LAMP), ("B", LAMP)]);
        project.change(Id(2), change);
        refusal(&project)
    };
    assert_eq!(
        changed(|it| it.source += "\nlamp = gone"),
        ExportError::ExportHasErrors { module: "B".to_owned() }
    );
    assert!(matches!(
        changed(|it| it.bus.iter_mut().for_each(|bus| bus.unit = 1)),
        ExportError::ExportSameUnit { .. }
    ));
    assert!(matches!(
        changed(|it| it.bus.iter_mut().for_each(|bus| bus.baud = 19200)),
        ExportError::ExportMixedLine { .. }
    ));
    assert_eq!(refusal(&project(&[("A", "model drm88r@4.1")])), ExportError::ExportIsEmpty);
}

#[test]
fn a_master_shares_the_line_unless_only_its_ethernet_is_used() {
    let master = "model drm88er@extended\noutput lawn = relay(1)\nevery 1s { HR2900 = 1 }";
    let building = project(&[("Garden", master), ("Lights", LAMP)]).build();
    let is_warned = |only, place: &str| {
        let options = Options { only, place: place.parse().ok().map(Place::Network), ..Options::default() };
        let warnings = export(&building, Format::HomeAssistant, &options).expect("an export").warnings;
        warnings.contains(&Warning::ExportSharesLine { master: "Garden".to_owned() })
    };
    assert!(is_warned(None, "tcp://gate") && is_warned(Some(Id(2)), ""));
    assert!(is_warned(Some(Id(1)), "rtu://gate:23") && !is_warned(Some(Id(1)), "tcp://garden"));
}

#[test]
fn only_what_a_format_cannot_do_is_warned_of() {
    let has_raw = |format| {
        exported(&kinds(), format).warnings.iter().any(|it| matches!(it, Warning::ExportRawSensors { .. }))
    };
    assert_eq!(Format::ALL.map(has_raw), [false, true, true]);
    let export = exported(
        &project(&[("A", LAMP), ("Controller", "model regmik"), ("Valve", "model valve")]),
        Format::Csv,
    );
    assert_eq!(export.warnings, [Warning::ExportLeftOut { module: "Controller".to_owned() }]);
    assert!(export.text.contains("34,holding int16,") && !export.text.contains("Controller"));
}
