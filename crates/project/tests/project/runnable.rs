use scenarist_catalog::script::{Place, TestCommand};
use scenarist_lang::with_project_test;
use scenarist_project::{Id, ModuleEntry, Project, Unwatched};

use crate::project;

fn pair() -> Project {
    let porch = "model drm88r@4.1\ninput door = button(1)\noutput lamp = relay(1)\npeer drm88r@4.1 at 2\npeer drm88r@4.1 at 9";
    let shed = "model drm88r@4.1\noutput heater = relay(1)\nheater = on";
    let mut project = project([ModuleEntry::new("Front porch", porch), ModuleEntry::new("Shed", shed)]);
    project.tests = "never Front_porch.lamp\nnever Shed.heater".into();
    project
}

#[test]
fn a_module_with_errors_is_left_out_and_no_peer_answers_for_it() {
    let mut project = pair();
    let units = |project: &Project| {
        let run = project.runnable(&project.build());
        (run.members.iter().map(|it| it.unit).collect::<Vec<_>>(), run.invariants, run.unwatched)
    };
    let (all, invariants, unwatched) = units(&project);
    assert_eq!((all, invariants.len(), unwatched), (vec![1, 2, 9], 2, None));
    assert_eq!(project.runnable(&project.build()).in_place_of_peers, [1]);

    project.change(Id(2), |shed| shed.source += "\nheater = nonsense");
    let (rest, invariants, unwatched) = units(&project);
    assert_eq!(rest, [1, 9]);
    assert_eq!(invariants.iter().map(|it| it.line).collect::<Vec<_>>(), [1]);
    assert_eq!(unwatched, Some(Unwatched::ModuleLeftOut));
}

#[test]
fn a_recorded_test_of_a_project_reads_back_as_its_commands() {
    let mut project = pair();
    let building = project.build();
    let at =
        |unit, register: &str| Place { register: register.parse().expect("a register"), unit: Some(unit) };
    let commands = [
        TestCommand::Set(at(1, "Co1"), 1),
        TestCommand::Set(at(2, "Co5"), 1),
        TestCommand::Plug { unit: 1, is_plugged: false },
        TestCommand::Power { unit: 2, is_on: true },
        TestCommand::Set(at(9, "Co1"), 1),
    ];
    let modules: Vec<_> = building.modules.iter().map(|it| (it.name(), it.unit, it.compiled())).collect();
    project.tests = with_project_test("", "recorded", &commands, &modules);
    let lines = "  set Front_porch.lamp = on\n  set Shed.Co5 = 1\n  unplug Front_porch\n  power Shed on\n";
    assert_eq!(project.tests, format!("test \"recorded\" {{\n{lines}}}\n"));
    let read: Vec<_> = project.tests_of(&building).tests[0].commands.iter().map(|it| it.1).collect();
    assert_eq!(read, commands[..4]);
}
