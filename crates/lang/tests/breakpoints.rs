use scenarist_lang::{Breakpoints, SlotEdit, analyse, format};

const FOUR: &str = "model drm88r\nCo1=1\nCo2=1\nCo3=1\nCo4=1";

/// The lines that have them, as the source goes through each of its versions.
fn followed(lines: &[usize], versions: &[&str]) -> Vec<usize> {
    let mut breakpoints = Breakpoints::default();
    lines.iter().for_each(|&line| breakpoints.toggle(line, versions[0]));
    versions.windows(2).for_each(|pair| breakpoints.follow_edit(pair[0], pair[1]));
    breakpoints.all().iter().map(|breakpoint| breakpoint.line).collect()
}

#[test]
fn tidying_up_leaves_them_on_their_statements() {
    let tidy = format(FOUR).unwrap();
    assert_eq!(followed(&[3, 4], &[FOUR, &tidy]), [3, 4]);
    let loose = "model drm88r\n\n\n\nif DI1{Co1=1\nCo2=1}\nCo3=1";
    let tidy = format(loose).unwrap();
    let lines: Vec<_> = tidy.lines().collect();
    let found: Vec<_> =
        followed(&[6, 7], &[loose, &tidy]).iter().map(|line| lines[line - 1].trim()).collect();
    assert!(found[0].starts_with("Co2 = 1") && found[1] == "Co3 = 1", "{tidy}");
}

#[test]
fn they_go_with_a_slot_that_is_moved_copied_or_deleted_and_come_back_on_undo() {
    let jumping = "model drm88r\nCo1 = 1\ngoto 3\nCo3 = 1\nCo4 = 1";
    let cases: [(_, _, &[usize]); 7] = [
        (FOUR, SlotEdit::MoveUp(1), &[2]),
        (FOUR, SlotEdit::MoveUp(2), &[4]),
        (FOUR, SlotEdit::Copy(0), &[4]),
        (FOUR, SlotEdit::Copy(1), &[3]),
        (FOUR, SlotEdit::Delete(1), &[]),
        ("model drm88r\nCo1=1\nCo2=1\nCo3=1\nCo2=1", SlotEdit::Delete(1), &[]),
        (jumping, SlotEdit::Copy(0), &[4]),
    ];
    for (source, edit, expected) in cases {
        let edited = analyse(source).edit_slots(&edit).ok().unwrap().analysis;
        assert_eq!(followed(&[3], &[source, edited.source()]), expected, "{}", edited.source());
        assert_eq!(followed(&[3], &[source, edited.source(), source]), [3], "{}", edited.source());
    }
}

#[test]
fn typing_round_them_and_in_them_loses_none() {
    let edits = [
        ("Co2=1", "Co2=", 3),
        ("Co2=1", "\nCo2=1", 4),
        ("Co2=1", "Co2=1\n", 3),
        ("Co2=1", "Co2\n=1", 3),
        ("\nCo2", ";Co2", 2),
        ("Co2", "# Co2", 3),
    ];
    for (old, new, line) in edits {
        assert_eq!(followed(&[3], &[FOUR, &FOUR.replace(old, new)]), [line], "{new}");
    }
}

#[test]
fn kept_ones_find_their_lines_in_a_source_that_has_changed_since() {
    let kept = serde_json::from_str(include_str!("fixtures/breakpoints-v1.json")).unwrap();
    let restored = Breakpoints::restored(kept, &format!("# new\n{FOUR}"));
    assert_eq!(
        Vec::from_iter(restored.all().iter().map(|it| (it.line, it.condition.as_str()))),
        [(4, "DI1 == 0")]
    );
}
