//! Text pasted from programs, forums and web pages, and rows that could pass for something else.

use super::*;

const FULL: &str =
    "123456789456789123789123456234567891567891234891234567345678912678912345912345678";

/// Each row of [`NINE`], with 0 for a blank, dressed by `line`.
fn dressed(between: &str, line: impl Fn(&str) -> String) -> String {
    rows(&NINE.replace('.', "0"), between).iter().map(|row| line(row) + "\n").collect()
}

#[test]
fn a_second_puzzle_on_a_line_is_not_dropped_as_a_solution() {
    for text in [
        format!("['{NINE}', '{OTHER_NINE}']"),
        format!("{NINE} {OTHER_NINE}\n"),
        format!("{NINE},{OTHER_NINE}\n"),
    ] {
        assert_eq!(summary(text), [NINE, OTHER_NINE]);
    }
    let partly_solved = NINE.replacen('.', "3", 1);
    assert_eq!(summary(format!("{NINE},{partly_solved}\n")), [NINE]);
}

#[test]
fn a_solution_before_its_puzzle_is_not_taken_for_the_puzzle() {
    let givens = FULL.replace(['1', '5', '9'], ".");
    assert_eq!(summary(format!("{FULL},{givens}\n")), [&*givens]);
    assert_eq!(summary(format!(r#"{{"initial":"{givens}","completed":"{FULL}"}}"#)), [givens]);
}

#[test]
fn a_damaged_row_does_not_vanish_as_a_comment_or_title() {
    let whole = block(OTHER_NINE, " ");
    for index in 0..9 {
        let row = &rows(NINE, " ")[index];
        let mut damages = vec![format!("#{}", &row[1..]), row[..3].into(), row[..7].into()];
        damages.extend((1..8).contains(&index).then(|| "oops".into()));
        for damage in damages {
            let mut lines = rows(NINE, " ");
            lines[index] = damage;
            let text = format!("{whole}{}\n{whole}", lines.join("\n"));
            let found = summary(&text);
            assert!(found[1].starts_with(&format!("{}: ", 10 + index)), "{text}{found:?}");
            assert_eq!([&found[..1], &found[2..]].concat(), [OTHER_NINE, OTHER_NINE], "{text}");
        }
    }
}

#[test]
fn a_drawn_row_that_is_cut_short_does_not_slide_right() {
    let text = "| 1   |   4 |\n|     | 1   |\n|   1\n| 4   |   1 |\n";
    assert!(read(text)[0].puzzle.is_err());
    let drawn = |row: &String| format!("| {} | {} | {} |", &row[..5], &row[6..11], &row[12..]);
    let mut lines: Vec<_> = rows(&NINE.replace('.', " "), " ").iter().map(drawn).collect();
    lines[4].truncate(15);
    let found = summary(lines.join("\n"));
    assert!(found.len() == 1 && found[0].starts_with("5: row 5 has"), "{found:?}");
}

#[test]
fn a_title_of_digits_is_not_a_first_row() {
    for title in ["20240105", "*** 5 ***", "v1.2.3"] {
        for gap in ["", "\n"] {
            let text = format!("{title}\n{}{gap}{title}\n{}", block(NINE, ""), block(NINE, " "));
            assert_eq!(summary(&text), [NINE, NINE], "{text}");
        }
    }
}

#[test]
fn arrays_of_python_numpy_r_and_matlab_are_not_refused() {
    let names: Vec<_> = (0..81).map(|index| format!("c{index}")).collect();
    for text in [
        dressed(", ", |row| format!("  ({row}),")),
        dressed("', '", |row| format!("['{row}'],")),
        format!("{:?}", rows(NINE, "")).replace('"', "'"),
        format!("[\n{}]", dressed(", ", |row| format!("[{row}],  # a row"))),
        format!("array([{}], dtype=int8)", dressed(", ", |row| format!("[{row}],")).trim_end()),
        dressed(". ", |row| format!("[{row}.]")),
        dressed(".000000000000000000e+00 ", |row| format!("{row}.000000000000000000e+00")),
        dressed(",", |row| row.replace('0', "NA")),
        dressed(" ", |row| format!("{row};")),
        format!("{}\n{}", names.join(","), rows(NINE, ",").join(",")),
    ] {
        assert_eq!(summary(&text), [NINE], "{text}");
    }
}

#[test]
fn forum_and_web_markup_is_not_read_as_cells() {
    for text in [
        dressed(" ", |row| format!("> {row}")),
        dressed("", |row| format!("{row}<br>")),
        format!("[code]{}[/code]", rows(NINE, "").join("\n")),
        format!("`{NINE}`"),
        format!("‘{NINE}’"),
        format!("https://example.org/play/{NINE}"),
        format!("https://example.org/?s={NINE}&level=3"),
    ] {
        assert_eq!(summary(&text), [NINE], "{text}");
    }
}
