//! Pipes, signals, full disks and resuming.

mod common;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::Child;
use std::time::Duration;

use common::*;

#[test]
fn a_program_that_writes_one_puzzle_and_waits_gets_its_answer() {
    for threads in [1, 2] {
        let mut child = command(&format!("solve --threads {threads}")).spawn().unwrap();
        let (mut stdin, mut answers) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for (made, is_drawn) in minimal("3x3", 4).iter().zip([false, true].into_iter().cycle()) {
            let text = if is_drawn {
                format!("{:#}\n", made.puzzle)
            } else {
                format!("{}\n", made.puzzle)
            };
            stdin.write_all(text.as_bytes()).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), made.solution.to_string());
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    let mut child = command(&format!("count --list {}", empty_grid())).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 82]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_exit_3() {
    for arguments in
        ["solve --threads 1", "solve --threads 2", "generate --seed 1", "split --parts 2"]
    {
        let ran = run(&format!("{arguments} --output /dev/full"), MANY);
        assert!(ran.exit == 3 && ran.err.contains("cannot write to /dev/full"), "{ran:?}");
    }
}

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn run(&self, arguments: &str, input: &str) -> Ran {
        finish(command(arguments).current_dir(&self.0), input.as_bytes())
    }

    /// Starts a run that answers `input` and then waits for more, and waits until it has.
    fn start(&self, arguments: &str, input: &str) -> Child {
        let mut child =
            command(&format!("{arguments} --output out")).current_dir(&self.0).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        let done = format!("\"records\":{},", input.lines().count());
        wait_until(|| {
            fs::read_to_string(self.path("out.resume")).is_ok_and(|note| note.contains(&done))
        });
        child
    }
}

fn wait_until(condition: impl Fn() -> bool) {
    let came_true = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        condition()
    });
    assert!(came_true);
}

#[test]
fn an_output_that_is_also_an_input_is_refused_untouched() {
    let folder = Folder::new();
    fs::write(folder.path("in"), MANY).unwrap();
    fs::hard_link(folder.path("in"), folder.path("link")).unwrap();
    for arguments in [
        "solve in -o ./in",
        "convert in -o link",
        "split in --parts 2 -o in",
        "verify --solutions in -o in",
        "sweep in --plot in",
    ] {
        let ran = folder.run(arguments, MANY);
        assert!(ran.exit == 2 && ran.err.contains("also an input"), "{ran:?}");
    }
    assert_eq!(folder.run("solve absent -o in", "").exit, 3);
    assert_eq!(folder.read("in"), MANY);
}

#[cfg(unix)]
fn signal(child: Child, name: &str) -> (Option<i32>, String) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_sigterm_leave_whole_records_and_say_how_far() {
    let made = minimal("3x3", 3);
    // They come during a search on each back end, and while waiting for input.
    let searches = BACKENDS.iter().map(|&backend| (backend, empty_grid() + "\n"));
    for (backend, next) in searches.chain([(warpdoku::Backend::Cpu, String::new())]) {
        for (name, code) in [("INT", 130), ("TERM", 143)] {
            let folder = Folder::new();
            let mut child = folder.start(&format!("count --backend {backend}"), &puzzles_of(&made));
            let mut stdin = child.stdin.take().unwrap();
            stdin.write_all(next.as_bytes()).unwrap();
            std::thread::sleep(Duration::from_millis(100));
            let (exit, messages) = signal(child, name);
            assert_eq!((exit, folder.read("out").as_str()), (Some(code), "1\n1\n1\n"));
            assert!(messages.contains("interrupted after 3 results"), "{messages}");
        }
    }
}

#[cfg(unix)]
#[test]
fn the_results_before_a_puzzle_that_never_ends_are_written_without_it() {
    let easy = run("generate --count 100 --seed 1", "").ok().repeat(50);
    let backends = BACKENDS.iter().map(|backend| format!("count --backend {backend}"));
    let counts = backends.chain(["count --threads 1".into(), "count --bfs-level 2".into()]);
    // The reference backtracker takes hours over Norvig's puzzle.
    let others = ["solve", "rate", "minimize"].map(|name| format!("{name} --backend reference"));
    for arguments in counts.chain(others) {
        let (is_count, folder) = (arguments.starts_with("count"), Folder::new());
        let (slow, before) = if is_count { (empty_grid(), 5000) } else { (NORVIG.into(), 40) };
        fs::write(folder.path("in"), format!("{}{slow}\n{easy}", &easy[..82 * before])).unwrap();
        let mut command = command(&format!("{arguments} in --output out"));
        let child = command.current_dir(&folder.0).spawn().unwrap();
        let written = || fs::read_to_string(folder.path("out")).map_or(0, |it| it.lines().count());
        wait_until(|| written() == before);
        assert_eq!((signal(child, "TERM").0, written()), (Some(143), before), "{arguments}");
    }
}

#[test]
fn resuming_under_another_timeout_says_that_earlier_timeouts_are_kept() {
    let input = lines([empty_grid(), NORVIG.into()]);
    for (flags, is_told) in [("--timeout 0.2", false), ("--timeout 9", true), ("", true)] {
        let folder = Folder::new();
        let mut child = folder.start("count --timeout 0.2", &input);
        child.kill().unwrap();
        child.wait().unwrap();
        let ran = folder.run(&format!("count {flags} --output out --resume"), &input);
        assert_eq!((ran.exit, folder.read("out").as_str()), (1, "timeout\n0\n"));
        let note = "out keeps 1 record that timed out under --timeout 0.2";
        assert_eq!(ran.err.contains(note), is_told, "{ran:?}");
    }
}

/// The part before a break, with an invalid puzzle to be remembered in the exit code, and the
/// whole.
fn input_in_two_parts() -> (String, String) {
    let made = minimal("3x3", 20);
    let first = lines([clashing(), NORVIG.into(), MANY.into()]) + &puzzles_of(&made[..7]);
    (first.clone(), first + MANY + "\n" + &puzzles_of(&made[7..]))
}

#[test]
fn a_killed_run_resumes_to_what_an_unbroken_one_gives() {
    let (first, whole) = input_in_two_parts();
    for arguments in [
        "solve --unique",
        "solve --format csv",
        "solve --format grid",
        "count --limit 9 --format jsonl",
        "rate",
    ] {
        let folder = Folder::new();
        let mut child = folder.start(arguments, &first);
        child.kill().unwrap();
        child.wait().unwrap();
        fs::write(folder.path("out"), folder.read("out") + "half a rec").unwrap();

        let resumed = folder.run(&format!("{arguments} --output out --resume --stats"), &whole);
        let unbroken = run(arguments, &whole);
        assert_eq!(
            (resumed.exit, folder.read("out")),
            (unbroken.exit, unbroken.out),
            "{arguments}"
        );
        assert!(
            resumed.err.replace([' ', '"', ':'], "").contains("puzzles14"),
            "it redid some: {}",
            resumed.err
        );
        assert!(!folder.path("out.resume").exists());
    }
}

#[test]
fn an_output_with_no_checkpoint_resumes_from_any_byte() {
    let (folder, (_, whole)) = (Folder::new(), input_in_two_parts());
    let unbroken = run("solve --unique --format csv", &whole).out;
    for length in [0, 10, 500, unbroken.len() - 1, unbroken.len()] {
        fs::write(folder.path("out"), &unbroken[..length]).unwrap();
        assert_eq!(folder.run("solve --unique --format csv --output out --resume", &whole).exit, 2);
        assert_eq!(folder.read("out"), unbroken);
    }
}

#[test]
fn resuming_refuses_the_output_of_other_input_or_flags() {
    let (folder, (first, whole)) = (Folder::new(), input_in_two_parts());
    let mut child = folder.start("solve --unique", &first);
    child.kill().unwrap();
    child.wait().unwrap();
    let before = folder.read("out");
    for _with_and_without_its_checkpoint in 0..2 {
        for (flags, input) in [
            ("--unique", &whole[82..]),
            ("--unique", &whole[..164]),
            ("", &whole),
            ("--unique --format jsonl", &whole),
        ] {
            let ran = folder.run(&format!("solve {flags} --output out --resume"), input);
            assert!(ran.exit == 2 && ran.err.contains("cannot resume"), "{ran:?}");
            assert_eq!(folder.read("out"), before);
        }
        let _ = fs::remove_file(folder.path("out.resume"));
    }
}

/// Checkpoints outlive releases, so this one is written out as the first release writes it.
#[test]
fn a_version_1_checkpoint_is_still_read() {
    let folder = Folder::new();
    fs::write(folder.path("out"), "240013\n").unwrap();
    let note = r#"{"version":1,"command":"count --format line --shard 1/1","records":1,
        "input_crc":1734989961,"bytes":7,"output_crc":1566993680,"exit":0}"#;
    fs::write(folder.path("out.resume"), note).unwrap();
    let ran = folder.run("count --output out --resume --stats", &lines([MANY, NORVIG]));
    assert_eq!((ran.exit, folder.read("out").as_str()), (0, "240013\n0\n"));
    assert!(ran.err.replace(' ', "").contains("puzzles1\n"), "{}", ran.err);
}

#[test]
fn a_list_that_was_cut_short_resumes_without_repeats() {
    let arguments = "count --list --limit 30000 --output out";
    for first in [String::new(), puzzles_of(&minimal("3x3", 1))] {
        let (folder, input) = (Folder::new(), format!("{first}{}\n", empty_grid()));
        let mut child =
            command("count --list --output out").current_dir(&folder.0).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        wait_until(|| fs::metadata(folder.path("out")).is_ok_and(|file| file.len() > 1000));
        child.kill().unwrap();
        child.wait().unwrap();
        // The first run had no limit, so that it could not finish.
        let note = folder.read("out.resume").replace("count --list", "count --limit 30000 --list");
        fs::write(folder.path("out.resume"), note).unwrap();

        assert_eq!(folder.run(&format!("{arguments} --resume"), &input).exit, 0);
        let (listed, expected) = (folder.read("out"), 30_000 + first.lines().count());
        let distinct = listed.lines().collect::<std::collections::HashSet<_>>().len();
        assert_eq!((listed.lines().count(), distinct), (expected, expected));
    }
}
