//! Undoes what word processors, web pages, LaTeX and terminals do to a line.

use std::borrow::Cow;

/// A regular expression that costs nothing until it is first used.
macro_rules! pattern {
    ($($part:literal)+) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> = std::sync::LazyLock::new(|| {
            regex_lite::Regex::new(concat!($($part),+)).expect("the pattern is well formed")
        });
        &*PATTERN
    }};
}
pub(super) use pattern;

const ESCAPE: char = '\x1b';
/// DOS ends a text file with this.
const END_OF_FILE: char = '\x1a';

pub(super) fn clean(line: &str) -> Cow<'_, str> {
    if line.is_ascii() && !line.contains([ESCAPE, END_OF_FILE]) {
        return line.into();
    }
    let mut cleaned = String::with_capacity(line.len());
    let line = line.strip_suffix(END_OF_FILE).unwrap_or(line);
    let uncoloured =
        line.contains(ESCAPE).then(|| pattern!(r"\x1b\[[\d;]*m").replace_all(line, ""));
    for character in uncoloured.as_deref().unwrap_or(line).chars() {
        match character {
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => {}
            '·' | '•' | '∙' | '⋅' | '□' => cleaned.push('.'),
            '…' => cleaned.push_str("..."),
            '‐'..='—' | '−' => cleaned.push('-'),
            '“' | '”' | '«' | '»' => cleaned.push('"'),
            '‘' | '’' => cleaned.push('\''),
            '！'..='～' => {
                cleaned.push(char::from((character as u32 - '！' as u32) as u8 + b'!'))
            }
            _ if character.is_whitespace() && character != '\t' => cleaned.push(' '),
            _ => cleaned.push(character),
        }
    }
    cleaned.into()
}

/// Takes off what a forum, a mail, a web page or LaTeX puts around cells.
pub(super) fn without_markup(line: &str) -> Cow<'_, str> {
    if !line.contains(['>', '`', '\\', '&']) && !line.contains("code]") {
        return line
            .trim_end()
            .strip_suffix('.')
            .filter(|row| is_latex_row(row))
            .unwrap_or(line)
            .into();
    }
    let quoting = pattern!(r"(?i)^(>+ )+|\[/?code\]|</?(pre|code|it|li|td|br)( [^<>]*)?/?>|^`|`$");
    let line = quoting.replace_all(line, "");
    if !line.contains('\\') && line.matches('&').count() < 3 {
        return line;
    }
    let commands = pattern!(
        r"\\(begin|end)\b.*|\\(cline|hhline|multicolumn|color|textcolor|cellcolor|phantom)"
        r"\{[^{}]*\}(\{[|lcr]+\})?|\\\\(\[\w*\])?|\\[a-zA-Z]+|\\[ ,;]|[$~]"
    );
    let cells = commands.replace_all(&line, "").replace("\\_", "_");
    let separator = if cells.contains('&') { pattern!("&") } else { pattern!(r"\}\s*\{") };
    separator.replace_all(&cells, ",").replace(['{', '}'], "").into()
}

/// The `sudoku` package has a bar around every cell, and ends each row with a full stop.
fn is_latex_row(row: &str) -> bool {
    row.ends_with('|') && row.trim_start().starts_with('|') && row.matches('|').count() > 4
}

/// Takes off `Row 1:`, `A)`, R's `[1,]`, or the `1.` before a row with no spaces.
pub(super) fn without_row_label(text: &str) -> &str {
    let label = pattern!(
        r"^\s*((\[\d+,?\]|([A-Za-z]+ ?)?\d\d?\s*[:)]|[A-Z][:)])\s|(?i:row|line|r) ?\[?\d+\]?(\s*[:=,)]|\s)"
        r"|(\d\d?\. )\S{4,}$)"
    );
    let may_have_label =
        text.contains([':', ')', ']', 'r', 'R', 'l', 'L']) || text.matches(' ').count() == 1;
    let found =
        (may_have_label && text.matches(':').count() < 2).then(|| label.captures(text)).flatten();
    found.and_then(|found| found.get(5).or(found.get(0))).map_or(text, |label| &text[label.end()..])
}
