//! The ways in which people write a sound puzzle.

use super::*;

#[test]
fn every_example_in_the_manual_is_the_same_puzzle() {
    let manual = include_str!("../../../docs/formats.md");
    let examples: Vec<_> = manual.split("```").skip(1).step_by(2).collect();
    assert!(examples.len() >= 10);
    for example in examples {
        let (_language, text) = example.split_once('\n').unwrap();
        assert_eq!(puzzle(text).givens().to_string(), "1..4..1..1..4..1", "in\n{text}");
    }
}

#[test]
fn a_line_may_have_an_id_a_rating_or_a_comment() {
    for (before, after, title) in [
        ("00ab12cd34ef ", "  7.2", "00ab12cd34ef"),
        ("", " # by Ann, 1 of 3", "by Ann, 1 of 3"),
        ("Puzzle #7: ", "", "Puzzle #7"),
        ("#12 ", "", "#12"),
        ("", ";11.9/1.2/1.2", "11.9/1.2/1.2"),
        ("d41d8cd98f00b204e9800998ecf8427e,", "", "d41d8cd98f00b204e9800998ecf8427e"),
        ("", "\t7", "7"),
    ] {
        let records = read(format!("{before}{NINE}{after}"));
        assert_eq!(summaries(&records), [NINE]);
        assert_eq!(records[0].title.as_deref(), Some(title));
    }
}

#[test]
fn any_blank_goes_with_any_separator() {
    for between in ["", " ", ",", ", ", ";", "\t", " | ", "\u{a0}"] {
        for blank in [".", "0", "_", "-", "*", "x", "X", "·"] {
            assert_nine(&block(NINE, between).replace('.', blank));
        }
    }
    for (between, blank) in
        [(" ", "-1"), (",", ""), (";", ""), ("\t", ""), (",", "\"\""), (" | ", " ")]
    {
        assert_nine(&block(NINE, between).replace('.', blank));
    }
}

#[test]
fn a_row_of_blanks_is_not_taken_for_a_rule_or_a_gap() {
    for row in [0, 4, 8] {
        let mut cells = NINE.to_owned();
        cells.replace_range(row * 9..row * 9 + 9, ".........");
        for (between, blank) in [("", "-"), ("", "_"), (" ", "*"), (",", ""), ("\t", "")] {
            let text = block(&cells, between).replace('.', blank);
            assert_eq!(summary(format!("{text}\n{text}")), [&*cells, &cells], "in\n{text}");
        }
    }
}

#[test]
fn spreadsheets_may_pad_label_and_format_their_cells() {
    let grid = block(NINE, ",").replace('.', "");
    let padding = ",,,,,,,,\n";
    assert_nine(&format!("My puzzle{padding}{padding}{grid}{padding}{padding}"));
    assert_nine(&format!("A,B,C,D,E,F,G,H,I\n{grid}"));
    assert_nine(&format!("1,2,3,4,5,6,7,8,9\n{grid}"));
    assert_nine(&grid.replace('\n', ",\n"));
    assert_nine(&grid.replace('5', "5.0").replace('7', "\"7\""));
    assert_nine(&grid.replace(',', ";").replace('5', "5,0"));
    let numbered: String =
        grid.lines().enumerate().map(|(row, text)| format!("{row},{text}\n")).collect();
    assert_nine(&format!(",0,1,2,3,4,5,6,7,8\n{numbered}"));
    assert_eq!(summary(format!("{grid}{padding}{grid}")), [NINE, NINE]);
}

#[test]
fn drawings_of_every_usual_kind_are_read() {
    let drawing = format!("{:#}", puzzle(NINE));
    assert_nine(&drawing.replace('.', " "));
    assert_nine(&drawing.replace('+', "*"));
    assert_nine(&drawing.replace('+', "┼").replace('-', "─").replace('|', "│"));
    assert_nine(&drawing.replace(' ', ""));
    assert_nine(&drawing.replace(' ', "").replace('.', " "));
    assert_nine(&drawing.replace('\n', "\n\n"));
    assert_nine(&drawing.replace(['+', '-', '|'], ""));
    assert_nine(&drawing.replace(['+', '-', ' '], "").replace('|', " "));
    let markdown: Vec<_> =
        rows(NINE, " | ").iter().map(|row| format!("| {row} |\n").replace('.', " ")).collect();
    assert_nine(&format!("{}{}|\n{}", markdown[0], "|---".repeat(9), markdown[1..].concat()));
}

#[test]
fn drawn_boxes_give_the_shape_whatever_the_option_says() {
    let text = "12|..|..\n..|1.|..\n..|..|1.\n--+--+--\n.1|..|..\n..|.1|..\n..|..|.1\n";
    let options = ReadOptions { shape: "2x3".parse().ok(), ..ReadOptions::default() };
    let records = read_with(text, options).unwrap();
    assert_eq!(records[0].puzzle.as_ref().unwrap().shape().to_string(), "3x2");
}

#[test]
fn arrays_from_programs_are_read() {
    let rows = |between| rows(&NINE.replace('.', "0"), between);
    assert_nine(&format!("board = [[{}]]", rows(", ").join("],\n         [")));
    assert_nine(&format!("[[{}]]", rows(" ").join("]\n [")));
    assert_nine(&format!("[\n  [{}],\n]", rows(", ").join("],\n  [").replace('0', "None")));
    assert_nine(&format!("int grid[9][9] = {{\n  {{{}}}\n}};", rows(",").join("},\n  {")));
}

#[test]
fn json_may_hold_a_puzzle_in_many_ways() {
    let numbers = format!("[[{}]]", rows(NINE, ",").join("],[").replace('.', "null"));
    for text in [
        numbers.clone(),
        format!("[{numbers}]"),
        format!("[{}]", rows(NINE, ",").join(",").replace('.', "0")),
        format!("[[\"{}\"]]", rows(NINE, "\",\"").join("\"],[\"")),
        format!("[\"{}\"]", rows(NINE, "").join("\",\n\"")),
        format!("[\"{NINE}\"]"),
        format!("\"{NINE}\""),
        format!(r#"{{"id":3,"Quiz":"{NINE}","solution":"{OTHER_NINE}"}}"#),
        format!(r#"{{"count":1,"puzzles":[{{"board":{numbers}}}],"more":{{"a":[1]}}}}"#),
        format!(r#"{{"new":{{"items":[{{"value":{numbers},"solution":{numbers}}}]}}}}"#),
        format!(r#"{{"puzzle":"{}"}}"#, rows(NINE, "").join("\\n")),
    ] {
        assert_nine(&text);
    }
}

#[test]
fn a_comment_is_the_title_of_a_grid_but_not_of_a_list() {
    let array = format!("[[{}]]", rows(NINE, ",").join("],[").replace('.', "0"));
    for (text, title) in
        [(block(NINE, ""), Some("Monday")), (array, Some("Monday")), (NINE.into(), None)]
    {
        assert_eq!(read(format!("# Monday\n{text}"))[0].title.as_deref(), title, "{text}");
    }
}

#[test]
fn a_table_gives_its_puzzle_column_and_titles() {
    let text = format!(
        "Solution;Name;Puzzle\n{OTHER_NINE};\"two;\nlines\";{NINE}\n;plain;\"{}\"\n",
        block(NINE, "")
    );
    let records = read(text);
    assert_eq!(summaries(&records), [NINE, NINE]);
    assert_eq!(records[0].title.as_deref(), Some("two;\nlines"));
    assert_nine(&format!("Sudoku, easy\n{}", block(NINE, ",")));
}

#[test]
fn a_saved_opensudoku_game_gives_only_its_fixed_cells() {
    let cells: String = NINE
        .chars()
        .map(|c| if c == '.' { "7|-|1|".into() } else { format!("{c}|-|0|") })
        .collect();
    assert_nine(&format!(
        "<opensudoku><!-- <game/> --><game data=\"version: 1&#10;{cells}\"/></opensudoku>"
    ));
}

#[test]
fn titles_and_size_headers_are_not_rows() {
    for title in [
        "Grid 01",
        "3",
        "9 9",
        "5\n1",
        "3\n3\n9",
        "9x9",
        "2024-01-15",
        "2024",
        "DIABOLIC",
        "[Puzzle]",
        "100",
        "Sudoku\n------",
    ] {
        assert_nine(&format!("{title}\n{}", block(NINE, "")));
        assert_nine(&format!("{title}\n{NINE}"));
    }
}

#[test]
fn sizes_and_formats_may_be_mixed() {
    let (four, sixteen) = ("1..4..1..1..4..1", solved("4x4".parse().unwrap()).to_string());
    let text = format!(
        "{four}\n{}{}{{\"puzzle\":\"{NINE}\"}}\n<game data=\"{four}\"/>\nid,puzzle\n1,{NINE}\n{sixteen}\n{}",
        block(&sixteen, ""),
        block(NINE, " "),
        block(four, ","),
    );
    assert_eq!(summary(text), [four, &sixteen, NINE, NINE, four, NINE, &sixteen, four]);
}

#[test]
fn the_symbols_show_their_alphabet_in_either_case() {
    let blanks = ".".repeat(253);
    for (start, alphabet, number) in
        [("1aG", Alphabet::Digits, 10), ("0aF", Alphabet::Hex, 11), ("AbP", Alphabet::Letters, 2)]
    {
        let record = read(format!("{start}{blanks}")).remove(0);
        assert_eq!(record.alphabet, alphabet);
        assert_eq!(record.puzzle.unwrap().givens().numbers()[..4], [1, number, 16, 0]);
    }
}

#[test]
fn numbers_in_narrow_columns_may_touch() {
    let text = format!(" .10{}\n{}", " .".repeat(8), format!("{}\n", " .".repeat(10)).repeat(9));
    assert_eq!(puzzle(&text).givens().numbers()[..3], [0, 10, 0]);
}

#[test]
fn sixteen_lines_of_sixteen_are_decided_by_their_symbols_or_by_the_box() {
    assert_eq!(read("1..4..1..1..4..1\n".repeat(16)).len(), 16);
    assert_eq!(read(format!("{}9{}", "................\n".repeat(15), ".".repeat(15))).len(), 1);
    let unclear = format!("1.2.............\n{}", "................\n".repeat(15));
    assert!(summary(&unclear)[0].ends_with("choose with --box 4x4 or --box 2x2"));
    for (shape, count) in [("4x4", 1), ("2x2", 16)] {
        let records = read_with(
            &unclear,
            ReadOptions { shape: shape.parse().ok(), ..ReadOptions::default() },
        )
        .unwrap();
        assert_eq!(records.iter().filter(|record| record.puzzle.is_ok()).count(), count);
    }
}

#[test]
fn pencil_marks_are_kept_in_both_notations() {
    let listed = puzzle("u1 23 23 4\n23 234 1 23\n23 1 234 23\n4 23 23 1");
    assert_eq!(listed.pencil_marks().len(), 10);
    assert_eq!(
        listed.to_string(),
        "1....23..23....4.23..2341....23..23.1....234.23....4.23..23.1..."
    );
    assert_eq!(puzzle(&listed.to_string()), listed);
    assert_eq!(puzzle(&".".repeat(64)).shape().side(), 8);
}

#[test]
fn the_line_format_lets_no_line_pass_as_a_title() {
    let options = ReadOptions { format: InputFormat::Line, ..ReadOptions::default() };
    let records = read_with(format!("# comment\nhello\n{NINE}"), options).unwrap();
    assert_eq!(summaries(&records), ["2: found 5 cells, expected 81 (9x9)", NINE]);
}

#[test]
fn a_16x16_line_reads_the_same_in_a_list_as_alone() {
    let full = solved(Shape::for_side(16).unwrap()).to_string();
    let lines = [
        full.replace(['3', 'B'], "."),
        full.replace(|symbol: char| symbol.is_ascii_digit(), "."),
        full.replace('G', "0"),
        full.replacen('2', "1", 1),
        full.replacen('2', "H", 1),
        full.to_lowercase(),
    ];
    let gist = |record: Record| (record.puzzle.map_err(|defect| defect.cause), record.alphabet);
    for line in lines {
        let in_list = read(format!("{full}\n{line}\r\n")).remove(1);
        assert_eq!((in_list.line, gist(in_list)), (2, gist(read(line).remove(0))));
    }
}
