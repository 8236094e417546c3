//! Damaged puzzles: each is one record, which names its line and cause.

use super::*;

/// The defect of `damaged`, which must leave the puzzles around it alone.
#[track_caller]
fn defect_between(neighbour: &str, damaged: &str) -> String {
    let text = format!("{neighbour}{damaged}{neighbour}");
    let mut found = summary(&text);
    assert!(
        found.len() == 3 && found[0] == OTHER_NINE && found[2] == OTHER_NINE,
        "{found:#?} in\n{text}"
    );
    found.remove(1)
}

fn line_defect(damaged: &str) -> String {
    defect_between(&format!("{OTHER_NINE}\n"), &format!("{damaged}\n"))
}

/// Between blocks that nothing sets apart, with the fourth row replaced.
fn row_defect(between: &str, damaged: &str) -> String {
    let mut rows = rows(NINE, between);
    rows[3] = damaged.into();
    defect_between(&block(OTHER_NINE, between), &(rows.join("\n") + "\n"))
}

#[test]
fn short_or_long_line() {
    assert_eq!(line_defect(&NINE[1..]), "2: found 80 cells, expected 81 (9x9)");
    assert_eq!(line_defect(&format!("{NINE}.")), "2: found 82 cells, expected 81 (9x9)");
    assert_eq!(line_defect(&format!("{} 7", &NINE[1..])), "2: found 80 cells, expected 81 (9x9)");
    assert_eq!(
        line_defect(&format!("{},{NINE_FILLED}", &NINE[1..])),
        "2: found 80 cells, expected 81 (9x9)"
    );
    assert_eq!(line_defect(&NINE[..9]), "2: found 9 cells, expected 81 (9x9)");
}

#[test]
fn short_lines_in_a_row_are_a_record_each() {
    assert_eq!(read(format!("{NINE}\n{0}\n{0}\n{NINE}\n", &NINE[..12])).len(), 4);
}

#[test]
fn stray_symbol_anywhere_in_a_line() {
    for index in 0..81 {
        for stray in ["?", "#", "z", ",", ":", "|", "é", "\0", "\"", "[", "{", "<"] {
            let defect = line_defect(&format!("{}{stray}{}", &NINE[..index], &NINE[index + 1..]));
            assert!(defect.starts_with("2: "), "{stray} at {index}: {defect}");
        }
    }
    assert_eq!(
        line_defect(&NINE.replacen('5', "\x1b", 1)),
        "2: r1c4 holds '\\u{1b}', which is neither a symbol nor a blank"
    );
}

#[test]
fn short_or_long_row() {
    assert_eq!(row_defect("", "5....3.7"), "13: row 4 has 8 cells, expected 9");
    assert_eq!(row_defect(",", "5,0,0,0,0,3,0,7,0,0"), "13: row 4 has 10 cells, expected 9");
}

#[test]
fn damage_to_any_row_stays_in_its_block() {
    let damages: [fn(&str) -> String; 4] = [
        |row| row[2..].into(),
        |row| format!("{row} 1"),
        |row| format!("?{}", &row[1..]),
        |row| format!("q{}", &row[1..]),
    ];
    for (between, apart) in [("", ""), (" ", ""), (" ", "\n"), ("", "Next one\n"), (",", "")] {
        for (index, damage) in (0..9).flat_map(|index| damages.map(|damage| (index, damage))) {
            let mut rows = rows(NINE, between);
            rows[index] = damage(&rows[index]);
            let neighbour = block(OTHER_NINE, between) + apart;
            let defect = defect_between(&neighbour, &format!("{}\n{apart}", rows.join("\n")));
            assert!(
                defect.starts_with(&format!("{}: ", neighbour.lines().count() + index + 1)),
                "{defect}"
            );
        }
    }
}

#[test]
fn words_in_place_of_a_row() {
    assert_eq!(row_defect("", "not a row at all"), "13: row 4 has 5 cells, expected 9");
}

#[test]
fn value_past_the_side() {
    assert_eq!(
        row_defect(" ", "5 . . . . 12 . 7 ."),
        "13: r4c6 holds '12', which is past the side, 9"
    );
    assert_eq!(summary("1..4..1..1..5..1"), ["1: r4c1 holds '5', which is past the side, 4"]);
}

#[test]
fn missing_rows() {
    for apart in ["\n", "Grid 02\n", "# next\n"] {
        for count in 1..9 {
            let damaged = format!("{}\n{apart}", rows(NINE, "")[..count].join("\n"));
            let defect = defect_between(&(block(OTHER_NINE, "") + apart), &damaged);
            assert!(defect.starts_with("11: found "), "{defect}");
        }
    }
}

#[test]
fn missing_row_in_a_drawing() {
    let drawing = format!("{:#}\n", puzzle(NINE));
    let damaged = drawing.replace(&format!("{}\n", drawing.lines().nth(2).unwrap()), "");
    let defect = defect_between(&format!("{:#}\n", puzzle(OTHER_NINE)), &damaged);
    assert_eq!(defect, "15: found 8 rows, expected 9 rows of 9 cells");
}

#[test]
fn damaged_line_among_small_puzzles() {
    let four = "1..4..1..1..4..1";
    for damaged in ["1..4..1..1..4..", "1..4..1..1..4..9", "1..4..1..?..4..1", "1.2.3.4.5......."] {
        let found = summary(format!("{four}\n{damaged}\n{}", format!("{four}\n").repeat(14)));
        assert_eq!(
            found.iter().map(|line| line == four).collect::<Vec<_>>(),
            (0..16).map(|i| i != 1).collect::<Vec<_>>()
        );
    }
}

#[test]
fn prime_or_oversized_side() {
    assert_eq!(
        summary("1 . . . . . .\n".repeat(7)),
        ["1: a side of 7 is prime, so the grid cannot be divided into boxes"]
    );
    for side in [65, 81, 100] {
        let row = format!("{side}{}\n", " 0".repeat(side - 1));
        let message = format!("1: a side of {side} is over the largest supported, 64");
        assert_eq!(summary(row.repeat(side)), [&*message]);
        assert_eq!(summary(row.repeat(side).replace('\n', " ")), [message]);
    }
}

#[test]
fn givens_that_fit_only_other_boxes() {
    let cells = solved("3x2".parse().unwrap()).to_string();
    assert_eq!(
        summary(cells),
        ["1: r1c3 and r2c1 both hold 3 with 2x3 boxes; the givens fit --box 3x2"]
    );
}

#[test]
fn zero_among_both_dots_and_the_last_symbol() {
    assert!(summary(format!("01G{}", ".".repeat(253)))[0].contains("--symbols"));
}

#[test]
fn empty_spreadsheet_rows_on_both_sides_of_eight() {
    let eight = rows(NINE, ",")[..8].join("\n").replace('.', "");
    assert!(summary(format!(",,,,,,,,\n{eight}\n,,,,,,,,\n"))[0].contains("empty row above"));
}

#[test]
fn empty_field_or_unclosed_quote_in_a_table() {
    let found = summary(format!("id,puzzle\n1,{NINE}\n2,\n3,\"{}\n4,{NINE}\n", &NINE[..50]));
    assert_eq!(
        found,
        [NINE, "3: the puzzle is missing", "4: found 50 cells, expected 81 (9x9)", NINE]
    );
}

#[test]
fn json_line_cut_at_any_point() {
    let line = |cells| {
        written(OutputFormat::Jsonl, RowKind::Puzzles, |writer, out| {
            writer.puzzle(out, label(Alphabet::Digits), &puzzle(cells), None);
        })
    };
    let (whole, neighbour) = (line(NINE), line(OTHER_NINE));
    for length in 1..whole.len() - 1 {
        let defect = defect_between(&neighbour, &format!("{}\n", &whole[..length]));
        assert!(defect.starts_with("2: malformed JSON"), "{defect}");
    }
}

#[test]
fn json_with_a_short_row_an_extra_row_or_no_puzzle() {
    assert_eq!(
        summary("[[1,0,0,4],\n[0,0,1],\n[0,1,0,0],\n[4,0,0,1]]"),
        ["2: row 2 has 3 cells, expected 4"]
    );
    assert_eq!(
        summary(format!("[{}[0,0,0,0]]", "[1,0,0,0],".repeat(4))),
        ["1: found 5 rows, expected 4 rows of 4 cells"]
    );
    assert_eq!(summary(r#"{"name":"x"}"#), ["1: the puzzle is missing"]);
    assert_eq!(read(format!(r#"["{NINE}","12",null,"{NINE}","1.3.5","1.3.5","{NINE}"]"#)).len(), 7);
}

#[test]
fn a_list_of_scraps_under_the_puzzles_name_is_reported() {
    for scrap in ["  | 1 |  ", "    ", "1,,  ,"] {
        assert_refused(&format!(r#"{{"puzzle":["{scrap}"],"more":1}}"#), "1: found ");
    }
}

#[test]
fn xml_with_a_broken_tag_or_no_end() {
    let game = format!("<game data=\"{NINE}\"/>\n");
    let found = summary(format!("<opensudoku>\n<game data=\"12/>\n<game/>\n{game}"));
    assert!(found[0].starts_with("2: malformed XML"));
    assert_eq!(
        found[1..],
        ["3: the data attribute is missing", NINE, "5: malformed XML: the document is cut short"]
    );
}

#[test]
fn parsing_takes_exactly_one_puzzle() {
    let message = |text: &str| text.parse::<Puzzle>().unwrap_err().to_string();
    assert_eq!(message(&format!("{NINE}\n{NINE}")), "expected one puzzle, found several");
    assert_eq!(message(&format!("\n{NINE}1")), "line 2: found 82 cells, expected 81 (9x9)");
    assert!(message("just words").starts_with("no puzzle found in the input; write each"));
}

#[test]
fn a_small_puzzle_with_odd_blanks_is_still_one_record() {
    assert!(line_defect("a17 512o4346ooo6o5oooo24o6ooooo26o4o5o1 7.2").contains("35 cells"));
    assert!(line_defect("? ? ?\n? 1 3 4\n? ? 2 3\n3 ? 4 1").contains("found 3 rows"));
    assert_eq!(summary("1x24\nxx3x\nx14x\n3xxx\n"), ["1.24..3..14.3..."]);
}

#[test]
fn figures_in_a_list_keep_the_place_of_a_puzzle_that_was_cut_short() {
    let line = format!("1{}", ".".repeat(80));
    for stump in ["123", "1234", "1.3.", "907", "12345678", "123456789012"] {
        for gap in ["", "\n"] {
            let records = read(format!("{line}\n{gap}{stump}\n{line}\n"));
            let are_read: Vec<_> = records.iter().map(|record| record.puzzle.is_ok()).collect();
            assert_eq!(are_read, [true, false, true], "{stump}");
        }
    }
}

#[test]
fn a_short_first_line_with_blanks_is_no_title() {
    for stump in ["1.3.", "1.3.5", "_2_4", "1 . 3 ."] {
        let found = summary(format!("{stump}\n{NINE}\n"));
        assert!(found.len() == 2 && found[0].starts_with("1: found "), "{stump}: {found:?}");
    }
}

#[test]
fn a_puzzle_cut_short_is_reported_beside_its_id_or_its_solution() {
    for stump in ["1..4..1..1..", "100400100100", "1??4??1??", "2..5...1..7"] {
        let message = format!("2: found {} cells, expected 81 (9x9)", stump.len());
        assert_eq!(line_defect(&format!("a17 {stump} 7.2")), message);
        assert!(line_defect(&format!("{stump},1234341221434321")).contains("before this solution"));
    }
}

#[test]
fn a_damaged_puzzle_whose_blank_is_a_comment_sign_is_reported() {
    assert!(line_defect("#3#4/2##3/z#3#/3#41").contains("'z'"));
}

#[test]
fn an_extra_row_with_a_letter_for_its_blank_is_no_title() {
    assert_refused("1oo3\noooo\noooo\n2134\noo1o\n", "found 5 rows");
}

#[test]
fn a_labelled_row_that_counts_up_is_no_header() {
    let text = "Row 1: 1 2 3 4\nRow 2: 3 . . 2\nRow 3: 2 . 4 .\nRow 4: . 3 . 1\nRow 5: . . 2 .\n";
    assert_refused(text, "found 5 rows");
}

#[test]
fn a_small_puzzle_with_a_letter_for_its_blank_is_found_beside_its_solution() {
    let text = format!("id,puzzle,solution\n7,{NINE},{NINE_FILLED}\n\n");
    let found = summary(text + "4ooo13oo2ooo3o2o,4213134221343421\n");
    assert_eq!(found, [NINE, "4...13..2...3.2."]);
}
