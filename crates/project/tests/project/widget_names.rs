//! Widgets that go by a name in the program.

use scenarist_catalog::Register;
use scenarist_lang::{analyse, compile};
use scenarist_project::{Id, ModuleEntry, Widget, WidgetError, read_project, write_project};

pub const FLOOR: &str = include_str!("fixtures/dashboard-v2.scenarist");

fn floor(source: &str, change: impl FnOnce(&mut Widget)) -> ModuleEntry {
    let mut entry = ModuleEntry::clone(&read_project(FLOOR).expect("a project").0.modules[&Id(1)]);
    source.clone_into(&mut entry.source);
    change(&mut entry.widgets[0]);
    entry
}

fn place(source: &str, name: &str) -> Register {
    compile(source).names.iter().find(|(own, _)| own == name).expect("a name").1
}

/// The widget's title and register once the program is `source`.
fn after(entry: &mut ModuleEntry, source: &str) -> Result<(String, Register), WidgetError> {
    entry.follow_program(&analyse(&entry.source.clone()), &analyse(source));
    source.clone_into(&mut entry.source);
    entry.widgets[0].located(&compile(source).names).map(|widget| (widget.name, widget.register))
}

#[test]
fn version_2_opens_whole() {
    let (project, saved) = read_project(FLOOR).unwrap();
    assert_eq!(project.widgets()[0].2.variable.as_deref(), Some("wanted"));
    assert_eq!(write_project(&project, saved), FLOOR);
}

#[test]
fn a_widget_follows_a_rename_and_its_undoing_even_if_it_was_made_by_number() {
    for (old, new) in [("var wanted", "var goal"), ("stored var wanted", "stored var goal was wanted")] {
        let old = format!("model drm88r; {old}; Co1 = wanted > 40");
        let new = format!("model drm88r\n{new} # renamed\nCo1 = goal > 40");
        for variable in [Some("wanted".to_owned()), None] {
            let mut entry = floor(&old, |it| (it.variable, it.register) = (variable, place(&old, "wanted")));
            assert_eq!(after(&mut entry, &new), Ok(("goal".to_owned(), place(&new, "goal"))));
            assert_eq!(after(&mut entry, &old), Ok(("wanted".to_owned(), place(&old, "wanted"))));
        }
    }
}

#[test]
fn a_widget_follows_a_name_to_another_register_and_one_by_number_stays() {
    let [old, new] = [500, 501].map(|number| format!("model drm88r; let wanted = IR{number}"));
    assert_eq!(after(&mut floor(&old, |_| ()), &new).unwrap().1.number, 501);
    let mut by_number = floor(&old, |it| (it.variable, it.name) = (None, "Register".to_owned()));
    assert_eq!(after(&mut by_number, &new).unwrap().1.number, 500);
}

#[test]
fn a_widget_whose_variable_is_gone_takes_no_other_and_comes_back_with_it() {
    let old = "model drm88r; var wanted; Co1 = wanted > 40";
    let mut entry = floor(old, |_| ());
    let gone = WidgetError::WidgetVariableIsGone { name: "wanted".to_owned() };
    assert_eq!(after(&mut entry, "model drm88r; var speed; Co2 = speed > 40"), Err(gone));
    assert_eq!(after(&mut entry, old).unwrap().1, place(old, "wanted"));
}
