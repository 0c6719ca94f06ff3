//! `-o FILE`.

use std::fs;

use crate::{Folder, HOUSE, LIGHT, assert_fails, assert_succeeds};

const DECODED: &str = "model drm88r@4.1\n\ntoggle(Co1, DI1)\n";

#[test]
fn every_command_that_prints_a_file_writes_the_same_to_one() {
    let folder = Folder::with(&[("light.scn", LIGHT), ("house", HOUSE), ("list.csv", "34;HR;Drop;0,1;K\n")]);
    let emulator = folder.emulate("light.scn --tcp 127.0.0.1:0");
    let commands = [
        "build house",
        "decode light.scn",
        "explain house",
        "fmt house",
        "convert light.scn --to ddl84r",
        "import list.csv --model modbus",
        "project house Hall",
        "export house --to csv",
        "completions bash",
        &format!("download --tcp {}", emulator.1),
        &format!("backup --tcp {}", emulator.1),
    ];
    for command in commands {
        let printed = assert_succeeds(folder.run(command));
        assert_eq!(assert_succeeds(folder.run(&format!("{command} -o out"))), "", "{command}");
        assert!(!printed.is_empty() && folder.text("out") == printed, "{command}");
    }
}

#[test]
fn a_failure_leaves_the_old_file_and_no_draft() {
    let files =
        [("bad.scn", "model drm88r\nx"), ("root.scn", "model drm88r\nIR500 = fsqrt(IR1)\n"), ("out", "old")];
    let folder = Folder::with(&files);
    assert_fails(folder.run("build bad.scn -o out"), 1, "bad.scn:2");
    assert_fails(folder.run("convert root.scn --to drm88r@classic -o out"), 1, "out was not written");
    assert_fails(folder.run("download --port no-such-port -o out"), 1, "could not be opened");
    assert_fails(folder.run("backup new --port no-such-port"), 1, "could not be opened");
    assert_fails(folder.run("backup out --port no-such-port"), 1, "exists already");
    assert_fails(folder.run("build root.scn -o no/out"), 1, "its folder does not exist");
    assert_fails(folder.run("build root.scn -o ."), 1, "it is a folder");
    assert_fails(folder.run("build root.scn -o ./root.scn"), 2, "what this command reads");
    assert_fails(folder.run("fmt root.scn bad.scn -o out"), 2, "one file");
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), files.len());
    files.iter().for_each(|(name, text)| assert_eq!(folder.text(name), *text));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("light.scn", LIGHT), ("private", "old"), ("locked", "old")]);
    let path = |name| folder.0.path().join(name);
    let mode = |name| fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
    for (name, mode) in [("private", 0o640), ("locked", 0o444)] {
        fs::set_permissions(path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    for (target, link) in [("private", "link"), ("new", "ahead"), ("light.scn", "back"), ("loop", "loop")] {
        symlink(target, path(link)).unwrap();
    }
    for (link, target) in [("link", "private"), ("ahead", "new")] {
        assert_succeeds(folder.run(&format!("decode light.scn -o {link}")));
        assert!(path(link).is_symlink() && folder.text(target) == DECODED);
    }
    assert_eq!((mode("private"), mode("new")), (0o640, mode("light.scn")));
    assert_fails(folder.run("decode light.scn -o back"), 2, "what this command reads");
    assert_fails(folder.run("decode light.scn -o loop"), 1, "Cannot write loop");
    assert_fails(folder.run("decode light.scn -o locked"), 1, "read-only");
    assert_eq!(folder.text("locked"), "old");
}

#[cfg(unix)]
#[test]
fn a_stream_is_written_to_and_never_replaced() {
    let folder = Folder::with(&[("light.scn", LIGHT), ("log", "earlier\n")]);
    for (name, printed) in [("-", DECODED), ("/dev/stdout", DECODED), ("/dev/fd/2", "")] {
        assert_eq!(assert_succeeds(folder.run(&format!("decode light.scn -o {name}"))), printed);
    }
    let shell = |line: &str| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", line, env!("CARGO_BIN_EXE_scenarist")]).current_dir(&folder.0);
        shell.output().expect("a shell")
    };
    shell(r#""$0" decode light.scn -o /dev/stdout >> log"#);
    assert_eq!(folder.text("log"), format!("earlier\n{DECODED}"));
    let piped = shell(r#"mkfifo pipe; "$0" decode light.scn -o pipe & cat pipe; test -p pipe"#);
    assert_eq!((piped.status.success(), piped.stdout.as_slice()), (true, DECODED.as_bytes()));
    // The disk takes only the first 512 bytes.
    let cut = shell(r#"trap '' XFSZ; ulimit -f 1; "$0" completions bash -o log"#);
    assert_eq!((cut.status.code(), folder.text("log")), (Some(1), format!("earlier\n{DECODED}")));
}
