//! The table of slots, its forms, and its changes to the text.

use scenarist_catalog::models;
use scenarist_lang::{Analysis, Problem, RowKind, SlotEdit, SlotEdit::*, SlotError, SlotForm, analyse};
use scenarist_text::Message;
use strum::VariantNames;

fn open(source: &str) -> Analysis {
    analyse(&format!("model drm88r\n{source}"))
}

fn edited(source: &str, edit: SlotEdit) -> Result<String, SlotError> {
    Ok(open(source).edit_slots(&edit)?.analysis.source()["model drm88r\n".len()..].to_owned())
}

#[track_caller]
fn check(source: &str, edit: SlotEdit, expected: &str) {
    assert_eq!(edited(source, edit).as_deref(), Ok(expected));
}

fn form(line: &str) -> SlotForm {
    open(line).slot_form(0).expect("a form")
}

fn set(form: &mut SlotForm, analysis: &Analysis, index: usize, value: &str) {
    let control = form.controls(analysis).swap_remove(index);
    form.set(&control, value);
}

#[test]
fn the_table_shows_every_slot_and_where_it_comes_from() {
    let analysis = open(
        "let lamp = Co1; stored var n\nlamp = DI1 # follows\nwhen DI2 { # count\n n += 1; lamp = 0\n}\n9: WORDS 10",
    );
    let rows: Vec<_> = analysis
        .slot_rows()
        .unwrap()
        .into_iter()
        .map(|row| (row.slots, row.kind, row.meaning, row.line))
        .collect();
    let generated = |heading: Option<&str>| RowKind::Generated { heading: heading.map(str::to_owned) };
    let expected = [
        (0..1, RowKind::Spelled, "lamp = DI1", Some(3)),
        (1..2, generated(Some("when DI2 { …")), "when DI2 != 0 { goto 3 }", Some(4)),
        (2..3, generated(None), "goto 5", Some(4)),
        (3..4, generated(None), "n = n + 1", Some(5)),
        (4..5, generated(None), "lamp = 0", Some(5)),
        (5..9, RowKind::Empty, "", None),
        (9..10, RowKind::Spelled, "goto 0", Some(7)),
        (10..113, RowKind::Empty, "", None),
        (113..114, RowKind::Storage, "n", None),
    ];
    assert_eq!(rows, expected.map(|(slots, kind, meaning, line)| (slots, kind, meaning.to_owned(), line)));
    let first = &analysis.slot_rows().unwrap()[0];
    assert_eq!((&first.words[..], first.comment.as_str()), (&[1, 1, 1, 2, 1][..], "follows"));
    assert_eq!(open("oops = 1").slot_rows(), None);
}

#[test]
fn jumps_and_pins_follow_their_statements() {
    let source = "when DI1 { goto 2 }\nCo1 = 1 # one\n2: Co2 = 1\ngoto 0\n9: goto 2";
    check(
        source,
        Insert(1, form("nop")),
        "when DI1 { goto 3 }\nnop\nCo1 = 1 # one\n3: Co2 = 1\ngoto 0\n9: goto 3",
    );
    check(
        source,
        Insert(0, form("goto 2")),
        "goto 3\nwhen DI1 { goto 3 }\nCo1 = 1 # one\n3: Co2 = 1\ngoto 0\n9: goto 3",
    );
    check(
        source,
        Insert(6, form("nop")),
        "when DI1 { goto 2 }\nCo1 = 1 # one\n2: Co2 = 1\ngoto 0\n6: nop\n9: goto 2",
    );
    check(source, Delete(1), "when DI1 { goto 1 }\n1: Co2 = 1\ngoto 0\n9: goto 1");
    check(source, Delete(2), "when DI1 { goto 2 }\nCo1 = 1 # one\ngoto 0\n9: goto 2");
    check(source, MoveUp(2), "when DI1 { goto 1 }\n1: Co2 = 1\nCo1 = 1 # one\ngoto 0\n9: goto 1");
    check(
        source,
        Copy(1),
        "when DI1 { goto 3 }\nCo1 = 1 # one\nCo1 = 1 # one\n3: Co2 = 1\ngoto 0\n9: goto 3",
    );
    check(
        "WORDS 10 2\nnop\nGOTO 1\nloop(IR500, from: 1, to: 2, exit: 2)",
        Insert(1, form("nop")),
        "goto 3\nnop\nnop\nGOTO 2\nloop(IR500, from: 1, to: 2, exit: 3)",
    );
}

#[test]
fn structured_statements_move_whole_with_their_labels_and_comments() {
    let source =
        "goto next\nCo1 = 1; when DI3 { goto 2 }\n# why\nnext: when DI1 {\n  Co2 = 1; Co3 = 1\n}\ngoto 3";
    let moved =
        "goto next\nCo1 = 1\n# why\nnext: when DI1 {\n  Co2 = 1; Co3 = 1\n}\nwhen DI3 { goto 6 }\ngoto 2";
    check(source, MoveDown(2), moved);
    check(source, Delete(3), "goto next\nCo1 = 1; when DI3 { goto 2 }\n# why\nnext: \ngoto 3");
}

#[test]
fn registers_in_slots_follow_and_data_is_never_overrun() {
    check(
        "IR500 = HR129\nnop spare(R9: 5)",
        Insert(0, form("Co1 = 1")),
        "Co1 = 1\nIR500 = HR149\nnop spare(R9: 5)",
    );
    check("Co1 = 1\nIR500 = HR149\nnop spare(R9: 5)", Delete(0), "IR500 = HR149\n2: nop spare(R9: 5)");
    assert_eq!(edited("IR500 = HR129\nnop spare(R9: 5)", Delete(1)), Err(SlotError::SlotIsData { slot: 1 }));
    assert_eq!(edited("IR500 = HR129", Copy(0)), Err(SlotError::SlotIsData { slot: 1 }));
}

#[test]
fn a_change_that_cannot_be_made_says_why() {
    let cause = Problem::ProgramTooLong { over: 1, slots: 114 };
    assert_eq!(edited(&"IR500++\n".repeat(114), Copy(0)), Err(SlotError::WouldNotBuild { cause }));
    assert_eq!(edited("Co1 = 1", MoveUp(0)), Err(SlotError::NoStatementThere));
    for typed in ["1; Co2 = 1", "1 # x", "1 }", "1\nCo2 = 1", "lamp"] {
        let mut form = form("Co1 = 1");
        set(&mut form, &open(""), 1, typed);
        assert!(
            matches!(edited("Co1 = 1", Replace(0, form)), Err(SlotError::WouldNotBuild { .. })),
            "{typed}"
        );
    }
    assert!(SlotError::VARIANTS.iter().all(|id| Message::new(*id).is_translated()));
}

#[test]
fn a_form_keeps_names_spare_words_and_the_comment() {
    let source = "let warm = 22; let lamp = Co1\n4: if IR500 > warm { lamp = 1 } spare(R12: 7) # old";
    let analysis = open(source);
    let mut form = analysis.slot_form(4).unwrap();
    let values: Vec<_> = form.controls(&analysis).iter().map(|control| form.value(control)).collect();
    assert_eq!(values, ["IR500", ">", "warm", "=", "lamp", "1"]);
    set(&mut form, &analysis, 1, "<=");
    form.comment += "\nand new";
    check(
        source,
        Replace(4, form),
        "let warm = 22; let lamp = Co1\n4: if IR500 <= warm { lamp = 1 } spare(R12: 7)    # old and new",
    );
    check("\ntest \"t\" { }", Insert(0, self::form("Co1 = 1")), "\nCo1 = 1\n\ntest \"t\" { }");
}

#[test]
fn every_spelling_of_every_model_has_a_form_that_builds_it() {
    for model in models() {
        let empty = analyse(&format!("model {}", model.id));
        for instruction in empty.instructions() {
            let mut form = SlotForm::new(model, instruction);
            assert!(instruction.title().is_translated());
            for spelling in form.spellings() {
                form.respell(spelling);
                for control in form.controls(&empty) {
                    let titles = control.choices.iter().filter_map(|group| group.title.as_ref());
                    assert!(
                        titles.chain([&control.label]).all(Message::is_translated),
                        "{:?}",
                        control.label
                    );
                }
                let line = form.statement();
                let built = empty
                    .edit_slots(&Insert(0, form.clone()))
                    .unwrap_or_else(|why| panic!("{line}: {why:?}"))
                    .analysis;
                let words = built.compiled.program.as_ref().unwrap().slot(0);
                assert!(words[0] == instruction.opcode && spelling.fits(&words), "{}: {line}", model.id);
                let again = built.edit_slots(&Replace(0, built.slot_form(0).unwrap())).unwrap().analysis;
                assert_eq!(again.compiled.program, built.compiled.program, "{line}");
            }
        }
    }
}

#[test]
fn each_kind_of_an_instruction_has_words_of_its_own_and_a_new_form_is_of_one() {
    for model in scenarist_catalog::models() {
        for instruction in model.instructions.values() {
            let form = scenarist_lang::SlotForm::new(model, instruction);
            let titles: Vec<_> = form.spellings().map(|kind| kind.title()).collect();
            assert!(form.spellings().any(|kind| kind.text == form.spelling.text), "{}", instruction.id);
            for (index, title) in titles.iter().enumerate().filter(|_| titles.len() > 1) {
                assert!(
                    title.is_translated() && !titles[..index].contains(title),
                    "{}: {title:?}",
                    instruction.id
                );
            }
        }
    }
}

#[test]
fn another_kind_keeps_what_the_slot_writes() {
    let mut form = scenarist_lang::analyse("model drm88r\nwhen DI2 == 0 { Co3 = 1 }").slot_form(0).unwrap();
    for kind in form.spellings().collect::<Vec<_>>() {
        form.respell(kind);
        assert!(form.statement().contains("{ Co3 = 1 }"), "{}", form.statement());
    }
}
